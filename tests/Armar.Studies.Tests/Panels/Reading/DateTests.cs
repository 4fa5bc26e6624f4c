using System.Globalization;
using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class DateTests
{
    private const string Months = "Monthly 2007-11..2008-01";
    private const string Quarters = "Quarterly 2007-Q3..2008-Q1";

    [Theory]
    [InlineData("2007-11-30|2007-12-31|2008-01-31", Months)]
    [InlineData("11/30/2007|12/31/2007|1/31/2008", Months)]
    [InlineData("30.11.2007|31.12.2007|31.01.2008", Months)]
    [InlineData("11/1/2007|12/1/2007|1/1/2008", Months)]
    [InlineData("01/11/07|01/12/07|01/01/08", Months)]
    [InlineData("200711|200712|200801", Months)]
    [InlineData("20071130|20071231|20080131", Months)]
    [InlineData("2007M11|2007m12|2008-M01", Months)]
    [InlineData("Nov-07|Dec-07|Jan-08", Months)]
    [InlineData("01-Nov-07|01-Dec-07|01-Jan-08", Months)]
    [InlineData("01nov2007|01dec2007|01jan2008", Months)]
    [InlineData("Friday, November 30, 2007|Dec 31st, 2007|Jan. 31, 2008", Months)]
    [InlineData("nov. 2007|déc. 2007|janv. 2008 (p)", Months)]
    [InlineData("2007年11月|2007年12月|2008年1月", Months)]
    [InlineData("11/2007|12/2007|01/2008", Months)]
    [InlineData("11.2007|12.2007|01.2008", Months)]
    [InlineData("2007.11|2007.12|2008.01", Months)]
    [InlineData("2007.833|2007.917|2008", Months)]
    [InlineData("39387|39417|39448", Months)]
    [InlineData("2007-11-01T00:00:00+01:00|2007-12-01T00:00:00Z|2008-01-01 12:00:00 AM", Months)]
    [InlineData("2007Q3|2007-q4|Q1 2008", Quarters)]
    [InlineData("3Q07|4Q07|1Q08", Quarters)]
    [InlineData("2007 III|2007 IV|2008 I", Quarters)]
    [InlineData("2007:3|2007:4|2008:1", Quarters)]
    [InlineData("2007.3|2007.4|2008.1", Quarters)]
    [InlineData("2007.5|2007.75|2008", Quarters)]
    [InlineData("20073|20074|20081", Quarters)]
    [InlineData("2007-09|2007-12|2008-03", Quarters)]
    [InlineData("2007-S2|2008-S1|2008H2", "HalfYearly 2007-H2..2008-H2")]
    [InlineData("2006|2007|2008", "Annual 2006..2008")]
    [InlineData("2010/11|2011/12|2012/13", "Annual 2010..2012")]
    [InlineData("1193875200|1196467200|1199145600", Months)]
    [InlineData("01/07/2006|01/07/2007|01/07/2008", "Annual 2006..2008")]
    [InlineData("2007-W52|2008-W01|2008-W02", "Weekly 2007-12-24..2008-01-07")]
    [InlineData("2008-03-14|2008-03-20|2008-03-28", "Weekly 2008-03-14..2008-03-28")]
    [InlineData("2008-01-04|2008-01-05|2008-01-06", "Daily 2008-01-04..2008-01-06")]
    [InlineData("2008-01-03|2008-01-04|2008-01-08", "BusinessDaily 2008-01-03..2008-01-08")]
    [InlineData("1/31/2008 11:00 PM|2/1/2008 12:00 AM|2/1/2008 1:00 AM", "Hourly 2008-01-31T23:00..2008-02-01T01:00")]
    [InlineData(
        "2008-10-26 02:00+02:00|2008-10-26 02:00+01:00|2008-10-26 03:00+01:00",
        "Hourly 2008-10-26T00:00..2008-10-26T02:00"
    )]
    [InlineData("2007-12-24/2007-12-30|2007-12-31/2008-01-06|2008-01-07/2008-01-13", "Weekly 2007-12-24..2008-01-07")]
    [InlineData(
        "24.12.2007 - 30.12.2007|31.12.2007 - 06.01.2008|07.01.2008 - 13.01.2008",
        "Weekly 2007-12-24..2008-01-07"
    )]
    [InlineData("2007-10-31T23:00:00Z|2007-11-30T23:00:00Z|2007-12-31T23:00:00Z", Months)]
    [InlineData("2007-10-31 15:00+00:00|2007-11-30 15:00+00:00|2007-12-31 15:00+00:00", Months)]
    [InlineData("2007-06-30 23:00Z|2007-09-30 23:00Z|2008-01-01 00:00Z", Quarters)]
    [InlineData("2007-06-30 22:00|2007-09-30 22:00|2007-12-31 23:00", Quarters)]
    [InlineData("2007-11-30 23:59:59Z|2007-12-31 23:59:59Z|2008-01-31 23:59:59Z", Months)]
    [InlineData("2007-11-01 05:00Z|2007-12-01 05:00Z|2008-01-01 05:00Z", Months)]
    [InlineData("2008-03-28 23:00Z|2008-03-29 23:00Z|2008-03-30 22:00Z", "Daily 2008-03-29..2008-03-31")]
    [InlineData("2008-03-07 21:00Z|2008-03-10 20:00Z|2008-03-11 20:00Z", "BusinessDaily 2008-03-07..2008-03-11")]
    [InlineData("1|2|3", "Undated 1..3")]
    public void Dates_are_read_in_their_usual_forms(string dates, string span) =>
        Assert.Equal($"{span}; y: 0.5 1.5 2.5", Read(Dated(dates.Split('|'))).Show());

    [Theory]
    [InlineData("year,quarter,y|2007,3,1|2007,4,2|2008,1,3", Quarters)]
    [InlineData("Year,Period,y|2007,M11,1|2007,M12,2|2007,M13,9|2008,M01,3", Months)]
    [InlineData("year,month,day,y|2008,2,28,1|2008,2,29,2|2008,3,1,3", "Daily 2008-02-28..2008-03-01")]
    [InlineData(
        "date,hour,y|2008-01-31,22,1|2008-01-31,23,2|2008-02-01,0,3",
        "Hourly 2008-01-31T22:00..2008-02-01T00:00"
    )]
    [InlineData(
        "Date,Time,y|31/01/2008,22:00,1|31/01/2008,23:00,2|01/02/2008,00:00,3",
        "Hourly 2008-01-31T22:00..2008-02-01T00:00"
    )]
    [InlineData(",y|200711,1|200712,2|200801,3", Months)]
    public void Dates_may_lie_in_several_columns_or_lack_a_heading(string rows, string span) =>
        Assert.Equal($"{span}; y: 1 2 3", Read(rows.Replace('|', '\n')).Show());

    [Theory]
    [InlineData(30)]
    [InlineData(15)]
    [InlineData(10)]
    public void A_column_of_times_is_not_one_of_dates(int minutes)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 400)
            .Select(row => new DateTime(2020, 1, 1).AddMinutes(row * minutes))
            .Select(moment => $"{moment:yyyy-MM-dd},{moment:HH:mm:ss},{moment.Hour}.5\n");

        Panel panel = Read("day,time,load\n" + string.Concat(rows));

        Assert.Equal((400, TimeSpan.FromMinutes(minutes)), (panel.Length, panel.Dates[1] - panel.Dates[0]));
    }

    [Theory]
    [InlineData("10.02.2023")]
    [InlineData("February 2023")]
    [InlineData("2023/02/10 09:00")]
    public void A_date_that_stands_apart_below_the_table_is_no_period(string stamp) =>
        Assert.Equal(CleanPanel, Read($"{Clean}\n{stamp}\n").Show());

    [Theory]
    [InlineData("dd-MM-yy", 1959, 726)]
    [InlineData("M/d/yy", 1985, 30)]
    [InlineData("yy-MM-dd", 1995, 120)]
    [InlineData("MMM-yy", 1871, 1800)]
    [InlineData("dd-MMM-yy", 2001, 100)]
    public void Order_and_centuries_follow_from_the_whole_column(string pattern, int firstYear, int months)
    {
        DateTime[] starts =
        [
            .. Enumerable.Range(0, months).Select(month => new DateTime(firstYear, 1, 1).AddMonths(month)),
        ];
        string[] dates = [.. starts.Select(start => start.ToString(pattern, CultureInfo.InvariantCulture))];

        Assert.Equal(starts, Read(Dated(dates)).Timeline.Starts);
        Assert.Equal(starts, Read(Dated(dates.Reverse())).Timeline.Starts);
    }

    [Fact]
    public void An_order_that_the_column_leaves_open_is_asked_for()
    {
        string text = Dated(["01/01/2008", "01/02/2008", "01/03/2008"]);

        Assert.Contains("row 3, column 'date': '01/02/2008' could be 1 February 2008 or 2 January 2008", Refusal(text));
        Assert.Equal("Monthly 2008-01..2008-03", Read(text, new ReadOptions { DateOrder = DateOrder.DayFirst }).Span());
        Assert.Equal(
            "Daily 2008-01-01..2008-01-03",
            Read(text, new ReadOptions { DateOrder = DateOrder.MonthFirst }).Span()
        );
    }

    [Theory]
    [InlineData("2008-01|2008-13|2008-03|2008-04", "row 3, column 'date': '2008-13' is not a date")]
    [InlineData("2008-0l|2008-02|2008-03", "row 2: '2008-0l' is not a date")]
    [InlineData("2008-01|2008-02|2008-3x1", "row 4: '2008-3x1' is not a date")]
    [InlineData("2008-01|2008-02|", "row 4: the row has numbers but no date")]
    [InlineData("2008-01||2008-03", "row 3")]
    [InlineData("2006|20007|2008|2009", "row 3")]
    [InlineData(
        "31/01/2008|02/29/2008|31/03/2008",
        "row 3, column 'date': '02/29/2008' has its day and month in another order"
    )]
    [InlineData("tammikuu 2008|helmikuu 2008", "--date-column none")]
    [InlineData("2008-01-01 10:00|2008-01-01 10:15|2008-01-01 10:37", "less than an hour apart")]
    public void A_row_is_never_dropped_for_a_bad_date(string dates, string message) =>
        Assert.Contains(message, Refusal(Dated(dates.Split('|'))));

    [Fact]
    public void A_missing_period_is_refused_filled_or_skipped()
    {
        string text = Dated(["2008-01", "2008-02", "2008-04"]);

        Assert.Contains(
            "row 4: the monthly data has no row for 2008-03. Correct the dates, or give --missing-periods",
            Refusal(text)
        );
        Assert.Equal(
            [0.5, 1.5, double.NaN, 2.5],
            Read(text, new ReadOptions { MissingPeriods = MissingPeriods.Blank }).Series[0].Dense()
        );
        Assert.Equal("2008-04", Read(text, new ReadOptions { MissingPeriods = MissingPeriods.Skip }).Timeline.Label(2));
    }

    [Theory]
    [InlineData(RepeatedDates.First, 1.5)]
    [InlineData(RepeatedDates.Last, 2.5)]
    [InlineData(RepeatedDates.Mean, 2)]
    public void A_repeated_date_is_refused_until_the_option_settles_it(RepeatedDates rule, double value)
    {
        string text = Dated(["2008-01", "2008-02", "2008-02", "2008-03"]);

        Assert.Contains(
            "row 4: 'y' already has another value for 2008-02, in row 3. Correct the date, or give --repeated-dates",
            Refusal(text)
        );
        Assert.Equal([0.5, value, 3.5], Read(text, new ReadOptions { RepeatedDates = rule }).Series[0].Dense());
    }

    [Fact]
    public void A_row_that_is_repeated_exactly_is_read_once()
    {
        Panel panel = Read(Clean + "2008-03,5,6\n");

        Assert.Equal(CleanPanel, panel.Show());
        panel.HasNote("2008-03 in row 5");
    }

    [Theory]
    [InlineData("a,b\n1.5,2\n3,NA\n5,6\n", "a: 1.5 3 5; b: 2 NaN 6")]
    [InlineData("Simulated\nrun,a,b\n1,1.5,2\n2,3,NA\n3,5,6\n", "a: 1.5 3 5; b: 2 NaN 6")]
    [InlineData("1.5,2\n3,NA\n5,6\n", "column1: 1.5 3 5; column2: 2 NaN 6")]
    [InlineData("Real GDP\n2001.5\n2010\n1990\n", "Real GDP: 2001.5 2010 1990")]
    public void A_file_without_dates_is_read_in_its_own_order(string text, string series) =>
        Assert.Equal($"Undated 1..3; {series}", Read(text).Show());

    [Fact]
    public void A_steadily_growing_series_is_not_taken_for_serial_dates() =>
        Assert.Equal(
            Frequency.Undated,
            Read(
                "people,y\n" + string.Concat(Enumerable.Range(0, 20).Select(row => $"{40000 + (30 * row)},1.5\n"))
            ).Frequency
        );

    [Fact]
    public void The_date_columns_can_be_named()
    {
        const string Text = "sent,paid,y\n2008-01,2009-05,1.5\n2008-02,2009-06,2\n";

        Assert.Equal("Monthly 2009-05..2009-06", Read(Text, new ReadOptions { DateColumn = "PAID" }).Span());
        Assert.Equal("Undated 1..2", Read(Text, new ReadOptions { DateColumn = "none" }).Span());
        Assert.Equal(
            "Monthly 2008-12..2009-01",
            Read("v,k,y\n2008,12,5\n2009,1,7\n", new ReadOptions { DateColumn = "v,2" }).Span()
        );
        Assert.Contains("Did you mean 'paid'?", Refusal(Text, new ReadOptions { DateColumn = "payd" }));
    }
}
