using System.Text.Json.Nodes;
using Armar.Node.Tests.Cluster;

namespace Armar.Node.Tests.Rounds;

/// <summary>A study that is run again on newer data.</summary>
[Trait("Category", "Slow")]
public sealed class NewDataTests : IDisposable
{
    private const string Design = "--target y --transform auto --window 48 --error-window 6";
    private const string Backtest = $"backtest monthly.csv {Design} --first-origin 2009-01";
    private const string Nowcast = "nowcast monthly.csv quarterly.csv --target gdp --error-window 4";
    private const string Independent = "backtest monthly.csv --independent --horizons 1-3";

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData($"{Backtest} --horizons 1,3 --methods auto,armar-lasso,forest(trees=3),mean:auto+ar")]
    [InlineData($"{Backtest} --horizons 2 --expanding --warm-up --methods bvar,lasso-y,lasso-y(include=lead)")]
    [InlineData($"{Backtest} --horizons 1,3 --known promo --publication-lag lead=1 --methods bvar,lasso-y")]
    [InlineData($"{Backtest} quarterly.csv daily.csv --horizons 1 --methods bvar,lasso-y")]
    [InlineData($"forecast monthly.csv {Design} --error-window 20 --horizons 1-3 --assume lead=+1")]
    [InlineData($"{Nowcast} daily.csv --as-of=-2,0 --first-date 2008-Q1 --methods auto,lasso-y")]
    [InlineData($"{Independent} --first-origin 2009-01 --methods auto,theta,mean:auto+theta,ar")]
    [InlineData($"{Independent} --last-origins 14")]
    public async Task Whatever_changed_the_result_has_a_fresh_runs_bytes(string study)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            var draws = new Draws(seed);
            int rows = draws.Between(120, 126);
            var data = new MonthlyData(draws, lateStart: seed == 0 ? rows : draws.Between(60, rows));
            Write(data, rows);
            await RunAsync(study, $"before-{seed}");
            if (seed > 0)
                data.Revise(new[] { "y", "lead", "season", "promo" }[draws.Between(0, 3)], rows - draws.Between(1, 9));
            Write(data, rows + (seed == 1 ? 0 : draws.Between(1, 4)));

            Outcome reusing = await Tool.SucceedAsync([
                .. Arguments(study, $"again-{seed}"),
                "--json",
                "--reuse",
                _folder[$"before-{seed}"],
            ]);

            JsonNode again = JsonNode.Parse(reusing.Output);
            JsonNode fresh = await RunAsync(study, $"fresh-{seed}");
            Assert.Equal(Tool.Tables(_folder[$"fresh-{seed}"]), Tool.Tables(_folder[$"again-{seed}"]));
            Assert.Equal(0, (long)fresh["reused"]);
            Assert.Equal((long)fresh["computed"], (long)again["reused"] + (long)again["computed"]);
            Assert.True((long)again["reused"] > 0, $"Seed {seed}: {reusing.Errors}");
        }
    }

    [Theory]
    [InlineData($"{Backtest} --horizons 1,12 --methods lasso-y", 2 * 2)]
    [InlineData($"{Backtest} --horizons 1-12 --methods lasso-y", 12 * 2)]
    [InlineData($"{Independent} --first-origin 2009-01", 4 * 3 * 2)]
    public async Task One_more_month_costs_the_forecasts_that_it_adds(string study, int added)
    {
        var data = new MonthlyData(new Draws(1), lateStart: 200);
        Write(data, 150);
        JsonNode before = await RunAsync(study, "run");
        Write(data, 151);

        JsonNode after = await RunAsync(study, "run");

        Assert.Equal(((long)before["computed"], added), ((long)after["reused"], (int)after["computed"]));
        await RunAsync(study, "fresh");
        Assert.Equal(Tool.Tables(_folder["fresh"]), Tool.Tables(_folder["run"]));
        Assert.Equal(0, (long)(await RunAsync(study, "run"))["computed"]);
    }

    [Fact]
    public async Task A_revision_costs_the_origins_that_see_it()
    {
        const string Study = $"{Backtest} --horizons 1 --methods lasso-y";
        var data = new MonthlyData(new Draws(1), lateStart: 0);
        Write(data, 150);
        await RunAsync(Study, "run");
        data.Revise("lead", 140);
        Write(data, 150);

        JsonNode after = await RunAsync(Study, "run");

        // The origins are rows 108 to 148, and ar runs beside the method.
        Assert.Equal((2 * 32, 2 * 9), ((int)after["reused"], (int)after["computed"]));
    }

    [Fact]
    public async Task A_release_that_revises_history_and_adds_a_series_costs_only_its_own_origin()
    {
        const string Study =
            "backtest releases --target y --transform y=5 --window 48 --horizons 1 --methods armar-lasso";
        var data = new MonthlyData(new Draws(2), lateStart: 124);
        Directory.CreateDirectory(_folder["releases"]);
        for (int rows = 120; rows <= 125; rows++)
        {
            data.Revise("lead", 100);
            _folder.Write($"releases/{MonthlyData.Label(rows)}.csv", data.Monthly(rows));
            if (rows == 124)
                await RunAsync(Study, "run");
        }

        JsonNode after = await RunAsync(Study, "run");

        await RunAsync(Study, "fresh");
        Assert.Equal((2 * 4, 2), ((int)after["reused"], (int)after["computed"]));
        Assert.Equal(Tool.Tables(_folder["fresh"]), Tool.Tables(_folder["run"]));
    }

    [Fact]
    public async Task Each_earlier_round_of_a_forecast_is_kept_with_its_files()
    {
        const string Study = $"forecast monthly.csv {Design} --horizons 1";
        var data = new MonthlyData(new Draws(1), lateStart: 0);
        List<string> rounds = [];
        for (int rows = 120; rows < 123; rows++)
        {
            Write(data, rows);
            await RunAsync(Study, "run");
            rounds.Add(File.ReadAllText(_folder["run/forecasts.csv"]));
        }

        Assert.Equal(3, rounds.Distinct().Count());
        Assert.Equal(rounds[0], File.ReadAllText(_folder["run/earlier/001/forecasts.csv"]));
        Assert.Equal(rounds[1], File.ReadAllText(_folder["run/earlier/002/forecasts.csv"]));
    }

    [Theory]
    [InlineData("first")]
    [InlineData("run")]
    public async Task A_forecast_reuses_the_round_that_it_is_compared_with(string earlier)
    {
        const string Study = $"forecast monthly.csv {Design} --horizons 1-2";
        var data = new MonthlyData(new Draws(1), lateStart: 0);
        Write(data, 120);
        await RunAsync(Study, earlier);
        Write(data, 121);
        await RunAsync(Study, "fresh", "--since", _folder[earlier], "--reuse", "none");

        JsonNode after = await RunAsync(Study, "run", "--since", _folder[earlier]);

        Assert.True((long)after["reused"] > (long)after["computed"]);
        Assert.Equal(File.ReadAllText(_folder["fresh/changes.csv"]), File.ReadAllText(_folder["run/changes.csv"]));
        Assert.Equal(0, (long)(await RunAsync(Study, "run", "--since", _folder[earlier]))["computed"]);
    }

    [Fact]
    public async Task An_earlier_round_of_a_backtest_can_be_written_again()
    {
        const string Study = $"{Backtest} --horizons 1 --methods lasso-y";
        var data = new MonthlyData(new Draws(1), lateStart: 0);
        Write(data, 120);
        await RunAsync(Study, "run");
        SortedDictionary<string, string> before = Tool.Tables(_folder["run"]);
        data.Revise("y", 3);
        Write(data, 121);

        Outcome after = await Tool.SucceedAsync(Arguments(Study, "run"));
        await Tool.SucceedAsync("report", _folder["run/earlier/001"]);

        Assert.Contains("Nothing could be reused from", after.Errors, StringComparison.Ordinal);
        Assert.Equal(before, Tool.Tables(_folder["run/earlier/001"]));
    }

    [Fact]
    public async Task A_backtest_that_a_release_wrote_is_kept_with_its_tables()
    {
        const string Released = "runs-0.2/backtest";
        string published = Repository.File($"tests/fixtures/{Released}/tests.csv");
        StoredRunTests.CopyJournal(Released, Directory.CreateDirectory(_folder["run"]).FullName);
        File.Copy(published, _folder["run/tests.csv"]);
        string[] command = [.. StoredRunTests.CommandOf(Released)];
        command[1] = _folder.Write("other.csv", string.Join('\n', File.ReadAllLines(command[1])[..^1]));

        await Tool.SucceedAsync([.. command, "--out", _folder["run"]]);

        Assert.Equal(File.ReadAllText(published), File.ReadAllText(_folder["run/earlier/001/tests.csv"]));
    }

    [Fact]
    public async Task A_study_that_is_extended_leaves_nothing_of_its_former_journal()
    {
        Write(new MonthlyData(new Draws(1), lateStart: 0), 120);
        await RunAsync($"{Backtest} --horizons 1 --methods lasso-y", "run");

        JsonNode after = await RunAsync($"{Backtest} --horizons 1 --methods lasso-y,rw", "run");

        Assert.True((long)after["reused"] > 0);
        Assert.Empty(Directory.GetFiles(_folder["run"], "superseded*"));
    }

    [Fact]
    public async Task A_cluster_computes_only_what_is_new()
    {
        using var coordinator = NodeProcess.Coordinator(
            NodeProcess.FreePort(),
            "--data",
            _folder["cluster"],
            "--workers",
            "1"
        );
        await coordinator.UntilReadyAsync();
        var data = new MonthlyData(new Draws(1), lateStart: 0);
        string[] studies = [$"{Backtest} --horizons 1,3 --methods auto,armar-lasso", $"{Independent} --last-origins 9"];
        foreach ((int place, string study) in studies.Index())
        {
            Write(data, 130);
            await RunAsync(study, $"run-{place}", "--cluster", coordinator.Url);
            Write(data, 131);
            JsonNode here = await RunAsync(study, $"here-{place}", "--reuse", _folder[$"run-{place}"]);

            JsonNode there = await RunAsync(study, $"run-{place}", "--cluster", coordinator.Url);

            await RunAsync(study, $"fresh-{place}");
            Assert.Equal(Tool.Tables(_folder[$"fresh-{place}"]), Tool.Tables(_folder[$"run-{place}"]));
            Assert.Equal(
                ((long)here["reused"], (long)here["computed"]),
                ((long)there["reused"], (long)there["computed"])
            );
            Assert.True((long)there["reused"] > 5 * (long)there["computed"]);
            Assert.Equal(0, (long)(await RunAsync(study, $"run-{place}", "--cluster", coordinator.Url))["computed"]);
        }

        // Each study is there once for each of its two data sets, as a repeated command finds its run again.
        Assert.Equal(4, JsonNode.Parse(await coordinator.Http.GetStringAsync("/api/runs")).AsArray().Count);
    }

    public void Dispose() => _folder.Dispose();

    private void Write(MonthlyData data, int rows)
    {
        _folder.Write("monthly.csv", data.Monthly(rows));
        _folder.Write("quarterly.csv", data.Quarterly(rows));
        _folder.Write("daily.csv", MonthlyData.Daily(rows));
    }

    private string[] Arguments(string study, string folder) =>
        [
            .. study.Split(' ').Select(word => Path.Exists(_folder[word]) ? _folder[word] : word),
            "--out",
            _folder[folder],
        ];

    private async Task<JsonNode> RunAsync(string study, string folder, params string[] more) =>
        JsonNode.Parse((await Tool.SucceedAsync([.. Arguments(study, folder), "--json", .. more])).Output);
}
