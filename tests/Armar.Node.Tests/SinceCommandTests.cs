using System.Globalization;
using Armar.Node.Tests.Cluster;

namespace Armar.Node.Tests;

/// <summary>The monthly routine: each round's data has one more row than the last.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class SinceCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task A_cluster_and_a_report_give_the_same_files_with_no_need_of_the_earlier_folder()
    {
        await Tool.SucceedAsync([.. Round(1), "--out", _folder["first"]]);
        string[] study = [.. Round(2), "--since", _folder["first"]];
        using var coordinator = NodeProcess.Coordinator(
            NodeProcess.FreePort(),
            "--data",
            _folder["cluster"],
            "--workers",
            "1"
        );
        await coordinator.UntilReadyAsync();

        await Tool.SucceedAsync([.. study, "--cluster", coordinator.Url, "--out", _folder["second"]]);

        await Reference.AssertSameAsync(study, _folder["second"]);
        SortedDictionary<string, string> tables = Tool.Tables(_folder["second"]);
        Directory.Delete(_folder["first"], recursive: true);
        File.Delete(_folder["second/changes.csv"]);
        await Tool.SucceedAsync("report", _folder["second"]);
        Assert.Equal(tables, Tool.Tables(_folder["second"]));
        Assert.Contains(Tool.Rows(_folder["second/changes.csv"]), row => row["series"] != "");
    }

    [Fact]
    public async Task A_round_that_is_written_over_the_earlier_one_means_the_same_when_it_is_run_again()
    {
        string run = _folder["run"];
        await Tool.SucceedAsync([.. Round(1), "--out", run]);
        await Tool.SucceedAsync([.. Round(2), "--since", run, "--out", _folder["apart"]]);

        await Tool.SucceedAsync([.. Round(2), "--since", run, "--out", run]);
        await Tool.SucceedAsync([.. Round(2), "--since", run, "--out", run]);

        Assert.Equal(
            Tool.Tables(_folder["apart"]),
            Tool.Tables(run).Where(file => !file.Key.StartsWith("earlier/", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_method_that_is_added_to_such_a_round_leaves_it_compared_with_the_earlier_one()
    {
        string run = _folder["run"];
        await Tool.SucceedAsync([.. Round(1), "--out", run]);
        await Tool.SucceedAsync([.. Round(2), "--since", run, "--out", run]);
        string changes = File.ReadAllText(_folder["run/changes.csv"]);

        await Tool.SucceedAsync([.. Round(2), "--methods=auto,ridge", "--since", run, "--out", run]);

        Assert.Equal(changes, File.ReadAllText(_folder["run/changes.csv"]));
    }

    [Fact]
    public async Task An_earlier_nowcast_keeps_the_month_of_its_releases_and_its_lost_series_are_named()
    {
        Outcome first = await Tool.SucceedAsync([.. Nowcast(2, series: 3, "20191215"), "--out", _folder["first"]]);

        Outcome second = await Tool.SucceedAsync([
            .. Nowcast(1, series: 2, "20200115"),
            "--since",
            _folder["first"],
            "--out",
            _folder["second"],
        ]);

        Assert.StartsWith("As of 2019-12,", first.Output, StringComparison.Ordinal);
        Assert.Contains("Since 2019-12 the nowcast", second.Output, StringComparison.Ordinal);
        string lost = File.ReadLines(Tool.ExampleData).First().Split(',')[3];
        Assert.Contains(
            $"in its folder: {lost}.",
            File.ReadAllText(_folder["second/run.json"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_nowcasts_folder_without_its_journal_is_not_read_as_releases()
    {
        string[] nowcast = Nowcast(1, series: 2, "20200115");
        await Tool.SucceedAsync([.. nowcast, "--out", _folder["first"]]);
        File.Delete(_folder["first/journal.sqlite"]);

        Outcome refused = await Tool.RunAsync([.. nowcast, "--since", _folder["first"], "--out", _folder["second"]]);

        Assert.Contains("has no journal.sqlite", refused.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_released_run_is_an_earlier_round_whose_published_figures_stand()
    {
        const string Released = "runs-0.2/forecast";
        StoredRunTests.CopyJournal(Released, Directory.CreateDirectory(_folder["old"]).FullName);

        await Tool.SucceedAsync([
            .. StoredRunTests.CommandOf(Released),
            "--since",
            _folder["old"],
            "--out",
            _folder["new"],
        ]);

        Dictionary<string, string>[] published = Tool.Rows(Repository.File($"tests/fixtures/{Released}/forecasts.csv"));
        Dictionary<string, string>[] changes = Tool.Rows(_folder["new/changes.csv"]);
        Assert.NotEmpty(changes);
        Assert.All(changes, row =>
        {
            Dictionary<string, string> then = published.Single(one =>
                (one["target"], one["date"], one["method"]) == (row["target"], row["date"], row["method"])
            );
            Assert.Equal(then[row["measure"]], row["before"]);
            Assert.True(row["part"] == "refitting" || double.Parse(row["change"], CultureInfo.InvariantCulture) == 0);
        });
    }

    [Fact]
    public async Task A_study_files_earlier_release_is_left_to_the_nowcast_and_independent_series_are_refused()
    {
        string[] round = Round(1);
        string study = _folder.Write("study.toml", $"since = '{round[1]}'");

        await Tool.SucceedAsync(["forecast", study, .. round[1..], "--out", _folder["run"]]);
        Outcome refused = await Tool.RunAsync("forecast", round[1], "--independent", "--since", _folder["run"]);

        Assert.False(File.Exists(_folder["run/changes.csv"]));
        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("--since", refused.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>From months that end before December 2019, and two vintages of GDP, which date the nowcast.</summary>
    private string[] Nowcast(int monthsDropped, int series, string vintage)
    {
        IEnumerable<string> months = File.ReadLines(Tool.ExampleData)
            .SkipLast(monthsDropped)
            .Select(line => string.Join(',', line.Split(',')[..(series + 1)]));
        IEnumerable<string> quarters = File.ReadLines(Tool.ExampleGdp)
            .Where(line => char.IsAsciiDigit(line[0]))
            .Select(line => line.Split(','))
            .Select(cells => $"{cells[0]},{cells[1]},{cells[1]}");
        return
        [
            "nowcast",
            _folder.Write($"months-{vintage}.csv", string.Join('\n', months)),
            _folder.Write($"gdp-{vintage}.csv", string.Join('\n', [$"date,GDP_20191101,GDP_{vintage}", .. quarters])),
            "--target=GDP",
            "--error-window=3",
        ];
    }

    private string[] Round(int number)
    {
        string[] lines = [.. File.ReadLines(Tool.ExampleData).Select(line => string.Join(',', line.Split(',')[..8]))];
        string data = _folder.Write($"round-{number}.csv", string.Join('\n', lines[..(150 + number)]));
        return
        [
            "forecast",
            data,
            "--target",
            lines[0].Split(',')[1],
            "--horizons=1-3",
            "--window=60",
            "--error-window=3",
        ];
    }
}
