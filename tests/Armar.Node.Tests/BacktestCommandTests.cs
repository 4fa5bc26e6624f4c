using System.Text.Json.Nodes;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Tests;

[Trait("Category", "Slow")]
public sealed class BacktestCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string[] Brief =>
        ["backtest", Tool.ExampleData, "--target", "CPIAUCSL", "--first-origin", "2018-06", "--out", _folder["run"]];

    [Fact]
    public async Task It_prints_its_defaults_and_the_papers_table_and_writes_the_designs_columns()
    {
        Outcome outcome = await Tool.SucceedAsync([.. Brief, "--full"]);

        Assert.Matches(
            @"horizons +1, 12\s+window +rolling, 132 periods\s+origins +2018-06 to 2019-11 \(18\)",
            outcome.Output
        );
        Assert.Matches(@"armar-lasso +lasso-y +\d\.\d\d[*. ]+\d\.\d\d +\d+\.\d \| +\d+\.\d", outcome.Output);
        Assert.Matches(@"armar-lasso +12 +(\w+ \d+%, ){4}\w+ \d+%", outcome.Output);
        Assert.DoesNotContain("units", outcome.Output, StringComparison.Ordinal);
        SortedDictionary<string, string> tables = Tool.Tables(_folder["run"]);
        Assert.StartsWith(
            "target,horizon,origin,date,method,forecast,actual,selected",
            tables["forecasts.csv"],
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "target,horizon,method,forecasts,rmsfe,mae,relative_rmsfe,mean_selected",
            tables["accuracy.csv"],
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "target,horizon,method,against,test,statistic,p_value,note",
            tables["tests.csv"],
            StringComparison.Ordinal
        );
        Assert.StartsWith(
            "target,horizon,method,predictor,group,frequency",
            tables["selection.csv"],
            StringComparison.Ordinal
        );
        Assert.StartsWith("origin,series,p,q,log_likelihood", tables["filters.csv"], StringComparison.Ordinal);
        Assert.Equal(18, (int)JsonNode.Parse(tables["run.json"])["counts"]["units_done"]);
    }

    [Fact]
    public async Task Init_writes_a_study_that_runs_from_anywhere_and_flags_win_over_it()
    {
        await Tool.SucceedAsync("init", _folder["new"]);
        await Tool.SucceedAsync(
            "backtest",
            Path.Combine(_folder["new"], "us-inflation.toml"),
            "--last-origin",
            "2007-02",
            "--out",
            _folder["run"]
        );

        JsonNode settings = JsonNode.Parse(Tool.Tables(_folder["run"])["run.json"])["settings"];
        Assert.Equal(("2007-01", "2007-02"), ((string)settings["first-origin"], (string)settings["last-origin"]));
        Assert.Contains(",PCEPI,Prices,", Tool.Tables(_folder["run"])["selection.csv"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task Init_overwrites_no_edited_file()
    {
        _folder.Write("us-inflation.toml", "mine");
        Assert.Equal(2, (await Tool.RunAsync("init", _folder.Root)).ExitCode);
        Assert.Equal("mine", File.ReadAllText(Assert.Single(Directory.GetFiles(_folder.Root))));
    }

    [Theory]
    [InlineData("--windw 100", "backtest has no option '--windw'. Did you mean '--window'?")]
    [InlineData("--window", "--window")]
    [InlineData("--window 9000", "--window: a window of 9000 periods")]
    [InlineData("--workers 0", "--workers: '0' is not a whole number from 1")]
    [InlineData("--horizons 1 12", "'12' is one argument too many")]
    [InlineData("--groups absent.csv", "absent.csv")]
    [InlineData("--target INDPR", "Did you mean 'INDPRO'?")]
    public async Task Bad_usage_gets_one_line_exit_code_2_and_no_folder(string flags, string message)
    {
        Outcome outcome = await Tool.RunAsync([.. Brief, .. flags.Split(' ')]);

        Assert.Equal((2, ""), (outcome.ExitCode, outcome.Output));
        Assert.Contains(message, Assert.Single(outcome.Errors.TrimEnd().Split('\n')), StringComparison.Ordinal);
        Assert.False(Directory.Exists(_folder["run"]));
    }

    [Fact]
    public async Task A_misspelt_key_or_command_gets_the_nearest_name()
    {
        Assert.EndsWith(
            "line 2, key 'horizon': there is no such key. Did you mean 'horizons'?",
            (await Tool.RunAsync("backtest", _folder.Write("s.toml", "data = 'x.csv'\nhorizon = 1"))).Errors.TrimEnd(),
            StringComparison.Ordinal
        );
        Assert.Contains("Did you mean 'backtest'?", (await Tool.RunAsync("backtset")).Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_different_study_is_refused_on_any_data_and_nothing_changes()
    {
        await Tool.SucceedAsync(Brief);
        SortedDictionary<string, string> before = Tool.Tables(_folder["run"]);
        string revised = _folder.Write(
            "revised.csv",
            File.ReadAllText(Tool.ExampleData)
                .Replace("\n2019-12,", "\n2019-12,1", StringComparison.Ordinal)
                .Replace("\n2019-12-01,", "\n2019-12-01,1", StringComparison.Ordinal)
        );

        (Outcome study, Outcome data) = (
            await Tool.RunAsync([.. Brief, "--window", "120"]),
            await Tool.RunAsync([.. Brief.Select(arg => arg == Tool.ExampleData ? revised : arg), "--methods", "rw"])
        );

        Assert.Equal((2, 2), (study.ExitCode, data.ExitCode));
        Assert.Contains("window is 132 there and 120 here", study.Errors, StringComparison.Ordinal);
        Assert.Contains("the data differs", data.Errors, StringComparison.Ordinal);
        Assert.Equal(before, Tool.Tables(_folder["run"]));
    }

    [Fact]
    public async Task A_second_process_on_a_folder_is_refused()
    {
        using IDisposable held = FolderLock.Take(_folder["run"]);
        using var second = new ToolProcess(Brief);

        Outcome outcome = await second.EndAsync();

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains("Another armar process is using", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Somebody_elses_table_is_not_overwritten()
    {
        Directory.CreateDirectory(_folder["run"]);
        string theirs = _folder.Write("run/forecasts.csv", "theirs");

        Assert.Equal(2, (await Tool.RunAsync(Brief)).ExitCode);
        Assert.Equal("theirs", File.ReadAllText(theirs));
    }

    [Fact]
    public async Task Tables_that_could_not_be_written_are_rebuilt_from_the_journal()
    {
        string obstacle = Directory.CreateDirectory(Path.Combine(_folder["run"], "tests.csv")).FullName;
        Outcome failed = await Tool.RunAsync(Brief);
        Directory.Delete(obstacle);

        Assert.Equal(1, failed.ExitCode);
        Assert.Contains(
            "All 18 units were done already",
            (await Tool.SucceedAsync(Brief)).Errors,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task When_every_fit_fails_it_says_how_many_and_why_and_exits_with_1()
    {
        var draws = new Draws(1);
        string data = _folder.Write(
            "huge.csv",
            "year,y,x\n"
                + string.Concat(
                    Enumerable
                        .Range(1950, 60)
                        .Select(year =>
                            FormattableString.Invariant($"{year},{draws.Normal():F3}e200,{draws.Normal()}\n")
                        )
                )
        );

        Outcome outcome = await Tool.RunAsync(
            "backtest",
            data,
            "--target",
            "y",
            "--methods",
            "lasso",
            "--out",
            _folder["run"]
        );

        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"error: All \d+ fits of .*lasso failed: the ", outcome.Errors);
    }

    [Fact]
    public async Task A_name_cannot_send_escape_codes_to_the_terminal()
    {
        Outcome outcome = await Tool.RunAsync([.. Brief, "--target", "\u001b[2Jx"]);
        Assert.Contains("'?[2Jx'", outcome.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();
}
