using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Several tables in one file. A vertical bar stands for a line break.</summary>
public sealed class TableTests
{
    private const string Annual = "Annual 2001..2003; a: 1 2 3";
    private const string Quarterly = "Quarterly 2005-Q1..2005-Q4; b: 4 5 6 7";
    private const string Twin = "Annual 2001..2003; a: 4 5 6";

    [Theory]
    [InlineData("Years,,,Quarters,|,a,,,b|2001,1,,2005Q1,4|2002,2,,2005Q2,5|2003,3,,2005Q3,6|,,,2005Q4,7", Quarterly)]
    [InlineData(",a,,b|2001,1,2005Q1,4|2002,2,2005Q2,5|2003,3,2005Q3,6|,,2005Q4,7", Quarterly)]
    [InlineData("year,a,quarter,b|2001,1,2005Q1,4|2002,2,2005Q2,5|2003,3,2005Q3,6|,,2005Q4,7", Quarterly)]
    [InlineData("year,a,,year,quarter,b|2001,1,,2005,1,4|2002,2,,2005,2,5|2003,3,,2005,3,6|,,,2005,4,7", Quarterly)]
    [InlineData("year,a,,,b,date|2001,1,,,4,2005Q1|2002,2,,,5,2005Q2|2003,3,,,6,2005Q3|,,,,7,2005Q4", Quarterly)]
    [InlineData("year,a,year,b|2001,1,2002,4|2002,2,2003,5|2003,3,2004,6", "Annual 2002..2004; b: 4 5 6")]
    [InlineData(
        "Date,a,Date.1,b|2001-12-31,1,2002-12-31,4|2002-12-31,2,2003-12-31,5|2003-12-31,3,2004-12-31,6",
        "Annual 2002..2004; b: 4 5 6"
    )]
    [InlineData("Returns|,a|2001,1|2002,2|2003,3||Firms|,a|2001,4|2002,5|2003,6", Twin)]
    [InlineData("year,a|2001,1|2002,2|2003,3|year,a|2001,4|2002,5|2003,6", Twin)]
    [InlineData("year,a|France|2001,1|2002,2|2003,3|Spain|2001,4|2002,5|2003,6", Twin)]
    [InlineData("year,a|2001,1|2002,2|2003,3|Total,6||year,b|2004,4|2005,5|2006,6", "Annual 2004..2006; b: 4 5 6")]
    [InlineData(
        "year,a|2001,1|2002,2|2003,3|||Table 2||date,b,c|2005Q1,4,8|2005Q2,5,9|Source: us",
        "Quarterly 2005-Q1..2005-Q2; b: 4 5; c: 8 9"
    )]
    [InlineData(
        "date,a|2001,1|2002,2|2003,3||Quarterly|date,a|2005Q1,4|2005Q2,5|2005Q3,6",
        "Quarterly 2005-Q1..2005-Q3; a: 4 5 6"
    )]
    [InlineData(
        "Levels|name,2001,2002,2003|a,1,2,3||Rates|name,2001,2002,2003|a,4,5,6|c,7,8,9",
        "Annual 2001..2003; a: 4 5 6; c: 7 8 9"
    )]
    [InlineData("name,2001,2002,2003|a,1,2,3||name,2005Q1,2005Q2,2005Q3,2005Q4|b,4,5,6,7", Quarterly)]
    [InlineData("year,a|2001,1|2002,2|2003,3||name,2005Q1,2005Q2,2005Q3,2005Q4|b,4,5,6,7", Quarterly)]
    [InlineData("name,2001,2002,2003,,name,2005Q1,2005Q2,2005Q3,2005Q4|a,1,2,3,,b,4,5,6,7", Quarterly)]
    [InlineData("Levels,,,,,Rates|name,2001,2002,2003,,name,2001,2002,2003|a,1,2,3,,a,4,5,6", Twin)]
    [InlineData("year,a,,name,2005Q1,2005Q2,2005Q3,2005Q4|2001,1,,b,4,5,6,7|2002,2|2003,3", Quarterly)]
    [InlineData("France|year,a|2001,1|2002,2|2003,3||Spain|year,a|2004,4|2005,5", "Annual 2004..2005; a: 4 5")]
    public void Each_table_is_read_on_its_own(string rows, string second)
    {
        string text = rows.Replace('|', '\n');

        Assert.Equal(Annual, Read(text).Show());
        Read(text).HasNote("--table 2");
        Assert.Equal(second, Read(text, new ReadOptions { Table = "2" }).Show());
    }

    [Theory]
    [InlineData("year,a,,b|2001,1,,4|2002,2,,5", "Annual 2001..2002; a: 1 2; b: 4 5")]
    [InlineData("year,a||2001,1||2002,2||2003,3", Annual)]
    [InlineData("year,a|2001,1|,break in the series|2002,2|2003,3", Annual)]
    [InlineData("id,year,y|7,2001,1|7,2002,2||id,year,y|9,2001,3|9,2002,4", "Annual 2001..2002; 7: 1 2; 9: 3 4")]
    [InlineData("year,id,y|2001,7,1|2002,7,2||2001,9,3|2002,9,4", "Annual 2001..2002; 7: 1 2; 9: 3 4")]
    [InlineData("year,a|2001,1|2002,2|year,a|2002,2|2003,3", Annual)]
    [InlineData("name,2001,2002,2003|a,1,2,3||name,2001,2002,2003|b,4,5,6", "Annual 2001..2003; a: 1 2 3; b: 4 5 6")]
    [InlineData(
        "name,2001,2002,2003|a,1,2,3||Corrections|Date,Note|2018-08-31,Revised|2019-08-30,Revised again",
        Annual
    )]
    [InlineData("Output|year,a|2001,1|2002,2||Output (continued)|year,a|2003,3", Annual)]
    public void Gaps_and_page_breaks_make_no_second_table(string rows, string panel)
    {
        Panel read = Read(rows.Replace('|', '\n'));

        Assert.Equal((panel, 1), (read.Show(), read.TablesInFile));
    }

    [Fact]
    public void Years_below_months_in_one_bare_column_are_a_table_of_their_own()
    {
        const string Text = "Monthly\n,a\n200101,4\n200102,5\n200103,6\n\nAnnual\n,a\n2001,1\n2002,2\n2003,3\n";

        Assert.Equal("Monthly 2001-01..2001-03; a: 4 5 6", Read(Text).Show());
        Assert.Equal(Annual, Read(Text, Flags("--table annual")).Show());
    }

    [Fact]
    public void A_list_of_statistics_beside_a_table_is_none_of_its_series()
    {
        Panel panel = Read("year,a,,Statistic,Value\n2001,1,,mean,3\n2002,2,,max,5\n2003,3\n2004,4\n2005,5\n");

        Assert.Equal("Annual 2001..2005; a: 1 2 3 4 5", panel.Show());
        panel.HasNote("holds 2 tables");
    }

    [Fact]
    public void A_table_is_chosen_by_its_title_its_series_or_its_columns()
    {
        const string Text =
            "Years,,,Quarters\nyear,a,,date,b,c\n2001,1,,2005Q1,4,x1\n2002,2,,2005Q2,5\n2003,3,,2005Q3,6\n,,,2005Q4,7";
        var options = new ReadOptions { SkipColumns = ["6"] };

        Assert.Equal(Annual, Read(Text, options).Show());
        Assert.Equal(Quarterly, Read(Text, options with { Table = "quart" }).Show());
        Assert.Equal(Quarterly, Read(Text, options with { Wanted = ["B"] }).Show());
        Assert.Equal(Quarterly, Read(Text, options with { DateColumn = "4" }).Show());
        Assert.Contains("1 ('Years'), 2 ('Quarters')", Refusal(Text, options with { Table = "3" }));
        Assert.Contains("has no column 'd'", Refusal(Text, options with { SkipColumns = ["d"] }));
    }

    [Fact]
    public void A_workbook_lists_its_tables_and_finds_a_name_with_a_comma()
    {
        byte[] workbook = TypedFiles.Workbook(
            (
                "Indices",
                [
                    ["year", "Oil", "Gas"],
                    [2001, 1, 2],
                    [2002, 3, 4],
                ]
            ),
            (
                "Prices",
                [
                    ["year", "Oil, Brent"],
                    [2003, 5],
                    [2004, 6],
                ]
            ),
            (
                "Broken",
                [
                    ["year", "x"],
                    [2003, 5],
                    [2004, 6],
                    [2006, 7],
                ]
            )
        );

        List<TableSummary> tables = new PanelReader(workbook, "data", new ReadOptions()).ReadEachTable();

        Assert.Equal(["Annual 2001..2002", "Annual 2003..2004", null], tables.Select(table => table.Panel?.Span()));
        Assert.Contains("no row for 2005", tables[2].Problem);
        Assert.Equal(["Oil, Brent"], Read(workbook, Flags("--target Oil,Brent")).Names);
        Assert.Equal(["Oil, Brent"], Read(workbook, new ReadOptions { Table = "2" }).Names);
    }

    [Theory]
    [InlineData(
        "land,2001,2002,2003,2004,Estimates after|a,1,2,3,4,2001|b,5,6,7,8,2002|c,9,8,7,6,2003|d,5,4,3,2,2003",
        "Annual 2001..2004"
    )]
    [InlineData("land,year,2001,2002,2003|a,1990,1,2,3|b,1990,5,6,7|c,1991,9,8,7|d,1992,5,4,3", "Annual 2001..2003")]
    [InlineData(
        "land,first,2001,2002,2003,2004|a,1990-01-01,1,2,3,4|b,1975-06-01,5,6,7,8|c,1982-03-01,9,8,7,6",
        "Annual 2001..2004"
    )]
    [InlineData(
        "land,date,year,y|a,2020-05-01,2001,1|a,2020-05-01,2002,2|a,2020-05-01,2003,3|"
            + "b,2020-06-01,2001,4|b,2020-06-01,2002,5",
        "Annual 2001..2003"
    )]
    [InlineData(
        "start,end,y|2008-01-01,2008-02-01,1|2008-02-01,2008-03-01,2|2008-03-01,2008-04-01,3",
        "Monthly 2008-01..2008-03"
    )]
    [InlineData(
        "date,2003-01-15,2003-02-15,2003-03-15|2002Q1,1,1,1|2002Q2,2,2,2|2002Q3,3,3,3",
        "Quarterly 2002-Q1..2002-Q3"
    )]
    [InlineData("land,1990,1995,2000,2005,2010|a,1,2,3,4,5", "Annual 1990..2010")]
    [InlineData(
        "firm,founded,fy,y|a,1950-03-01,2001,1|a,1950-03-01,2002,2|a,1950-03-01,2003,3|"
            + "b,1951-03-01,2001,4|b,1951-03-01,2002,5",
        "Annual 2001..2003"
    )]
    public void The_reading_with_the_longest_series_wins(string rows, string span) =>
        Assert.Equal(span, Read(rows.Replace('|', '\n')).Span());
}
