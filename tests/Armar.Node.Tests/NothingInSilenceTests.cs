using System.Text.Json.Nodes;
using Armar.Cli.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Node.Tests;

/// <summary>What the command line would otherwise drop, hide or leave unsaid.</summary>
public sealed class NothingInSilenceTests : IDisposable
{
    private const int Quarters = 80;

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("a.csv --data b.csv --data c.csv")]
    [InlineData("study.toml --data a.csv --data b.csv --data c.csv")]
    [InlineData("a.csv b.csv --data c.csv --data a.csv")]
    public async Task Every_data_file_is_read(string arguments)
    {
        foreach (string name in (string[])["a", "b", "c"])
            Series($"{name}.csv", name);
        await File.WriteAllTextAsync(_folder["study.toml"], "window = 40\n");
        IEnumerable<string> words = arguments.Split(' ').Select(word => word.StartsWith('-') ? word : _folder[word]);

        await Tool.SucceedAsync(["backtest", .. words, "--target", "a", "--methods", "ar", "--out", _folder["run"]]);

        Assert.Equal(["a", "b", "c"], Tool.Rows(_folder["run/codes.csv"]).Select(row => row["series"]));
    }

    [Fact]
    public async Task A_flag_that_takes_one_value_says_when_it_drops_another()
    {
        Outcome outcome = await BacktestAsync(Series("a.csv", "a"), "--window", "30", "--window", "40", "--full");

        Assert.Contains("rolling, 40 periods", outcome.Output, StringComparison.Ordinal);
        Assert.Contains("--window takes one value, and was given 2", outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_terminal_the_report_and_the_json_count_the_targets()
    {
        string[] arguments = [Series("a.csv", "a"), Series("b.csv", "b", first: 70), "--target", "all"];

        Outcome brief = await BacktestAsync(arguments);
        Outcome json = await BacktestAsync([.. arguments, "--json"]);

        const string Count = "Only 1 of the 2 targets was scored. Not scored: 1 too short";
        Assert.Contains(Count, brief.Prose, StringComparison.Ordinal);
        Assert.Contains(Count, await File.ReadAllTextAsync(_folder["run/report.html"]), StringComparison.Ordinal);
        Assert.Equal(
            """{"asked":2,"with_results":1,"left_out":[{"cause":"too-short","count":1,"targets":["b"]}]}""",
            JsonNode.Parse(json.Output)["targets"].ToJsonString()
        );
    }

    [Theory]
    [InlineData("average", "its average growth (annualised %) over the horizon", true)]
    [InlineData("point", "its growth (annualised %) in the period forecast", false)]
    public async Task A_comparison_says_which_quantity_it_scored(string form, string quantity, bool warns)
    {
        await BacktestAsync(Series("a.csv", "gdp"), "--transform", "gdp=5", "--horizons", "4", "--target-form", form);
        await File.WriteAllLinesAsync(
            _folder["survey.csv"],
            ["horizon,origin,method,forecast", .. Enumerable.Range(60, 12).Select(row => $"4,{Quarter(row)},survey,2")]
        );

        Outcome outcome = await Tool.SucceedAsync(
            "compare",
            _folder["run"],
            _folder["survey.csv"],
            "--out",
            _folder["both"]
        );

        Assert.Contains($"The quantity scored is, for gdp, {quantity}.", outcome.Prose, StringComparison.Ordinal);
        Assert.Equal(warns, outcome.Errors.Contains("--target-form point", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_comparison_of_other_files_names_their_outcomes_and_counts_its_targets()
    {
        await File.WriteAllLinesAsync(
            _folder["cv.csv"],
            [
                "unique_id,ds,cutoff,y,high,low",
                .. Enumerable.Range(1, 40).Select(t => $"north,{t + 1},{t},{t % 7},{(t % 5) + 2},{t % 3}"),
                .. Enumerable.Range(1, 40).Select(t => $"south,{t + 1},{t},,{(t % 5) + 2},{t % 3}"),
            ]
        );

        Outcome outcome = await Tool.SucceedAsync("compare", _folder["cv.csv"], "--out", _folder["run"]);

        Assert.Contains(
            "Only 1 of the 2 targets was scored. Not scored: 1 with no outcomes. "
                + "The quantity scored is the column 'y' of cv.csv, as it stands.",
            outcome.Prose,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_brief_summary_keeps_a_wild_forecasts_row_and_warning()
    {
        Entry[][] rows = [.. Enumerable.Range(1, 60).Select(Entry[] (k) => [$"m{k}", $"{k}"])];
        var summary = new Summary("Title", ["Answer."])
        {
            Exhibits = [new Exhibit("Ranking", ["method", "RMSFE"], rows)],
            Warnings =
            [
                .. Enumerable.Range(0, 20).Select(k => Warning.FromNote($"Note {k}.")),
                new Warning(WarningCode.WildForecast, "m50 went wild.", "m50", "Y"),
            ],
        };
        (StringWriter output, StringWriter errors) = (new(), new());

        SummaryPrinter.Print(new Screen(output, errors), summary, SummaryStyle.Brief);

        Assert.Matches(@"(?s)m1 .*m50 +50\s+\.\.\. and \d+ more rows", output.ToString());
        Assert.StartsWith("warning: m50 went wild.", errors.ToString(), StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static string Quarter(int row) => $"{2000 + (row / 4)}-Q{(row % 4) + 1}";

    private Task<Outcome> BacktestAsync(params string[] arguments) =>
        Tool.SucceedAsync(["backtest", .. arguments, "--methods", "ar", "--out", _folder["run"]]);

    /// <summary>A quarterly series that grows by about 2% a year.</summary>
    private string Series(string file, string name, int first = 0)
    {
        var draws = new Draws(name[0]);
        IEnumerable<string> rows = Enumerable
            .Range(first, Quarters - first)
            .Select(row => FormattableString.Invariant($"{Quarter(row)},{100 + (0.6 * row) + (0.3 * draws.Normal())}"));
        File.WriteAllLines(_folder[file], rows.Prepend($"date,{name}"));
        return _folder[file];
    }
}
