using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Forecasts;

public class PastRatioTests
{
    /// <summary>The method repeats ar's forecast, so the ratio is one on the dates that both have.</summary>
    [Fact]
    public void A_past_ratio_is_on_the_dates_that_both_methods_have()
    {
        double[] y = new Draws(1).Noise(96);
        y[^1] = 0;
        var options = new ForecastOptions
        {
            Targets = ["Y"],
            Horizons = [1],
            Window = 40,
        };
        Dictionary<double, double> byLatest = Backtest
            .Run(
                Samples.Monthly([.. y, 0]),
                new BacktestOptions
                {
                    Targets = ["Y"],
                    Methods = ["ar"],
                    Horizons = [1],
                    Window = 40,
                }
            )
            .Forecasts.Zip(y[39..])
            .ToDictionary(pair => pair.Second, pair => pair.First.Forecast);
        var patchy = new CustomMethod("patchy", data => data.Target[^1] > 0.5 ? double.NaN : byLatest[data.Target[^1]]);

        ForecastResult result = Forecast.Run(
            Samples.Monthly(y),
            options with
            {
                Methods = ["patchy"],
                OwnMethods = [patchy],
            }
        );

        Assert.NotEmpty(result.Warned("failed-warm-up"));
        Assert.Equal(1, Assert.Single(result.Forecasts).PastRelativeRmsfe);
    }
}
