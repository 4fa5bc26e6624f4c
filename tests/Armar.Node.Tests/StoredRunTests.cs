namespace Armar.Node.Tests;

/// <summary>Run folders as released versions wrote them. A new format gets new fixtures, and these stay.</summary>
public class StoredRunTests
{
    [Theory]
    [InlineData("backtest", "forecasts.csv")]
    [InlineData("releases", "forecasts.csv")]
    [InlineData("forecast", "forecasts.csv")]
    [InlineData("inference", "inference.csv")]
    [InlineData("simulation", "summary.csv")]
    public async Task A_journal_of_format_1_gives_the_table_that_it_gave_when_written(string kind, string table)
    {
        using var folder = new ScratchFolder();
        File.Copy(Repository.File($"tests/fixtures/runs-format-1/{kind}.sqlite"), folder["journal.sqlite"]);

        await Tool.SucceedAsync("report", folder.Root);

        Dictionary<string, string>[] then = Tool.Rows(Repository.File($"tests/fixtures/runs-format-1/{kind}.csv"));
        Assert.NotEmpty(then);
        Assert.Equal(
            then.Select(row => row.Values),
            Tool.Rows(folder[table]).Select(row => then[0].Keys.Select(column => row[column]))
        );
    }
}
