using System.Text;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using static Armar.Studies.Tests.Panels.Keyed.KeyedFiles;

namespace Armar.Studies.Tests.Panels.Keyed;

/// <summary>Long tables as pandas and tills write them.</summary>
public sealed class ExportedFrameTests
{
    private const string Sparse =
        "unique_id,ds,y,price\na,2020-01,1,5\na,2020-04,2,6\na,2020-07,,7\n"
        + "b,2020-02,3,8\nb,2020-03,,8\nb,2020-05,1,9\n";

    private static readonly ReadOptions Zeros = new() { MissingPeriods = MissingPeriods.Zero };

    [Fact]
    public void Zeros_fill_the_targets_from_a_keys_first_row_to_the_latest_value()
    {
        string[] expected =
        [
            "a monthly 2020-01: 1 0 0 2 0 NaN NaN / 5 NaN NaN 6 NaN NaN 7",
            "b monthly 2020-02: 3 NaN 0 1 / 8 8 NaN 9",
        ];

        Assert.Equal(expected, Read(Sparse, Zeros with { Wanted = ["y"] }).Lines());
        Assert.Equal(expected, Read(Sparse, Zeros with { NotTargets = ["price"] }).Lines());
        Assert.Equal(
            ["a monthly 2020-01: 1 0 0", "b monthly 2020-02: 2 3"],
            Read("unique_id,ds,y\na,2020-01,1\nb,2020-02,2\nb,2020-03,3\n", Zeros).Lines()
        );
    }

    [Fact]
    public void One_panel_gets_zeros_too()
    {
        Panel panel = ReadPanel("date,x\n2020-01,1\n2020-02,\n2020-03,2\n2020-05,3\n2020-06,4\n", Zeros);

        Assert.Equal([1, double.NaN, 2, 0, 3, 4], panel.ValuesOf("x"));
    }

    [Theory]
    [InlineData("2", true)]
    [InlineData("0", false)]
    [InlineData("2.5", false)]
    public void Zeros_are_suggested_for_positive_counts_with_many_gaps(string value, bool isSuggested)
    {
        KeyedData data = Read($"unique_id,ds,y\na,2020-01,1\na,2020-02,{value}\na,2020-06,1\nb,2020-01,1\n");

        Assert.Equal(isSuggested, data.Notes.Any(note => note.Contains("--missing-periods zero")));
    }

    [Theory]
    [InlineData("")]
    [InlineData("Unnamed: 0")]
    [InlineData("__index_level_0__")]
    [InlineData("index")]
    public void An_index_that_restarts_is_neither_a_value_nor_a_key(string heading)
    {
        IEnumerable<string> rows =
            from key in Enumerable.Range(1, 3)
            from row in Enumerable.Range(0, 6)
            select $"{row},thing {key},2020-{key + row:00},{(7 * row) % 5}.5\n";
        string text = $"{heading},what,ds,y\n{string.Concat(rows)}";

        Assert.Equal(["y"], Read(text).Columns);
        Assert.Equal(["thing 1", "thing 2", "thing 3"], Read(text).Panels().Select(key => key.Key));
        Assert.Equal(["thing 1", "thing 2", "thing 3"], ReadPanel(text, new ReadOptions()).Names);
    }

    [Fact]
    public void True_and_false_are_one_and_zero() =>
        Assert.Equal(
            ["a monthly 2020-01: 5 6 / 1 0", "b monthly 2020-01: 7 8 / 0 1"],
            Read("unique_id,ds,y,promo\na,2020-01,5,True\na,2020-02,6,False\nb,2020-01,7,FALSE\nb,2020-02,8,TRUE\n")
                .Lines()
        );

    [Theory]
    [InlineData("a.b,c", "a,b.c", "('a.b', 'c') and ('a', 'b.c')")]
    [InlineData("a,", ",a", "('a', '') and ('', 'a')")]
    public void Keys_that_would_share_a_name_are_refused(string one, string other, string named)
    {
        string text = "shop,item,ds,y\n" + Rows(one, "2020-01-01", 5, 1) + Rows(other, "2021-01-01", 5, 1);

        Assert.Contains(named, Refusal(text, new ReadOptions { KeyColumns = ["shop", "item"] }));
    }

    [Fact]
    public void Nobody_is_advised_to_skip_the_only_values()
    {
        string text = $"unique_id,ds,sales\n{Rows("a", "2020-01-01", 20, 1)}b,2020-01-01,inf\n";

        Assert.EndsWith("give --missing-markers 'inf' if it means that there is no value.", Refusal(text));
    }

    private static Panel ReadPanel(string text, ReadOptions options) =>
        PanelReader.Read(Encoding.UTF8.GetBytes(text), "data.csv", options);
}
