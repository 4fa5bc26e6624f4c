using System.Net;
using System.Text.RegularExpressions;
using Armar.Studies.Runs.Journals;
using Microsoft.Data.Sqlite;

namespace Armar.Node.Tests;

/// <summary>The report, compare and the judging options, from the command line.</summary>
[Trait("Category", "Slow")]
public sealed class ReportCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    private string Run => _folder["run"];

    private string[] Brief =>
        [
            "backtest",
            Tool.ExampleData,
            "--target",
            "UNRATE",
            "--horizons",
            "1,3",
            "--methods",
            "rw,lasso-y",
            "--first-origin",
            "2016-01",
            "--out",
            Run,
        ];

    [Fact]
    public async Task Report_rebuilds_every_file_from_the_journal_alone()
    {
        await Tool.SucceedAsync(Brief);
        SortedDictionary<string, string> before = Tool.Tables(Run);
        Array.ForEach([.. before.Keys], name => File.Delete(Path.Combine(Run, name)));

        await Tool.SucceedAsync("report", Run);

        Assert.Contains("charts/cumulative-loss-unrate-h3.svg", before.Keys);
        Assert.Equal(before, Tool.Tables(Run));
    }

    [Fact]
    public async Task Other_rules_recompute_nothing_and_leave_no_table_of_the_old_ones()
    {
        await Tool.SucceedAsync([.. Brief, "--periods", "2017.."]);
        File.WriteAllText(Path.Combine(Run, "tables", "mine.tex"), "mine");
        Assert.True(File.Exists(Path.Combine(Run, "tables", "periods-unrate-h1.tex")));
        await Tool.SucceedAsync("report", Run, "--periods", "2018", "--loss", "absolute", "--out", _folder["copy"]);

        Assert.DoesNotMatch(
            "Computed [1-9]",
            (await Tool.SucceedAsync([.. Brief, "--periods", "2018", "--loss", "absolute"])).Errors
        );
        Assert.Equal(Tool.Tables(_folder["copy"])["report.html"], Tool.Tables(Run)["report.html"]);
        Assert.Contains(
            "UNRATE: MAE, and its ratio",
            (await Tool.SucceedAsync([.. Brief, "--loss", "absolute"])).Output,
            StringComparison.Ordinal
        );
        Assert.False(File.Exists(Path.Combine(Run, "tables", "periods-unrate-h1.tex")));
        Assert.Equal("mine", Tool.Tables(Run)["tables/mine.tex"]);
    }

    [Theory]
    [InlineData("2017-01", 11)]
    [InlineData("", 0)]
    public async Task An_unfinished_run_is_reported_as_such_even_while_it_goes_on(string firstLost, int done)
    {
        await Tool.SucceedAsync(Brief);
        using (
            var journal = new SqliteConnection($"Data Source={Path.Combine(Run, SqliteJournal.FileName)};Pooling=false")
        )
        {
            journal.Open();
            new SqliteCommand(
                $"DELETE FROM results WHERE unit >= '{firstLost}' OR unit = '2016-03'",
                journal
            ).ExecuteNonQuery();
        }

        using IDisposable running = FolderLock.Take(Run);
        Assert.Contains("--out DIR", (await Tool.RunAsync("report", Run)).Errors, StringComparison.Ordinal);
        Outcome outcome = await Tool.SucceedAsync("report", Run, "--out", _folder["so-far"]);

        Assert.Contains(
            $"This run is unfinished. Everything here rests on {done} of its 47 units",
            Tool.Tables(_folder["so-far"])["report.html"],
            StringComparison.Ordinal
        );
        Assert.Contains("\"finished\": false", Tool.Tables(_folder["so-far"])["run.json"], StringComparison.Ordinal);
        Assert.DoesNotContain("has gaps", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_settings_in_a_report_repeat_its_run()
    {
        await Tool.SucceedAsync([.. Brief, "--leave-out", "2017", "--transform", "INDPRO=2"]);
        string study = _folder.Write(
            "study.toml",
            WebUtility.HtmlDecode(
                Regex.Match(Tool.Tables(Run)["report.html"], "<pre>(.*)</pre>", RegexOptions.Singleline).Groups[1].Value
            )
        );

        await Tool.SucceedAsync("backtest", study, "--data", Tool.ExampleData, "--out", _folder["again"]);

        Assert.Equal(Tool.Tables(Run), Tool.Tables(_folder["again"]));
    }

    [Fact]
    public async Task Compare_finds_in_a_runs_forecasts_what_the_run_found()
    {
        await Tool.SucceedAsync([.. Brief, "--periods", "2018.."]);
        await Tool.SucceedAsync("compare", Run, "--out", _folder["compared"]);
        await Tool.SucceedAsync(
            "compare",
            Run,
            _folder.Write("rules.toml", "periods = [\"2018..\"]"),
            "--out",
            _folder["compared"]
        );

        Assert.All(["accuracy.csv", "tests.csv", "tests-periods.csv"], name =>
            Assert.Equal(Tool.Tables(Run)[name], Tool.Tables(_folder["compared"])[name])
        );
    }

    [Theory]
    [InlineData("report.html")]
    [InlineData("tables/accuracy-unrate.tex")]
    public async Task No_command_overwrites_a_file_of_the_users(string name)
    {
        Directory.CreateDirectory(_folder["mine/tables"]);
        string mine = _folder.Write($"mine/{name}", "mine");
        await Tool.SucceedAsync(Brief);

        foreach (string[] command in new string[][] { Brief, ["report", Run], ["compare", Run] })
        {
            Assert.Contains(
                "Nothing was overwritten",
                (await Tool.RunAsync([.. command, "--out", _folder["mine"]])).Errors,
                StringComparison.Ordinal
            );
        }
        Assert.Equal("mine", File.ReadAllText(mine));
        Assert.Equal(2, (await Tool.RunAsync("compare", Run, "--out", Run)).ExitCode);
    }

    [Theory]
    [InlineData("report", "has no journal.sqlite")]
    [InlineData("compare", "has no forecasts.csv")]
    public async Task A_folder_without_a_run_is_refused_and_left_empty(string command, string message)
    {
        Outcome outcome = await Tool.RunAsync(command, _folder.Root);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    public void Dispose() => _folder.Dispose();
}
