using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class NumberTests
{
    [Theory]
    [InlineData("+1.5e3", 1500)]
    [InlineData("1,5E-1", 0.15)]
    [InlineData("1,234,567", 1234567)]
    [InlineData("1.234.567,5", 1234567.5)]
    [InlineData("1'234.5", 1234.5)]
    [InlineData("1\u202F234", 1234)]
    [InlineData("12,34,567.5", 1234567.5)]
    [InlineData("0,125", 0.125)]
    [InlineData("(2.5)", -2.5)]
    [InlineData("2,5-", -2.5)]
    [InlineData("-$1,200.50", -1200.5)]
    [InlineData("2,5 %", 2.5)]
    [InlineData("2.4 p", 2.4)]
    [InlineData("2.4*", 2.4)]
    [InlineData("5.02K", 5020)]
    [InlineData("-1,1M", -1_100_000)]
    [InlineData("$2.5bn", 2.5e9)]
    [InlineData("7K", 7000)]
    [InlineData("#N/A", double.NaN)]
    [InlineData(": c", double.NaN)]
    [InlineData("n.a.", double.NaN)]
    public void A_number_is_read_in_its_usual_spellings(string cell, double value) =>
        Assert.Equal(value, Read(With(cell)).Series[0].Dense()[1]);

    [Theory]
    [InlineData("#DIV/0!")]
    [InlineData("#VALUE!")]
    [InlineData("#REF!")]
    [InlineData("#NAME?")]
    [InlineData("#NUM!")]
    [InlineData("#WERT!")]
    [InlineData("#¡DIV/0!")]
    [InlineData("Err:502")]
    public void A_spreadsheets_error_is_missing_as_in_a_workbook(string cell) =>
        Assert.Equal(double.NaN, Read(With(cell)).Series[0].Dense()[1]);

    [Theory]
    [InlineData("abc")]
    [InlineData("1.2.3")]
    [InlineData("12 34")]
    [InlineData("1,23.5")]
    [InlineData("5k")]
    [InlineData("--5")]
    [InlineData("Infinity")]
    [InlineData("1e999")]
    [InlineData("#12")]
    public void Anything_else_is_refused_by_row_and_column(string cell) =>
        Assert.StartsWith(
            $"data, row 3, column 'y': '{cell}' is not a number. Correct it, give --missing-markers",
            Refusal(With(cell))
        );

    [Theory]
    [InlineData("1,234")]
    [InlineData("1.234")]
    public void A_mark_that_nothing_explains_is_refused(string cell) =>
        Assert.Contains($"row 3, column 'y': the mark in '{cell}'", Refusal(With(cell)));

    [Theory]
    [InlineData("1,234", DecimalMark.Point, 1234)]
    [InlineData("1,234", DecimalMark.Comma, 1.234)]
    [InlineData("-1.234", DecimalMark.Comma, -1234)]
    public void The_option_settles_the_mark(string cell, DecimalMark mark, double value) =>
        Assert.Equal(value, Read(With(cell), new ReadOptions { DecimalMark = mark }).Series[0].Dense()[1]);

    [Fact]
    public void Another_column_settles_the_mark() =>
        Assert.Equal(
            "Annual 2008..2009; a: 1234 987; b: 0.5 1.25",
            Read("year;a;b\n2008;1.234;0,5\n2009;987;1,250\n").Show()
        );

    [Fact]
    public void Commas_in_a_comma_separated_file_group_thousands_and_a_note_says_so()
    {
        Panel panel = Read("year,a\n2008,\"1,234\"\n2009,987\n");

        Assert.Equal([1234, 987], panel.Series[0].Dense());
        panel.HasNote("--decimal-mark comma");
    }

    [Fact]
    public void Two_marks_in_one_column_are_refused() =>
        Assert.Contains("row 3, column 'a': '2,5' has another", Refusal("year;a\n2008;1.5\n2009;2,5\n2010;3.5\n"));

    [Fact]
    public void Further_missing_markers_can_be_named()
    {
        const string Text = "year,a,b\n2008,1,void\n2009,-999.0,2\n";

        Assert.Equal(
            "Annual 2008..2009; a: 1 NaN; b: NaN 2",
            Read(Text, new ReadOptions { MissingMarkers = ["VOID", "-999"] }).Show()
        );
        Read(Text, new ReadOptions { SkipColumns = ["b"] }).HasNote("--missing-markers=-999");
    }

    [Fact]
    public void A_dash_is_missing_unless_it_is_said_to_be_zero()
    {
        Assert.Equal(double.NaN, Read(With("-")).Series[0].Dense()[1]);
        Read(With("-")).HasNote("--dash zero");
        Assert.Equal(0, Read(With("-"), new ReadOptions { Dash = Dash.Zero }).Series[0].Dense()[1]);
    }

    [Theory]
    [InlineData("Transform:,5,", 5)]
    [InlineData("tcode,2.0,NA", 2)]
    [InlineData("transform,6E+00,", 6)]
    [InlineData("factors,1,1", null)]
    [InlineData(",5,2", null)]
    public void Codes_come_only_from_a_row_that_says_so(string row, int? code) =>
        Assert.Equal(
            [code, null],
            Read($"date,a,b\n{row}\n2008-01,1,2\n2008-02,3,4\n").Series.Select(series => series.Code)
        );

    [Fact]
    public void An_unknown_code_concerns_its_own_series_alone()
    {
        Panel panel = Read("date,a,b\ntransform,5,2.5\n2008-01,1,2\n2008-02,3,4\n");

        Assert.Equal((5, null), (panel.CodeOf("a"), panel.CodeOf("b")));
        panel.HasNote("gives none for b ('2.5')");
    }

    [Fact]
    public void Whole_millions_are_numbers_beside_fractional_ones_and_maturities_elsewhere()
    {
        Assert.Equal([1.5e6, 3e6, 2e9], Read("year,volume\n2001,1.5M\n2002,3M\n2003,2B\n").ValuesOf("volume"));
        Assert.Equal(["3M", "6M"], Read("year,term,y\n2001,3M,1\n2001,6M,2\n2002,3M,3\n2002,6M,4\n").Names);
    }

    private static string With(string cell) => $"date;y\n2008-01;1\n2008-02;{cell}\n2008-03;3\n";
}
