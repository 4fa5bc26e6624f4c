using Armar.Studies.Backtests;
using Armar.Studies.Comparisons;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Comparisons;

/// <summary>A comparison takes forecasts at every step that a backtest can make them at.</summary>
public sealed class OddStepTests : IDisposable
{
    private const int Rows = 80;

    private static readonly DateTime First = new(1700, 1, 1);
    private static readonly double[] Y = new Draws(0).Noise(Rows);

    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData(5, "year", 1, "10 years")]
    [InlineData(2, "month", 1, "4 months")]
    [InlineData(4, "month", 3, "8 months")]
    [InlineData(1, "half-month", 1, "2 half-months")]
    [InlineData(14, "day", 3, "4 weeks")]
    [InlineData(28, "day", 1, "8 weeks")]
    [InlineData(10, "day", 1, "20 days")]
    [InlineData(360, "minute", 1, "12 hours")]
    [InlineData(15, "minute", 1, "30 minutes")]
    public void A_backtests_folder_gives_the_backtests_results(int step, string unit, int originStep, string ahead)
    {
        IEnumerable<string> rows = Y.Select((y, t) => $"{Date(step * t, unit)},{y}");
        Panel panel = Panel.Read(_folder.Write("data.csv", string.Join('\n', rows.Prepend("date,y"))));
        BacktestResult backtest = Backtest.Run(
            panel,
            new BacktestOptions
            {
                Targets = ["y"],
                Horizons = [2],
                Methods = ["ar", "ses"],
                Window = 30,
                YLags = 2,
                OriginStep = originStep,
                Execution = new() { Folder = _folder["run"] },
            }
        );

        ComparisonResult comparison = Comparison.Run([_folder["run"]]);

        Assert.Equal(backtest.Tests, comparison.Tests);
        Assert.Equal(backtest.Benchmarks, comparison.Benchmarks);
        Assert.StartsWith($"y, {ahead} ahead", comparison.Conclusion[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Minutes_need_no_column_of_horizons()
    {
        IEnumerable<string> rows = Y.Select((y, t) => $"{Date(15 * (t + 3), "minute")},{Date(15 * t, "minute")},{y},0");
        string path = _folder.Write("cv.csv", string.Join('\n', rows.Prepend("ds,cutoff,y,zero")));

        Assert.Equal(3, Assert.Single(Comparison.Run([path]).Accuracy).Horizon);
    }

    public void Dispose() => _folder.Dispose();

    private static string Date(int count, string unit) =>
        unit switch
        {
            "year" => $"{First.AddYears(count):yyyy}",
            "month" => $"{First.AddMonths(count):yyyy-MM}",
            "half-month" => $"{First.AddMonths(count / 2).AddDays(14 * (count % 2)):yyyy-MM-dd}",
            "day" => $"{First.AddDays(count):yyyy-MM-dd}",
            _ => $"{First.AddMinutes(count):yyyy-MM-dd HH:mm}",
        };
}
