using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Node.Tests;

[Trait("Category", "Slow")]
public sealed class NowcastCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task The_example_nowcasts_three_quarters_and_charts_the_way_there()
    {
        await Tool.SucceedAsync("init", _folder.Root);

        Outcome outcome = await Tool.SucceedAsync("nowcast", _folder["us-nowcast.toml"], "--out", _folder["run"]);

        Assert.Matches(
            @"^As of 2020-01, auto puts .* in 2019-Q4 \(90% interval: .* in 2020-Q1 and .* in 2020-Q2\.",
            outcome.Prose
        );
        Assert.DoesNotContain("from revisions", outcome.Prose);
        Assert.Contains("the nowcast of auto as the quarter goes on", File.ReadAllText(_folder["run/report.html"]));
        Assert.Equal(
            ["2019-08", "2019-09", "2019-10", "2019-11", "2019-12", "2020-01"],
            Tool.Rows(_folder["run/path.csv"])
                .Where(row => row["date"] == "2019-Q4" && row["method"] == "auto")
                .Select(row => row["origin"])
        );
    }

    [Fact]
    public async Task A_run_that_a_program_cut_short_is_resumed_by_the_command_with_the_same_files()
    {
        using var stop = new CancellationTokenSource();
        Panel panel = Panel.ReadAll([Tool.ExampleData, Tool.ExampleGdp], new ReadOptions { Wanted = ["GDPC1"] });
        var options = new NowcastOptions
        {
            Targets = ["GDPC1"],
            AsOf = [-1, 0],
            FirstDate = "2015-Q1",
        };
        var execution = new ExecutionOptions
        {
            Folder = _folder["run"],
            Workers = 1,
            Progress = new Stopper(stop),
        };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Nowcast.Run(panel, options with { Execution = execution }, stop.Token)
        );
        Assert.InRange(Tool.UnitsStored(_folder["run"]), 1, 37);

        await Tool.SucceedAsync([
            "nowcast",
            Tool.ExampleData,
            Tool.ExampleGdp,
            .. "--target GDPC1 --as-of=-1,0 --first-date 2015-Q1 --out".Split(' '),
            _folder["run"],
        ]);

        Nowcast.Run(panel, options).WriteReport(_folder["whole"]);
        Assert.Equal(Tool.Tables(_folder["whole"]), Tool.Tables(_folder["run"]));
        Assert.All(Tool.Rows(_folder["run/accuracy.csv"]), row => Assert.Matches("^(-1|0)$", row["as_of"]));
    }

    [Theory]
    [InlineData("inspect", "--full", "It also holds 120 series, monthly")]
    [InlineData(
        "backtest",
        "--full --first-origin 2019-Q1 --horizons 1 --methods lasso --aggregate umidas",
        "120 monthly by a column for each"
    )]
    [InlineData(
        "forecast",
        "--full --horizons 1 --methods lasso --error-window 2 --aggregate last",
        "120 monthly by the period's last"
    )]
    [InlineData("infer", "--full --unfiltered", "120 monthly by growth weights")]
    public async Task Every_command_takes_several_files(string command, string options, string words)
    {
        string[] files = [Tool.ExampleData, Tool.ExampleGdp];

        Outcome outcome = await Tool.SucceedAsync([
            command,
            .. files,
            "--target",
            "GDPC1",
            .. options.Split(' '),
            "--out",
            _folder["run"],
        ]);

        Assert.Contains(words, outcome.Prose);
    }

    public void Dispose() => _folder.Dispose();

    private sealed class Stopper(CancellationTokenSource stop) : IProgress<StudyProgress>
    {
        public void Report(StudyProgress value)
        {
            if (value.Done == 5)
                stop.Cancel();
        }
    }
}
