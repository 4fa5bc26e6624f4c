using System.Globalization;
using System.Text.Json.Nodes;

namespace Armar.Node.Tests;

/// <summary>The same thing has the same name and unit in every command, or the command says what its own is.</summary>
public sealed class VocabularyTests : IDisposable
{
    private static readonly string[] Gdp = ["--target=GDPC1", "--window=40", "--error-window=24"];

    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task A_forecast_and_a_nowcast_by_one_method_open_with_the_same_annualised_growth()
    {
        string[] study = [Tool.ExampleGdp, .. Gdp, "--methods=window-mean"];
        Outcome forecast = await Tool.SucceedAsync(["forecast", .. study, "--out", _folder["forecast"]]);
        await Tool.SucceedAsync(["nowcast", Months(0), .. study, "--out", _folder["nowcast"]]);

        double nowcast = Growth("nowcast", "forecast");
        Assert.Equal(nowcast, Growth("forecast", "annualised_growth"), 1e-9);
        Assert.Contains(
            string.Create(
                CultureInfo.InvariantCulture,
                $"annualised growth of GDPC1 is forecast at {nowcast:F2}% in 2019-Q4"
            ),
            forecast.Output,
            StringComparison.Ordinal
        );

        double Growth(string run, string column) =>
            double.Parse(
                Tool.Rows(_folder[$"{run}/forecasts.csv"])
                    .Single(row => (row["method"], row["date"]) == ("window-mean", "2019-Q4"))[column],
                CultureInfo.InvariantCulture
            );
    }

    [Theory]
    [InlineData("forecast --error-window=3", "a Bayesian VAR")]
    [InlineData("forecast --error-window=3 --auto-version=2", "as in Armar 0.2")]
    [InlineData("forecast --error-window=3 --auto-version=1", "as in Armar 0.1")]
    [InlineData("forecast --independent", "four small smoothers")]
    [InlineData("nowcast --error-window=3", "two ridge regressions")]
    [InlineData("nowcast --error-window=3 --auto-version=2", "a ridge regression")]
    public async Task The_settings_the_report_and_the_record_say_which_auto_ran(string command, string words)
    {
        string[] data = command.EndsWith("independent", StringComparison.Ordinal)
            ? [Months(0)]
            : [Months(0), Tool.ExampleGdp, "--target=GDPC1"];

        Outcome outcome = await Tool.SucceedAsync([.. command.Split(' '), .. data, "--full", "--out", _folder["run"]]);

        JsonNode record = JsonNode.Parse(File.ReadAllText(_folder["run/run.json"]));
        Assert.Contains(words, (string)record["methods"]["auto"]["summary"], StringComparison.Ordinal);
        Assert.Contains(words, outcome.Output, StringComparison.Ordinal);
        Assert.Contains(words, File.ReadAllText(_folder["run/report.html"]), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_earlier_nowcasts_folder_stands_for_its_data_even_once_it_is_written_over()
    {
        string run = _folder["run"];
        string[] today = ["nowcast", Months(0), Tool.ExampleGdp, .. Gdp];
        await Tool.SucceedAsync(["nowcast", Months(1), Tool.ExampleGdp, .. Gdp, "--out", run]);
        await Tool.SucceedAsync([
            .. today,
            "--since",
            Months(1),
            "--since",
            Tool.ExampleGdp,
            "--out",
            _folder["files"],
        ]);
        string news = File.ReadAllText(_folder["files/news.csv"]);
        Assert.Contains("new-values", news, StringComparison.Ordinal);

        foreach (string output in (string[])[_folder["apart"], run, run])
        {
            await Tool.SucceedAsync([.. today, "--since", run, "--out", output]);
            Assert.Equal(news, File.ReadAllText(Path.Combine(output, "news.csv")));
        }
    }

    [Theory]
    [InlineData("nowcast --first-origin 2000", "The nearest is '--first-date': The first period")]
    [InlineData("backtest --last-date 2000", "The nearest is '--last-origin'")]
    [InlineData("backtest --actuals x", "The nearest is '--outcomes'")]
    [InlineData("backtest --season 4", "--seasonal removes it")]
    [InlineData("forecast --independent --seasonal", "--season states its length")]
    [InlineData("forecast --target GDPC1 --since FILE", "Forecast from that file first")]
    [InlineData("forecast --target GDPC1 --scenario FILE", "error: --scenario, 'other', 'OIL'")]
    public async Task An_error_names_the_flag_to_type(string command, string advice)
    {
        string file = _folder.Write("other.csv", "date,OIL\n2019-Q4,50\n2020-Q1,60\n");

        Outcome outcome = await Tool.RunAsync([
            .. command.Split(' ').Select(word => word == "FILE" ? file : word),
            Tool.ExampleGdp,
        ]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(advice, outcome.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>A few of the example's monthly series, without their last rows.</summary>
    private string Months(int dropped)
    {
        IEnumerable<string> lines = File.ReadLines(Tool.ExampleData).SkipLast(dropped);
        return _folder.Write(
            $"months-{dropped}.csv",
            string.Join('\n', lines.Select(line => string.Join(',', line.Split(',')[..4])))
        );
    }
}
