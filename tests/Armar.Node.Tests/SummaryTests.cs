using System.Text.Json.Nodes;
using Armar.Cli.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations;

namespace Armar.Node.Tests;

[Trait("Category", "Slow")]
public sealed class SummaryTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> BuiltInSimulations => [.. Simulation.BuiltIn];

    private string[] Backtest => ["backtest", Tool.ExampleData, "--first-origin", "2017-06", "--out", _folder["run"]];

    [Theory]
    [InlineData("backtest", "--target CPIAUCSL --first-origin 2018-01")]
    [InlineData("backtest", "--target all --horizons 1-12 --first-origin 2018-09 --methods ar,rw,ses,ar-full")]
    [InlineData(
        "backtest",
        "--target UNRATE,INDPRO --first-origin 2018-09 --horizons 1-8 --methods "
            + "lasso(criterion=aic|bic|ebic,max-selected=1|2|3|4|5|6|7|8|9|10|11|12|13|14|15,exclude=[CPIAUCSL])"
    )]
    [InlineData("forecast", "--target all --horizons 1-24 --methods ar,rw --error-window 24")]
    [InlineData("forecast", "--target CPIAUCSL --horizons 1-24 --methods ar,rw,ses --error-window 24")]
    [InlineData("inspect", "--transform auto")]
    [InlineData("infer", "--target CPIAUCSL,UNRATE --horizons 1,2,3")]
    public async Task A_summary_fits_a_screen_whatever_the_study(string command, string options)
    {
        Outcome outcome = await Tool.SucceedAsync([
            command,
            Tool.ExampleData,
            .. options.Split(' '),
            "--out",
            _folder["run"],
        ]);

        AssertFits(outcome);
    }

    [Theory]
    [InlineData("--target GDPC1 --methods auto,rw,ses,ar(y-lags=1|2|3|4,window=30|40|50) --error-window 4")]
    [InlineData("--target GDPC1 --as-of=-8-1 --first-date 2018-Q1 --methods auto,ar(y-lags=1|2|3|4,window=30|40|50)")]
    [InlineData("--target all --methods ar,ses --error-window 1")]
    public async Task A_nowcasts_summary_fits_a_screen(string options) =>
        AssertFits(
            await Tool.SucceedAsync([
                "nowcast",
                Tool.ExampleData,
                Tool.ExampleGdp,
                .. options.Split(' '),
                "--out",
                _folder["run"],
            ])
        );

    [Theory]
    [MemberData(nameof(BuiltInSimulations))]
    public async Task A_built_in_simulation_fits_a_screen_uncut_and_its_report_opens_with_a_chart(string name)
    {
        // A test of normality needs more replications, and those of a pair of series are cheap.
        string replications = name is "paper-correlation-normality" or "paper-covariance" ? "500" : "2";

        Outcome outcome = await Tool.SucceedAsync(
            "simulate",
            name,
            "--replications",
            replications,
            "--out",
            _folder["run"]
        );

        AssertFits(outcome);
        Assert.Matches(@"^(The |.* had the least )", outcome.Output);
        Assert.DoesNotContain("which --full prints", outcome.Output, StringComparison.Ordinal);
        string report = File.ReadAllText(_folder["run/report.html"]);
        Assert.Contains("<svg", report[..report.IndexOf("<table", StringComparison.Ordinal)], StringComparison.Ordinal);
    }

    [Fact]
    public async Task It_opens_with_the_answer_and_json_has_the_same_with_the_table_in_full()
    {
        string[] command = [.. Backtest, "--target", "UNRATE", "--methods", "ar,ses"];

        Outcome brief = await Tool.SucceedAsync(command);
        JsonNode json = JsonNode.Parse((await Tool.SucceedAsync([.. command, "--json"])).Output);

        Assert.StartsWith((string)json["answer"][0], brief.Prose, StringComparison.Ordinal);
        Assert.True(File.Exists((string)json["report"]));
        Assert.Equal(
            Tool.Rows(_folder["run/accuracy.csv"]).Select(row => (row["method"], row["rmsfe"])),
            json["results"].AsArray().Select(row => ((string)row["method"], row["rmsfe"].ToJsonString()))
        );
    }

    [Theory]
    [InlineData(96, "p = 0.04")]
    [InlineData(98, "p < 0.01")]
    [InlineData(96, "*** p < 0.01")]
    public void A_p_value_stays_on_one_line(int before, string phrase) =>
        Assert.Equal([new string('x', before), phrase], TextLines.Wrap($"{new string('x', before)} {phrase}"));

    [Fact]
    public void What_is_cut_is_counted_and_no_figure_is_cut()
    {
        string[] columns = ["method", .. Enumerable.Range(1, 20).Select(horizon => $"h = {horizon}")];
        Entry[] Row(int k) => [$"{new string('m', 150)}{k}", .. columns.Skip(1).Select(_ => "1234.5678")];
        var summary = new Summary("Title", ["The answer.", string.Concat(Enumerable.Repeat("More. ", 500))])
        {
            Exhibits = [new Exhibit("Table", columns, [.. Enumerable.Range(0, 200).Select(Row)])],
            Warnings =
            [
                .. Enumerable.Range(0, 50).Select(k => Warning.FromNote($"Warning {k}. {new string('w', 120)}")),
            ],
            NextSteps = ["Report: here"],
        };
        var both = new StringWriter { NewLine = "\n" };

        SummaryPrinter.Print(new Screen(both, both), summary, SummaryStyle.Brief);

        string[] lines = both.ToString().TrimEnd().Split('\n');
        string[] rows = Array.FindAll(lines, line => line.StartsWith("  mmm", StringComparison.Ordinal));
        AssertFits(new Outcome(0, both.ToString(), ""));
        Assert.Matches(@"^  m+\.\.\.m+0(  1234\.5678){6}$", rows[0]);
        Assert.Contains($"  ... and {200 - rows.Length} more rows and 14 more columns, which --full prints.", lines);
        Assert.Contains("warning: ... and 48 more warnings, which --full prints.", lines);
    }

    [Theory]
    [InlineData("backtest")]
    [InlineData("forecast")]
    [InlineData("nowcast")]
    [InlineData("simulate")]
    [InlineData("node")]
    public async Task Help_has_an_example_first_and_every_option_once(string command)
    {
        string help = (await Tool.SucceedAsync(command, "--help")).Output.ReplaceLineEndings("\n");

        Assert.Matches($@"(?s)^.*?\n\nExamples:\n  armar {command} .*\nUsual options:\n", help);
        Assert.All(
            Tool.Command.Root(new Screen(TextWriter.Null, TextWriter.Null))
                .Subcommands.Single(one => one.Name == command)
                .Options,
            option =>
                Assert.Single(help.Split('\n'), line =>
                    $"{line} ".StartsWith($"  {option.Name} ", StringComparison.Ordinal)
                )
        );
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A path is as long as the user made it, and progress depends on the machine.</summary>
    private void AssertFits(Outcome outcome)
    {
        string[] lines = (outcome.Output + outcome.ErrorLines)
            .Replace(_folder.Root, ".", StringComparison.Ordinal)
            .Replace(Repository.Root, ".", StringComparison.Ordinal)
            .ReplaceLineEndings("\n")
            .TrimEnd()
            .Split('\n');
        Assert.InRange(lines.Count(line => !line.Contains(" units done", StringComparison.Ordinal)), 3, 40);
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 100));
    }
}
