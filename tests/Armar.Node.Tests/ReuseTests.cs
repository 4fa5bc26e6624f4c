using Armar.Node.Tests.Cluster;
using Armar.Studies.Backtests;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Node.Tests;

[Trait("Category", "Slow")]
public sealed class ReuseTests : IDisposable
{
    private const string Design = "--target UNRATE --horizons 1,3 --window 60 --error-window 3";
    private const string Backtest = $"backtest {Design} --first-origin 2019-01";

    private readonly ScratchFolder _folder = new();
    private int _calls;

    [Theory]
    [InlineData(Backtest, "armar-lasso", "armar-lasso,lasso-y,mean:armar-lasso+lasso-y")]
    [InlineData(Backtest, "lasso-y,forest(trees=5)", "lasso-y,forest(trees=5),armar-lasso,best:forest(trees=5)+ar")]
    [InlineData(Backtest, "armar-lasso(max-p=1)", "armar-lasso,armar-lasso(max-p=1),rw(window=40),median")]
    [InlineData(Backtest, "auto --last-origin 2019-03 --origin-step 2", "auto")]
    [InlineData($"forecast {Design}", "lasso-y,armar-lasso", "lasso-y,armar-lasso,mean:lasso-y+armar-lasso")]
    public async Task A_folder_that_grows_has_a_fresh_runs_bytes(string study, string before, string after)
    {
        await RunAsync($"{study} --methods {before}", "grown");

        Outcome grown = await RunAsync($"{study} --methods {after}", "grown");

        await RunAsync($"{study} --methods {after}", "fresh");
        Assert.Contains("Reused the forecasts of ", grown.Errors, StringComparison.Ordinal);
        Assert.Equal(Tool.Tables(_folder["fresh"]), Tool.Tables(_folder["grown"]));
        Assert.Single(Directory.GetFiles(_folder["grown"], "*.sqlite"));
    }

    [Fact]
    public void Only_the_new_method_and_the_new_origins_are_computed()
    {
        Assert.Equal(3, CallsIn("run", "2019-03", "ar"));
        Assert.Equal(0, CallsIn("run", "2019-03", "ar,rw"));
        Assert.Equal(2, CallsIn("run", "2019-05", "ar,rw"));
        Assert.Equal(0, CallsIn("other", "2019-04", "ses", reuse: "run"));
        Assert.Equal(4, CallsIn("third", "2019-04", "ses"));
    }

    [Fact]
    public void A_larger_study_that_is_stopped_loses_nothing()
    {
        CallsIn("run", "2019-03", "ar");

        Assert.ThrowsAny<OperationCanceledException>(() => CallsIn("run", "2019-05", "ar,rw", isStopped: true));

        Assert.Equal(2, CallsIn("run", "2019-05", "ar,rw,ses"));
    }

    [Theory]
    [InlineData("--methods lasso-y")]
    [InlineData("--methods rw,lasso-y,mine=ses --last-origin 2019-02")]
    [InlineData("--methods rw,lasso-y,mine=no-change")]
    [InlineData("--methods rw,lasso-y,mine=ses --y-lags 2")]
    public async Task A_study_that_would_lose_a_forecast_is_refused(string change)
    {
        await RunAsync($"{Backtest} --methods rw,mine=ses", "run");
        SortedDictionary<string, string> before = Tool.Tables(_folder["run"]);

        Outcome outcome = await Tool.RunAsync(Arguments($"{Backtest} {change}", "run"));

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("holds a different run", outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(before, Tool.Tables(_folder["run"]));
    }

    [Fact]
    public async Task A_named_run_that_shares_nothing_is_refused_with_the_difference()
    {
        await RunAsync($"{Backtest} --methods rw --y-lags 2", "first");

        Outcome outcome = await Tool.RunAsync([
            .. Arguments($"{Backtest} --methods rw --y-lags 3", "second"),
            "--reuse",
            _folder["first"],
        ]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("y-lags is 2 there and 3 here", outcome.Errors, StringComparison.Ordinal);
    }

    [PythonFact]
    public async Task A_script_that_has_changed_is_run_again()
    {
        string study = $"{Backtest} --methods rw,mine=python:{_folder["model.py"]}:forecast";
        _folder.Write("model.py", "def forecast(X, y, x_new):\n    return 1.5\n");
        await RunAsync(study, "first");
        _folder.Write("model.py", "def forecast(X, y, x_new):\n    return 2.5\n");

        await Tool.SucceedAsync([.. Arguments(study, "second"), "--reuse", _folder["first"]]);

        IEnumerable<string> forecasts = Tool.Rows(_folder["second/forecasts.csv"])
            .Where(row => row["method"] == "mine")
            .Select(row => row["forecast"]);
        Assert.Equal(["2.5"], forecasts.Distinct());
    }

    [PythonFact]
    public async Task A_module_whose_imports_have_changed_is_run_again()
    {
        _folder.Write("mine.py", "import helper\ndef forecast(X, y, x_new):\n    return helper.deep.V\n");
        _folder.Write("helper.py", "import deep\n");

        Assert.Equal(["1"], await ForecastsAsync(1, "first"));
        Assert.Equal(["2"], await ForecastsAsync(2, "second", "--reuse", _folder["first"]));

        async Task<IEnumerable<string>> ForecastsAsync(int value, string folder, params string[] more)
        {
            _folder.Write("deep.py", $"V = {value}\n");
            string[] study = Arguments($"{Backtest} --methods m=python:mine:forecast", folder);
            using var tool = new ToolProcess([.. study, .. more], $"PYTHONPATH={_folder.Root}");
            Assert.Equal(0, (await tool.EndAsync()).ExitCode);
            return Tool.Rows(_folder[$"{folder}/forecasts.csv"])
                .Where(row => row["method"] == "m")
                .Select(row => row["forecast"])
                .Distinct();
        }
    }

    [Fact]
    public async Task Reuse_none_computes_a_finished_run_afresh()
    {
        await RunAsync($"{Backtest} --methods rw", "run");

        Outcome again = await RunAsync($"{Backtest} --methods rw --reuse none", "run");

        Assert.Matches($"Computed {Tool.UnitsStored(_folder["run"])} units in [^;]*$", again.Errors);
    }

    [ReleasedFact]
    public async Task A_command_that_filled_a_folder_under_release_0_1_finds_its_run_there_again()
    {
        string[] arguments = Arguments($"{Backtest} --methods auto", "run");
        Programs.Run(UpgradeTests.Released, arguments);
        Dictionary<string, string>[] then = Tool.Rows(_folder["run/forecasts.csv"]);

        Outcome again = await Tool.SucceedAsync(arguments);

        Assert.Matches("The run in .* keeps .*--auto-version 1", again.Errors);
        Assert.Equal(
            then.Select(row => row.Values),
            Tool.Rows(_folder["run/forecasts.csv"]).Select(row => then[0].Keys.Select(column => row[column]))
        );
    }

    public void Dispose() => _folder.Dispose();

    private string[] Arguments(string command, string folder) =>
        [.. command.Split(' '), Tool.ExampleData, "--out", _folder[folder]];

    private Task<Outcome> RunAsync(string command, string folder) => Tool.SucceedAsync(Arguments(command, folder));

    /// <summary>How often a method of the program's own is asked for a forecast.</summary>
    private int CallsIn(string folder, string lastOrigin, string methods, string reuse = null, bool isStopped = false)
    {
        _calls = 0;
        var options = new BacktestOptions
        {
            Targets = ["UNRATE"],
            Horizons = [1],
            FirstOrigin = "2019-01",
            LastOrigin = lastOrigin,
            Methods = methods.Split(','),
            CustomMethods =
            [
                new CustomMethod("counted", _ => Math.Sign(Interlocked.Increment(ref _calls))) { Version = "1" },
            ],
        };
        var execution = new ExecutionOptions
        {
            Folder = _folder[folder],
            Reuse = reuse is null ? [] : [_folder[reuse]],
        };
        Studies.Backtests.Backtest.Run(
            Panel.Read(Tool.ExampleData),
            options with
            {
                Execution = execution,
            },
            new CancellationToken(isStopped)
        );
        return _calls;
    }
}
