using Armar.Studies.Backtests;
using Armar.Studies.Evaluation;

namespace Armar.Studies.Tests.Backtests;

public class IntervalTests
{
    private static readonly BacktestOptions Small = new()
    {
        Targets = ["Y"],
        Window = 48,
        YLags = 3,
    };

    [Fact]
    [Trait("Category", "Slow")]
    public void On_a_stationary_process_every_methods_90_percent_intervals_cover_86_to_94()
    {
        BacktestResult result = Backtest.Run(
            Samples.Monthly(Samples.Persistent(4, 1500)),
            Small with
            {
                Horizons = [1, 6],
                Filter = new() { MaxP = 1, MaxQ = 0 },
            }
        );

        Assert.Equal(result.Accuracy.Count, result.Coverage.Count);
        Assert.All(result.Coverage, row => Assert.InRange(row.Coverage, 0.86, 0.94));
    }

    [Fact]
    public void An_interval_is_a_rank_of_the_errors_known_at_its_origin_and_is_scored_by_Winklers_rule()
    {
        BacktestResult result = Backtest.Run(
            Samples.Monthly(Samples.Persistent(1, 140)),
            Small with
            {
                Horizons = [4],
                Methods = ["ar"],
                ErrorWindow = 30,
                Level = 80,
                Intervals = IntervalRule.Plain,
            }
        );
        ForecastRow[] rows = [.. result.Forecasts],
            bounded = rows[23..];

        Assert.All(rows[..23], row => Assert.Null(row.Lower));
        for (int t = 23; t < rows.Length; t++)
        {
            double[] known =
            [
                .. rows[Math.Max(0, t - 33)..(t - 3)].Select(row => Math.Abs(row.Actual - row.Forecast)).Order(),
            ];
            Assert.Equal(
                known[(int)Math.Ceiling(0.8m * (known.Length + 1)) - 1],
                rows[t].Upper.Value - rows[t].Forecast,
                1e-12
            );
        }

        Assert.Equal(
            bounded.Average(row => row.Lower <= row.Actual && row.Actual <= row.Upper ? 1 : 0),
            result.Coverage[0].Coverage
        );
        Assert.Equal(
            bounded
                .Average(row =>
                    row.Upper
                    - row.Lower
                    + (10 * Math.Max(0, Math.Max(row.Lower.Value - row.Actual, row.Actual - row.Upper.Value)))
                )
                .Value,
            result.Coverage[0].Score,
            1e-12
        );
    }

    [Fact]
    public void A_warm_up_adds_intervals_and_changes_nothing_that_is_scored()
    {
        BacktestOptions options = Small with { Horizons = [2], FirstOrigin = "2008-01", Methods = ["lasso-y"] };
        BacktestResult cold = Backtest.Run(Samples.Monthly(Samples.Persistent(3, 110)), options),
            warm = Backtest.Run(Samples.Monthly(Samples.Persistent(3, 110)), options with { WarmUp = true });

        Assert.Equal(cold.Accuracy, warm.Accuracy);
        Assert.Equal(cold.Selection, warm.Selection);
        Assert.Equal(
            (0, warm.Forecasts.Count),
            (cold.Forecasts.Count(row => row.Lower is not null), warm.Forecasts.Count(row => row.Lower is not null))
        );
    }
}
