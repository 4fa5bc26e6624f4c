using System.Globalization;

namespace Armar.Node.Tests.Independent;

/// <summary>Forecasts of independent series, scored across them by compare.</summary>
public sealed class IndependentRecordTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("--target y")]
    [InlineData("--target y --transform y=5 --format parquet")]
    [InlineData("--target y,price --level 80,50")]
    public async Task Live_rounds_get_the_scores_of_a_backtest_from_their_origins(string flags)
    {
        await RunAsync("forecast", 40, flags);
        await RunAsync("forecast", 41, flags);
        await RunAsync("backtest", 44, $"{flags} --last-origins 2");

        await CompareAsync(_folder["forecast40"], _folder["forecast41"], "--actuals", Data(44));

        Dictionary<string, string>[] expected = Tool.Rows(_folder["backtest44/summary.csv"]);
        Dictionary<string, string>[] found = Tool.Rows(_folder["compared/summary.csv"]);
        Assert.Equal(expected.Select(row => row["method"]), found.Select(row => row["method"]));
        Assert.Equal(Number(expected[1], "mase"), Number(found[1], "mase"), 1e-9);
        Assert.All(["mase", "rmsse", "coverage"], score =>
            Assert.Equal(Number(expected[0], score), Number(found[0], score), 1e-9)
        );
    }

    [Fact]
    public async Task Forecasts_past_the_actuals_are_listed_as_open()
    {
        await RunAsync("forecast", 40, "--target y");

        Outcome outcome = await CompareAsync(_folder["forecast40"], "--actuals", Data(42));

        Assert.Equal(["3", "3", "3", "3"], Tool.Rows(_folder["compared/open.csv"]).Select(row => row["horizon"]));
        Assert.Contains("8 forecasts are scored, and 4 are still open", outcome.Prose, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Actuals_of_another_frequency_are_refused()
    {
        await RunAsync("forecast", 40, "--target y");
        IEnumerable<string> rows = from key in "01" from quarter in "1234" select $"s{key},2013-Q{quarter},{quarter}";
        string quarterly = _folder.Write("quarterly.csv", string.Join('\n', rows.Prepend("unique_id,ds,y")));

        Outcome outcome = await Tool.RunAsync(
            "compare",
            _folder["forecast40"],
            "--actuals",
            quarterly,
            "--out",
            _folder["compared"]
        );

        Assert.Contains("s0 is quarterly", outcome.Errors, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("mean,0.1,0.9", "mean")]
    [InlineData("M-median,M-lo-80.0,M-hi-80.0", "M-median")]
    public async Task Quantiles_are_no_models_across_series_either(string headings, string model)
    {
        IEnumerable<string> rows =
            from key in "ab"
            from t in Enumerable.Range(1, 4)
            select $"{key},{t + 1},{t},{t},2,0.5,3.5";
        string table = _folder.Write("cv.csv", string.Join('\n', rows.Prepend($"unique_id,ds,cutoff,y,{headings}")));

        await CompareAsync(table, "--independent");

        Dictionary<string, string> only = Assert.Single(Tool.Rows(_folder["compared/summary.csv"]));
        Assert.Equal((model, "0.75"), (only["method"], only["coverage"]));
    }

    public void Dispose() => _folder.Dispose();

    private static double Number(Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    private string Data(int months) => _folder.Write($"sales{months}.csv", Sales.Csv(4, _ => months));

    private Task<Outcome> RunAsync(string command, int months, string flags) =>
        Tool.SucceedAsync([
            command,
            Data(months),
            "--independent",
            "--horizons",
            "1-3",
            .. flags.Split(' '),
            "--out",
            _folder[$"{command}{months}"],
        ]);

    private Task<Outcome> CompareAsync(params string[] arguments) =>
        Tool.SucceedAsync(["compare", .. arguments, "--out", _folder["compared"]]);
}
