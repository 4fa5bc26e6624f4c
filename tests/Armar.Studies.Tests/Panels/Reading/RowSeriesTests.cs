using Armar.Studies.Panels;
using Armar.Studies.Tests.Panels.Keyed;
using static Armar.Studies.Tests.Panels.Reading.Samples;

namespace Armar.Studies.Tests.Panels.Reading;

public sealed class RowSeriesTests
{
    private const string Tsf = "# A comment\n@relation Shops\n@attribute series_name string\n";

    [Theory]
    [InlineData("V1,V2,V3,V4,V5,V6\nH1,1990,1991,,1993,1994\nH2,6,7,,,\n")]
    [InlineData("id,kind,d_1,d_2,d_3,d_4,d_5\nH1,food,1990,1991,,1993,1994\nH2,food,6,7,,,\n")]
    [InlineData("V1,V2,V3,V4,V5,V6,unit,\nH1,1990,1991,,1993,1994,kg,\nH2,6,7,,,,kg,\n```\n")]
    [InlineData("store,dept,d_1,d_2,d_3,d_4,d_5\nH1,food,1990,1991,,1993,1994\nH2,food,6,7,,,\n")]
    [InlineData(",0,1,2,3,4\nH1,1990,1991,,1993,1994\nH2,6,7,,,\n")]
    public void Numbered_headings_show_a_series_in_each_row(string text)
    {
        Panel panel = Read(text);

        Assert.Equal(["H1", "H2"], panel.Names);
        Assert.Equal([1990, 1991, double.NaN, 1993, 1994], panel.ValuesOf("H1"));
        Assert.Equal("H2 undated 1: 6 7", KeyedFiles.Read(text).Lines()[1]);
    }

    [Fact]
    public void Rows_without_headings_are_series_on_request() =>
        Assert.Equal([4, 5, 6], Read("a,1,2,3\nb,4,5,6\n", Flags("--dates-run across")).ValuesOf("b"));

    [Fact]
    public void Rows_without_headings_get_the_advice_that_reads_them()
    {
        Assert.Contains("--dates-run across", Refusal("M1,1.5,2,3,4\nM2,4.5,5,6,7\nM3,2.5,1,4,2\n"));
        Read("north,1.5,2,3,4\nsouth,4.5,5,6,7\nwest,2.5,1,4,2\n").HasNote("--dates-run across");
    }

    [Fact]
    public void Many_rows_are_read_in_parts()
    {
        string text =
            "V1,V2,V3,V4,V5,V6\n" + string.Concat(Enumerable.Range(1, 200).Select(key => $"W{key},{key},2,3,4,\n"));

        Assert.Equal(KeyedFiles.Read(text).Lines(), KeyedFiles.Read(text, KeyedFiles.InParts).Lines());
        Assert.Equal(200, KeyedFiles.Read(text).Keys);
    }

    [Fact]
    public void A_tsf_file_dates_each_series_from_its_start()
    {
        Panel panel = Read(
            Tsf
                + "@attribute start_timestamp date\n@frequency quarterly\n@data\n"
                + "T1:2010-01-01 00-00-00:1.5,?,3\nT2:2010-04-01 00-00-00:4,5\n"
        );

        Assert.Equal((Frequency.Quarterly, new DateTime(2010, 1, 1)), (panel.Frequency, panel.Dates[0]));
        Assert.Equal([1.5, double.NaN, 3], panel.ValuesOf("T1"));
        Assert.Equal([double.NaN, 4, 5], panel.ValuesOf("T2"));
    }

    [Fact]
    public void A_tsf_file_without_dates_numbers_its_periods()
    {
        Assert.Equal(
            ["T1 undated 1: 1 2 3", "T2 undated 1: 4"],
            KeyedFiles.Read(Tsf + "@data\nT1:1,2,3\nT2:4\n").Lines()
        );
        Assert.Contains("row 5: a series must", KeyedFiles.Refusal(Tsf + "@data\n1,2,3\n"));
    }

    [Theory]
    [InlineData("unique_id", 6, true)]
    [InlineData("unique_id", 3, false)]
    [InlineData("geo", 40, false)]
    [InlineData("geo", 1000, true)]
    public void A_panel_of_what_seem_independent_series_ends_with_advice(string heading, int keys, bool isAdvised)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, keys)
            .Select(key => KeyedFiles.Rows($"k{key}", "2020-01-01", 3, 1));
        Panel panel = Read($"{heading},ds,y\n" + string.Concat(rows));

        Assert.Equal(
            isAdvised,
            panel.Notes is [.., var last] && last.EndsWith("--independent.", StringComparison.Ordinal)
        );
    }
}
