using System.Text.Json.Nodes;
using ClosedXML.Excel;

namespace Armar.Node.Tests;

public sealed class InspectCommandTests : IDisposable
{
    private const string SideBySide =
        "Years,,,Quarters\n,a,,,b\n2001,1.25,,2005Q1,4\n2002,2,,2005Q2,5\n2003,3.5,,2005Q3,6\n";

    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task It_opens_with_the_contents_and_shows_each_series_ends()
    {
        Outcome outcome = await Tool.SucceedAsync("inspect", _folder.Write("data.csv", SideBySide));

        Assert.StartsWith("The data holds 1 series, annual, 2001 to 2003 (3 periods).", outcome.Prose);
        Assert.Matches(@"a +2001 +2003 +1\.25 +3\.5 ", outcome.Output);
        Assert.Contains(
            "Table 2 ('Quarters', columns 4 to 5) has 1 series, quarterly, 2005-Q1 to 2005-Q3.",
            outcome.Prose
        );
    }

    [Fact]
    public async Task Json_has_the_series_with_the_descriptions_of_a_side_table()
    {
        string data = _folder.Write("data.csv", SideBySide);
        string groups = _folder.Write("groups.csv", "series,description,group\nB,Real output,1\n");

        JsonNode json = JsonNode.Parse(
            (await Tool.SucceedAsync("inspect", data, "--table", "2", "--groups", groups, "--json")).Output
        );

        JsonNode series = Assert.Single(json["results"].AsArray());
        Assert.Equal(("quarterly", "2005-Q3"), ((string)json["frequency"], (string)json["last"]));
        Assert.Equal((6, "Real output"), ((double)series["last_value"], (string)series["description"]));
    }

    [Fact]
    public async Task A_workbook_of_several_sheets_is_listed_with_their_spans()
    {
        using var workbook = new XLWorkbook();
        workbook
            .AddWorksheet("Annual")
            .FirstCell()
            .InsertData(new object[][] { ["year", "a"], [2001, 1.5], [2002, 2.5] });

        // Excel holds a merged year in the first of its cells.
        IXLWorksheet quarters = workbook.AddWorksheet("Quarterly");
        quarters
            .FirstCell()
            .InsertData(new object[][] { ["", 2015, "", 2016], ["", "Q3", "Q4", "Q1"], ["b", 4, 5, 6] });
        quarters.Range("B1:C1").Merge();
        workbook.SaveAs(_folder["book.xlsx"]);

        Outcome listing = await Tool.SucceedAsync("inspect", _folder["book.xlsx"]);
        Outcome chosen = await Tool.SucceedAsync("inspect", _folder["book.xlsx"], "--table", "2");

        Assert.Matches(@"1 +sheet 'Annual' +2001 to 2002 +annual", listing.Output);
        Assert.Matches(@"2 +sheet 'Quarterly' +2015-Q3 to 2016-Q1 +quarterly", listing.Output);
        Assert.Matches(@"b +2015-Q3 +2016-Q1 +4 +6 ", chosen.Output);
    }

    [Fact]
    public async Task Forecasts_of_two_monthly_data_are_two_months_apart()
    {
        var draws = new Draws(1);
        IEnumerable<string> rows = Enumerable
            .Range(0, 24)
            .Select(row => $"{new DateTime(2020, 1, 1).AddMonths(2 * row):yyyy-MM-dd},{draws.Normal():R}\n");
        string data = _folder.Write("data.csv", "date,y\n" + string.Concat(rows));

        await Tool.SucceedAsync("forecast", data, "--horizons", "1,2", "--methods", "ar", "--out", _folder["run"]);

        Assert.Equal(["2024-01", "2024-03"], Tool.Rows(_folder["run/forecasts.csv"]).Select(row => row["date"]));
    }

    public void Dispose() => _folder.Dispose();
}
