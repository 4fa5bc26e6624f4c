using System.Text;
using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>The habits of statistical offices: rows for whole years, stamps, codes, eras and encodings.</summary>
public sealed class StatisticalOfficeTests
{
    [Theory]
    [InlineData("YYYYMM", "200811 200812 200813 200901", "Monthly 2008-11..2009-01")]
    [InlineData("year,period", "2008,M11 2008,M12 2008,M13 2009,M01", "Monthly 2008-11..2009-01")]
    [InlineData("year,month", "2008,11 2008,12 2008,13 2009,1", "Monthly 2008-11..2009-01")]
    [InlineData("year,period", "2008,Nov 2008,Dec 2008,Annual 2009,Jan", "Monthly 2008-11..2009-01")]
    [InlineData("year,month", "2008,November ,December ,Total 2009,January", "Monthly 2008-11..2009-01")]
    [InlineData("date", "2008-Nov 2008-Dec 2008-Annual 2009-Jan", "Monthly 2008-11..2009-01")]
    [InlineData("year,period", "2008,Q03 2008,Q04 2008,Q05 2009,Q01", "Quarterly 2008-Q3..2009-Q1")]
    [InlineData("year,quarter", "2008,3 2008,4 2008,5 2009,1", "Quarterly 2008-Q3..2009-Q1")]
    [InlineData("year,period", "2008,S01 2008,S02 2008,S03 2009,S01", "HalfYearly 2008-H1..2009-H1")]
    public void A_row_for_the_whole_year_is_left_out_with_a_note(string heading, string dates, string span)
    {
        Panel panel = Read(
            $"{heading},y\n" + string.Concat(dates.Split(' ').Select((date, row) => $"{date},{row}.5\n"))
        );

        Assert.Equal($"{span}; y: 0.5 1.5 3.5", panel.Show());
        panel.HasNote("1 row, from row 4");
    }

    [Fact]
    public void Unreadable_numbers_under_a_heading_for_dates_are_no_series() =>
        Assert.Contains("'201 901' is not a date", Refusal("YYYYMM,y\n201 901,1.5\n201 902,2.5\n201 903,0.5\n"));

    [Fact]
    public void Keys_that_look_like_whole_years_stay_keys() =>
        Assert.Equal(
            "Annual 2008..2009; A01: 1 3; A02: 2 4",
            Read("year,product,y\n2008,A01,1\n2008,A02,2\n2009,A01,3\n2009,A02,4\n").Show()
        );

    [Theory]
    [InlineData("2023/02/10 09:00")]
    [InlineData("2023/02/10,09:00")]
    [InlineData("10 February 2023\n")]
    [InlineData("2008-02")]
    public void A_date_under_the_title_is_no_table(string stamp) =>
        Assert.Equal(CleanPanel, Read($"Main series\n{stamp}\n{Clean}").Show());

    [Theory]
    [InlineData(",2019000101,2019000202,2019000303,2019000404,2019000505,2019000606,2019000707")]
    [InlineData("column,1,2,3,4,5,6,7")]
    public void Codes_may_stand_above_the_dates(string codes) =>
        Assert.Equal(
            "Monthly 2019-01..2019-07; Steel: 4 2 7 1 5 3 6.5",
            Read($"{codes}\nname,201901,201902,201903,201904,201905,201906,201907\nSteel,4,2,7,1,5,3,6.5\n").Show()
        );

    [Theory]
    [InlineData("平成31年3月|平成31年4月|令和元年5月", "Monthly 2019-03..2019-05")]
    [InlineData("昭和６３年|平成元年|平成 2年", "Annual 1988..1990")]
    [InlineData("平成30年度|令和元年度|令和2年度", "Annual 2018..2020")]
    [InlineData("S64.1.6|S64.1.7|H1.1.8", "Daily 1989-01-06..1989-01-08")]
    [InlineData("民國99年12月|民國100年1月|民國100年2月", "Monthly 2010-12..2011-02")]
    public void The_years_of_eras_are_read(string dates, string span) =>
        Assert.Equal(span, Read(Dated(dates.Split('|'))).Span());

    [Fact]
    public void An_era_may_be_given_only_where_the_year_changes() =>
        Assert.Equal(
            "Monthly 1988-11..1989-03; y: 1.5 2.5 3.5 4.5 5.5",
            Read(",,y\n昭和63年,11月,1.5\n,12月,2.5\n平成元年,1月,3.5\n1989,2月,4.5\n※注,3月,5.5\n").Show()
        );

    [Theory]
    [InlineData("gb18030", "时间", "居民消费价格指数")]
    [InlineData("gb18030", "日期", "销量")]
    [InlineData("big5", "日期", "消費者物價指數")]
    [InlineData("shift_jis", "年月", "完全失業率")]
    [InlineData("shift_jis", "date", "売上高")]
    [InlineData("euc-jp", "年月", "消費者物価指数")]
    [InlineData("euc-kr", "시점", "소비자물가지수")]
    [InlineData("euc-kr", "date", "실업률")]
    [InlineData("windows-1252", "période", "Größe Ölpreis côté")]
    public void East_Asian_encodings_are_told_apart(string encoding, string dates, string name) =>
        Assert.Equal([name], Read(Encoded(encoding, $"{dates},{name}\n2008-01,1\n2008-02,2\n")).Names);

    [Fact]
    public void An_error_that_an_unknown_encoding_causes_says_so() =>
        Assert.Contains(
            "that is the cause: give --encoding",
            Refusal(Encoded("windows-1251", "дата,цена\n2008 год,1.5\n2009 год,2.5\n2010 год,3.5\n"))
        );

    private static byte[] Encoded(string encoding, string text) =>
        CodePagesEncodingProvider.Instance.GetEncoding(encoding).GetBytes(text);
}
