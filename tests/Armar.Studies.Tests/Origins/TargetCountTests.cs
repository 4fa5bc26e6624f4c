using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Inference;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;
using Armar.Studies.Tests.Nowcasts;

namespace Armar.Studies.Tests.Origins;

public class TargetCountTests
{
    private const int Months = 96;

    /// <summary>Y and X1 are whole, X2 and X3 are short, X4 has long gaps, and X5 ends early.</summary>
    private static readonly Panel Ragged = Samples
        .Monthly(Samples.Persistent(6, Months))
        .Changed(
            (name, row, level) =>
                name switch
                {
                    "X2" or "X3" when row < 70 => double.NaN,
                    "X4" when row % 30 is >= 10 and < 20 => double.NaN,
                    "X5" when row >= 55 => double.NaN,
                    _ => level,
                }
        );

    private static readonly BacktestOptions Options = new()
    {
        Targets = ["all"],
        Methods = ["ar"],
        Horizons = [1],
        Window = 40,
    };

    [Fact]
    public void A_backtest_counts_the_targets_that_it_scored_and_the_others_by_cause()
    {
        BacktestResult result = Backtest.Run(Ragged, Options with { FirstOrigin = "2005-01" });

        Assert.Equal(["Y", "X1"], result.Accuracy.Select(row => row.Target));
        Assert.Equal(
            "Only 2 of the 6 targets were scored. Not scored: 2 too short for a window of 40 periods and an outcome; "
                + "1 with gaps that leave no full window; 1 that ended before the first date forecast.",
            result.Conclusion[^1]
        );
        Assert.Equal(
            [
                ["X2", "X3"],
                ["X4"],
                ["X5"],
            ],
            result.Warned("target-left-out").Select(one => one.Subjects)
        );
    }

    [Fact]
    public void Dates_that_are_left_out_are_a_cause() =>
        Assert.EndsWith(
            "Not scored: 1 with every date left out.",
            Backtest.Run(Ragged, Options with { Targets = ["Y", "X5"], LeaveOut = ["..2004"] }).Conclusion[^1],
            StringComparison.Ordinal
        );

    [Fact]
    public void A_horizon_with_fewer_targets_is_named() =>
        Assert.Equal(
            "Both targets were scored. At h = 12 there are scores for only 1.",
            Backtest
                .Run(Ragged, Options with { Targets = ["Y", "X5"], Horizons = [1, 12], FirstOrigin = "2004-01" })
                .Conclusion[^1]
        );

    [Fact]
    public void A_forecast_and_an_inference_count_theirs()
    {
        const string Causes = "2 too short for a window of 40 periods; 1 with gaps that leave no full window.";

        Assert.Equal(
            $"Only 3 of the 6 targets were forecast. Not forecast: {Causes}",
            Forecast
                .Run(
                    Ragged,
                    new ForecastOptions
                    {
                        Targets = ["all"],
                        Methods = ["ar"],
                        Horizons = [1],
                        Window = 40,
                    }
                )
                .Conclusion[^1]
        );
        Assert.Equal(
            $"Only 3 of the 6 targets were fitted. Not fitted: {Causes}",
            Inference
                .Inference.Run(
                    Ragged,
                    new InferenceOptions
                    {
                        Targets = ["all"],
                        Horizons = [1],
                        Window = 40,
                    }
                )
                .Conclusion[^1]
        );
    }

    [Fact]
    public void So_does_a_nowcast()
    {
        var draws = new Draws(1);
        Panel panel = Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", draws.Noise(60)),
            Economy.Of(Frequency.Quarterly, "NEW", [.. Enumerable.Repeat(double.NaN, 57), 1, 3, 2]),
            Economy.Of(Frequency.Monthly, "X", draws.Noise(182))
        );
        var options = new NowcastOptions { Targets = ["GDP", "NEW"], Methods = ["ar"] };

        Assert.StartsWith(
            "Only 1 of the 2 targets was nowcast. Not nowcast: 1 with too few values",
            Nowcast.Run(panel, options).Conclusion[^1],
            StringComparison.Ordinal
        );
        Nowcast.Run(panel, options with { AsOf = [0], FirstDate = "2012-Q1" }).AssertWarns("target-left-out", "NEW");
    }
}
