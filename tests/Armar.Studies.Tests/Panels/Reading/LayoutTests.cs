using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class LayoutTests
{
    private const string Sdmx = """
        DATAFLOW,LAST UPDATE,item,geo,Country,TIME_PERIOD,OBS_VALUE,OBS_FLAG,UNIT_MULT
        X,03/06/25 11:00:00,food,DE,Germany,2008,1,,0
        X,03/06/25 11:00:00,food,DE,Germany,2009,2,p,0
        X,04/06/25 11:00:00,food,NA,Namibia,2008,3,,3
        X,04/06/25 11:00:00,food,NA,Namibia,2009,4,e,3
        X,05/06/25 11:00:00,fuel,DE,Germany,2008,5,,0
        X,05/06/25 11:00:00,fuel,DE,Germany,2009,6,,0
        """;

    private const string Mixed =
        "date,m,q\n2008-01,1,\n2008-02,2,\n2008-03,3,10\n2008-04,4,\n2008-05,5,\n2008-06,6,20\n"
        + "2008-07,7,\n2008-08,8,\n2008-09,9,30\n2008-10,10,\n";

    [Fact]
    public void A_long_file_is_keyed_by_the_columns_that_tell_its_series_apart() =>
        Assert.Equal("Annual 2008..2009; food.DE: 1 2; food.NA: 3 4; fuel.DE: 5 6", Read(Sdmx).Show());

    [Fact]
    public void Labels_name_the_series_instead_of_codes_when_they_are_asked_for()
    {
        Assert.Equal(["food.Germany", "food.Namibia", "fuel.Germany"], Read(Sdmx, Wanting("fuel.germany")).Names);
        Assert.Equal(
            ["Germany.food", "Namibia.food", "Germany.fuel"],
            Read(Sdmx, new ReadOptions { KeyColumns = ["country", "item"] }).Names
        );
    }

    [Fact]
    public void Several_value_columns_give_a_series_for_each_key()
    {
        const string Text = "firm,year,sales,staff\n7,2008,1.5,2\n7,2009,3,4\n9,2008,5,6\n9,2009,7,8\n";

        Assert.Equal("Annual 2008..2009; 7.sales: 1.5 3; 7.staff: 2 4; 9.sales: 5 7; 9.staff: 6 8", Read(Text).Show());
        Assert.Equal("Annual 2008..2009; 7: 2 4; 9: 6 8", Read(Text, new ReadOptions { ValueColumn = "staff" }).Show());
    }

    [Fact]
    public void Series_that_follow_each_other_in_time_are_not_spliced()
    {
        const string Text = "unique_id,ds,y\na,2001,1\na,2002,2\nb,2004,3\nb,2005,4\n";

        Assert.Equal("Annual 2001..2005; a: 1 2 NaN NaN NaN; b: NaN NaN NaN 3 4", Read(Text).Show());
        Assert.Equal("Annual 2004..2005; b: 3 4", Read(Text, Wanting("b")).Show());
        Read(Text, Wanting("b")).HasNote("other periods than 'b': a");
    }

    [Theory]
    [InlineData("unique_id,ds,y\na,1,5\na,2,6\nb,2,8\nb,1,7\n", "Undated 1..2; a: 5 6; b: 7 8")]
    [InlineData("unique_id,ds,y\na,2001,5\na,2002,6\n", "Annual 2001..2002; a: 5 6")]
    [InlineData(
        "unique_id,ds,y\nLE\u00A0CAFÉ,2001,1\nLe café,2002,2\nLe café,2003,3\nb,2001,4\nb,2002,5\nb,2003,6\n",
        "Annual 2001..2003; Le café: 1 2 3; b: 4 5 6"
    )]
    [InlineData("unique_id,ds,y\nm,2001,1\nm,2002,2\nM,2001,3\nM,2002,4\n", "Annual 2001..2002; m: 1 2; M: 3 4")]
    [InlineData("date,regime,y\n2001,boom,5\n2002,boom,6\n2003,bust,7\n2004,bust,8\n", "Annual 2001..2004; y: 5 6 7 8")]
    [InlineData(
        ",US,,UK,\ndate,gdp,cpi,gdp,cpi\n2001,1.5,2,3,4\n2002,5,6,7,8\n",
        "Annual 2001..2002; US.gdp: 1.5 5; US.cpi: 2 6; UK.gdp: 3 7; UK.cpi: 4 8"
    )]
    [InlineData("date,3,12\n2001-01,1.5,2\n2001-02,5,6\n", "Monthly 2001-01..2001-02; 3: 1.5 5; 12: 2 6")]
    [InlineData(
        "Year,Q1,Q2,Q3,Q4,Annual\n2001,1,2,3,4,10\n2002,5,6,7,8,26\n",
        "Quarterly 2001-Q1..2002-Q4; value: 1 2 3 4 5 6 7 8"
    )]
    [InlineData(
        "unit,geo\\TIME_PERIOD\t2003 \t2002 \t2001 \nPC,AT\t3 p\t2 \t1 \nPC,BE\t: \t5 \t4 \n",
        "Annual 2001..2003; PC.AT: 1 2 3; PC.BE: 4 5 NaN"
    )]
    public void Other_layouts_are_recognised(string text, string panel) => Assert.Equal(panel, Read(text).Show());

    [Fact]
    public void A_key_that_occurs_once_is_mentioned() =>
        Read("unique_id,ds,y\nab,2001,1\nba,2002,2\nab,2003,3\nc,2001,4\nc,2002,5\nc,2003,6\n")
            .HasNote("misspelling: 'ba' in row 3");

    [Fact]
    public void A_long_file_may_give_codes_in_a_column() =>
        Assert.Equal(
            [5, 2],
            Read("series,tcode,date,value\na,5,2001,1\na,5,2002,2\nb,2,2001,3\nb,2,2002,4\n")
                .Series.Select(series => series.Code)
        );

    [Fact]
    public void An_error_in_a_turned_table_names_the_files_own_column() =>
        Assert.StartsWith("data, column 3, row 'b': 'oops'", Refusal("name,2001,2002,2003\na,1.5,2,3\nb,4,oops,6\n"));

    [Fact]
    public void A_mixed_file_is_read_at_the_frequency_of_the_wanted_series()
    {
        Assert.Equal("Quarterly 2008-Q1..2008-Q3; q: 10 20 30", Read(Mixed, Wanting("Q")).Show());
        Read(Mixed, Wanting("Q")).HasNote("Left out: 1 monthly series (m)");
        Assert.Equal("Monthly 2008-01..2008-10; m: 1 2 3 4 5 6 7 8 9 10", Read(Mixed).Show());
        Assert.Contains("'m' is monthly but 'q' is quarterly", Refusal(Mixed, Wanting("m", "q")));
    }

    [Fact]
    public void Years_and_quarters_may_share_the_date_column()
    {
        const string Text =
            "Title,Output,Census\nCDID,ABMI,POP\n2007,99,7\n2008,98,8\n2009,97,9\n2008 Q3,1,\n2008 Q4,2,\n2009 Q1,3,\n";

        Assert.Equal("Quarterly 2008-Q3..2009-Q1; ABMI: 1 2 3", Read(Text).Show());
        Assert.Equal("Annual 2007..2009; Output: 99 98 97; Census: 7 8 9", Read(Text, Wanting("Census")).Show());
    }

    [Fact]
    public void A_business_daily_target_drops_the_weekends_of_other_series() =>
        Assert.Equal(
            "BusinessDaily 2008-01-03..2008-01-07; shares: 1 2 3; coins: 5 6 9",
            Read(
                    "date,shares,coins\n2008-01-03,1,5\n2008-01-04,2,6\n2008-01-05,,7\n2008-01-06,,8\n2008-01-07,3,9\n",
                    Wanting("shares")
                )
                .Show()
        );

    [Fact]
    public void A_repeated_name_is_refused_only_when_it_is_asked_for()
    {
        const string Text = "year,a,b,a\n2001,1,2,3\n2002,4,5,6\n";

        Assert.Equal("Annual 2001..2002; a#1: 1 4; b: 2 5; a#2: 3 6", Read(Text, Wanting("b", "a#2")).Show());
        Assert.Contains("Ask for 'a#1' (column 2) or 'a#2' (column 4)", Refusal(Text, Wanting("A")));
        Assert.Equal(["b", "a"], Read(Text, Wanting("a") with { SkipColumns = ["2"] }).Names);
    }

    [Fact]
    public void A_wanted_column_of_text_is_refused_and_not_left_out() =>
        Assert.Contains(
            "row 2, column 'b': 'low' is not a number",
            Refusal("year,a,b\n2001,1,low\n2002,4,high\n", Wanting("b"))
        );
}
