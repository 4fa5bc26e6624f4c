using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class PanelTests
{
    private static readonly DateTime NewYear = new(2007, 1, 1);

    [Fact]
    public void A_panel_gives_its_dates_values_codes_and_notes()
    {
        Panel panel = Samples.Read("date,a,b,remarks\ntransform,5,,\n2008Q1,1.5,2,x1\n2008Q2,3,,x2\n");

        Assert.Equal([new DateTime(2008, 1, 1), new DateTime(2008, 4, 1)], panel.Dates);
        Assert.Equal(["2008-Q1", "2008-Q2"], panel.DateLabels);
        Assert.Equal([2, double.NaN], panel.ValuesOf("B"));
        Assert.Equal([5, null], panel.Names.Select(panel.CodeOf));
        Assert.Contains("'remarks'", Assert.Single(panel.Notes));
        Assert.Contains("no series 'c'", Assert.Throws<InputException>(() => panel.ValuesOf("c")).Message);
    }

    [Theory]
    [InlineData(Frequency.Monthly, "2007-03|2007-03-01|2007-03-31|2007M03|2007m3|200703|Mar 2007|3/2007|31.03.2007", 2)]
    [InlineData(Frequency.Monthly, "2007|2007Q1|2006-12|03/04/2007|soon|", null)]
    [InlineData(Frequency.Quarterly, "2007Q2|2007-q2|Q2 2007|2007-04|2007-06-01", 1)]
    [InlineData(Frequency.Annual, "2008|2008-01-01", 1)]
    [InlineData(Frequency.HalfYearly, "2007-H2|2007S2", 1)]
    [InlineData(Frequency.Weekly, "2007-01-08|2007-W02", 1)]
    [InlineData(Frequency.BusinessDaily, "2007-01-08|20070108", 5)]
    [InlineData(Frequency.BusinessDaily, "2007-01-06", null)]
    [InlineData(Frequency.Hourly, "2007-01-01T05:00|2007-01-01 05:00:00", 5)]
    [InlineData(Frequency.Undated, "3| 3 ", 2)]
    public void A_date_is_found_however_it_is_typed(Frequency frequency, string spellings, int? row) =>
        Assert.All(spellings.Split('|'), typed =>
            Assert.Equal(row, Timeline.Regular(frequency, NewYear, 12).Find(typed))
        );

    [Fact]
    public void Every_label_finds_its_row_and_later_rows_continue_the_calendar() =>
        Assert.All(Enum.GetValues<Frequency>(), frequency =>
        {
            Timeline whole = Timeline.Regular(frequency, NewYear, 30),
                start = Timeline.Regular(frequency, NewYear, 3);

            Assert.All(Enumerable.Range(0, 30), row => Assert.Equal(row, whole.Find(start.Label(row))));
            Assert.All([int.MinValue, -1, int.MaxValue], row => Assert.NotEmpty(start.Label(row)));
        });

    [Fact]
    public void A_panel_made_from_arrays_copies_them_and_starts_with_a_whole_period()
    {
        double[] values = [1, double.NaN];
        Panel panel = Panel.Create(Frequency.Quarterly, new DateTime(2007, 12, 31), ["a"], [values], [5]);
        values[0] = 9;

        Assert.Equal(("Quarterly 2007-Q4..2008-Q1; a: 1 NaN", 5), (panel.Show(), panel.Series[0].Code));
    }

    [Fact]
    public void Arrays_that_do_not_fit_together_are_refused()
    {
        Assert.Throws<ArgumentException>("names", () => Panel.Create(
                Frequency.Annual,
                NewYear,
                ["a", "a"],
                [
                    [1],
                    [2],
                ]
            ));
        Assert.Throws<ArgumentException>("values", () => Panel.Create(
                Frequency.Annual,
                NewYear,
                ["a", "b"],
                [
                    [1],
                    [2, 3],
                ]
            ));
        Assert.Throws<ArgumentException>("values", () => Panel.Create(
                Frequency.Annual,
                NewYear,
                ["a"],
                [
                    [double.PositiveInfinity],
                ]
            ));
        Assert.Throws<ArgumentException>("codes", () => Panel.Create(
                Frequency.Annual,
                NewYear,
                ["a"],
                [
                    [1],
                ],
                [8]
            ));
        Assert.Throws<ArgumentException>("first", () => Panel.Create(
                Frequency.Annual,
                new DateTime(9999, 1, 1),
                ["a"],
                [
                    [1, 2],
                ]
            ));
    }
}
