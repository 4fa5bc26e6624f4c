using Armar.Studies.Panels;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Headers of several rows. A vertical bar stands for a line break.</summary>
public sealed class HeaderTests
{
    private const string Quarters = "Quarterly 2015-Q3..2016-Q2; a: 1 2 3 4";
    private const string Values = "|2001,1.5,2,3,4|2002,5.5,6,7,8";

    [Theory]
    [InlineData("Title|Line,,2015,2015,2016,2016|Line,,Q3,Q4,Q1,Q2|1,a,1,2,3,4", Quarters)]
    [InlineData(",2015,,2016,|,III,IV,I,II|a,1,2,3,4", Quarters)]
    [InlineData(",,2015,2016,|,Q3,Q4,Q1,Q2|a,1,2,3,4", Quarters)]
    [InlineData(",Q3,Q4,Q1,Q2|,2015,2015,2016,2016|a,1,2,3,4", Quarters)]
    [InlineData("year,2015,2015,2016,2016|quarter,3,4,1,2|a,1,2,3,4", Quarters)]
    [InlineData(",2016,,2015,|,Q2,Q1,Q4,Q3|a,4,3,2,1", Quarters)]
    [InlineData(",2014,2015,2015,,2016,|,,,Q3,Q4,Q1,Q2|a,8,9,1,2,3,4", Quarters)]
    [InlineData(",2015,,,2016,|,Q3,Q4,Year,Q1,Q2|a,1,2,9,3,4", Quarters)]
    [InlineData(",2015,,2016|,NOV,DEC,JAN|a,1,2,3", "Monthly 2015-11..2016-01; a: 1 2 3")]
    [InlineData(",2015,,2016,|,Jul-Sep,Oct-Dec,Jan-Mar,Apr-Jun|a,1,2,3,4", Quarters)]
    [InlineData(",2015,,2016 (p),|,Q3,Q4,Q1,Q2|a,1,2,3,4", Quarters)]
    [InlineData(",2015,,2016,|,Seasonally adjusted|,Q3,Q4,Q1,Q2|a,1,2,3,4", Quarters)]
    [InlineData(
        ",2015,2016|Q1,,3|Q2,,4|Q3,1,|Q4,2,|Year,9,9",
        "Quarterly 2015-Q1..2016-Q4; value: NaN NaN 1 2 3 4 NaN NaN"
    )]
    public void Dates_may_be_split_over_two_rows(string rows, string panel) =>
        Assert.Equal(panel, Read(rows.Replace('|', '\n')).Show());

    [Theory]
    [InlineData(",2001,,2002,,2003,|,In,Out,In,Out,In,Out|a,1,4,2,5,3,6", "a.In: 1 2 3; a.Out: 4 5 6")]
    [InlineData(",In,,,Out,,|,2001,2002,2003,2001,2002,2003|a,1,2,3,4,5,6", "a.In: 1 2 3; a.Out: 4 5 6")]
    [InlineData(",2001,,2002,,2003,|,Value,Flag,Value,Flag,Value,Flag|a,1,p,2,,3,p", "a: 1 2 3")]
    [InlineData(
        "land,item,2001,2002,2003|US,a,1,2,3|,b,4,5,6|UK,a,7,8,9|,b,0,1,2",
        "US.a: 1 2 3; US.b: 4 5 6; UK.a: 7 8 9; UK.b: 0 1 2"
    )]
    [InlineData("2001,2002,2003,__index_level_0__|1,2,3,a", "a: 1 2 3")]
    [InlineData(
        "10107,14593,__index_level_0__|4,1,2001-01-01|5,2,2002-01-01|6,3,2003-01-01",
        "10107: 4 5 6; 14593: 1 2 3"
    )]
    [InlineData(
        ",S,,,N|,US,,UK,UK|,a,b,a,a|2001,1,2,3,4|2002,2,3,4,5|2003,3,4,5,6",
        "S.US.a: 1 2 3; S.US.b: 2 3 4; S.UK.a: 3 4 5; N.UK.a: 4 5 6"
    )]
    public void Labels_that_stand_apart_name_their_series(string rows, string series) =>
        Assert.Equal($"Annual 2001..2003; {series}", Read(rows.Replace('|', '\n')).Show());

    [Fact]
    public void No_column_of_numbers_is_dropped_in_silence_for_lacking_a_date()
    {
        Assert.Contains("column 3: the column has numbers but no date", Refusal(",2001,,2002,,2003,\na,1,2,3,4,5,6\n"));
        Read(",2001,2002,2003,Mean\na,1,2,3,2\n").HasNote("no date above them: column 'Mean'");
    }

    [Theory]
    [InlineData(",S,S,S,N|,US,US,UK,UK|,a,b,a,a|date,,,,", "S.US.a S.US.b S.UK.a N.UK.a")]
    [InlineData(",S,,,N|,US,,UK,UK|year,a,b,a,a", "S.US.a S.US.b S.UK.a N.UK.a")]
    [InlineData(",US,US,UK,UK|,1,10,1,10|year,,,,", "US.1 US.10 UK.1 UK.10")]
    [InlineData(",Total,Energy,,|,,,Food,|,,,,Grains", "Total Energy Food Grains")]
    [InlineData(",Total,,,|,,Energy,Food,|,,,,Grains", "Total Energy Food Grains")]
    [InlineData("year,a,b,c,|,,,,d", "a b c d")]
    [InlineData(",a,b,,|year,,,c,d", "a b c d")]
    [InlineData("year,a,b,c,|,EUR,EUR,USD,USD", "a b c column5")]
    [InlineData("year,a,b,c,d|Description,One,Two,Three,Four|Code,101,102,103,104|Flag,1,0,0,1", "a b c d")]
    [InlineData("year,a,b,c,d|,0,1,1,0|,11,12,13,14", "a b c d")]
    [InlineData("year,a,b,c,d|Base 2015,1,0,0,1|Source,x1,x2,x3,x4", "a b c d")]
    [InlineData("year,a,b,c,d|tcode,5,0,8,n", "a b c d")]
    [InlineData("year,a,b,c,d|Weights 2015,0.25,0.35,0.15,0.25", "a b c d")]
    public void Names_come_from_the_rows_that_hold_them(string header, string names)
    {
        Panel panel = Read((header + Values).Replace('|', '\n'));

        Assert.Equal(names, string.Join(' ', panel.Names));
        Assert.Equal([1.5, 5.5], panel.Series[0].Dense());
    }

    [Theory]
    [InlineData("year,a,b|Description,Real output,Prices|2001,1,2|2002,3,4", "Real output")]
    [InlineData("Title,Real output,Prices|CDID,a,b|2001,1,2|2002,3,4", "Real output")]
    [InlineData(",Real output,Consumer prices|year,a,b|2001,1,2|2002,3,4", "Real output")]
    [InlineData("a,Real output||year,a|2001,1|2002,3", "Real output")]
    [InlineData("Name,Code,2001,2002,2003|Real output,a,1,2,3|Prices,b,4,5,6", "Real output")]
    [InlineData(
        "id,name,year,value|a,Real output,2001,1|a,Real output,2002,2|b,Prices,2001,3|b,Prices,2002,4",
        "Real output"
    )]
    [InlineData("year,a,b|Unit,per cent,million euro|2001,1,2|2002,3,4", "")]
    public void A_series_keeps_the_description_that_the_file_gives(string rows, string description) =>
        Assert.Equal(description, Read(rows.Replace('|', '\n')).DescriptionOf("a"));
}
