using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Nowcasts;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;
using Armar.Studies.Tests.Nowcasts;

namespace Armar.Studies.Tests.Origins;

public class WildForecastTests
{
    private const string Code = "wild-forecast";
    private const double Marker = 0.123456;

    /// <summary>It goes wild only when the target's latest value is the marker.</summary>
    private static readonly CustomMethod Jumpy = new("jumpy", data => data.Target[^1] == Marker ? 500 : 0);

    /// <summary>Least squares explains a last error of 1,000 by huge coefficients on those before it.</summary>
    [Theory]
    [InlineData("gls-lasso")]
    [InlineData("gls-lasso(error-order=12)")]
    [InlineData("gls-lasso(error-order=1)")]
    public void Gls_lasso_does_not_multiply_a_huge_last_error(string method) => Draws.ForAll(10, draws =>
        {
            double[] y = [.. draws.Arma(139, 0.5), 1000];
            Panel panel = Samples.Monthly(y, draws.Noise(140), draws.Noise(140));

            ForecastResult result = Forecast.Run(
                panel,
                new ForecastOptions
                {
                    Targets = ["Y"],
                    Methods = [method],
                    Horizons = [1, 3],
                    Window = 132,
                }
            );

            Assert.Equal(2, result.Forecasts.Count);
            Assert.All(result.Forecasts, row => Assert.InRange(row.Forecast, -1500, 1500));
        });

    [Fact]
    public void A_backtest_names_the_method_the_target_and_the_origin()
    {
        double[] y = new Draws(1).Noise(100);
        y[72] = Marker;

        BacktestResult result = Backtest.Run(
            Samples.Monthly(y),
            new BacktestOptions
            {
                Targets = ["Y"],
                Methods = ["jumpy"],
                OwnMethods = [Jumpy],
                Horizons = [1],
                Window = 48,
            }
        );

        result.AssertWarns(Code, "jumpy", "Y").Saying("jumpy forecasts 500.0 for Y from 2006-01 at h = 1");
    }

    [Fact]
    public void So_does_a_forecast()
    {
        ForecastResult result = Forecast.Run(
            Samples.Monthly([.. new Draws(1).Noise(72), Marker]),
            new ForecastOptions
            {
                Targets = ["Y"],
                Methods = ["jumpy"],
                OwnMethods = [Jumpy],
                Horizons = [2],
                Window = 48,
            }
        );

        result.AssertWarns(Code, "jumpy", "Y").Saying("for Y from 2006-01 at h = 2");
    }

    [Fact]
    public void So_does_a_nowcast_of_today_or_of_the_past()
    {
        var draws = new Draws(1);
        double[] gdp = draws.Noise(60);
        gdp[55] = gdp[59] = Marker;
        Panel panel = Economy.Join(
            Economy.Of(Frequency.Quarterly, "GDP", gdp),
            Economy.Of(Frequency.Monthly, "X", draws.Noise(182))
        );
        NowcastOptions options = Economy.Options with { Methods = ["jumpy"], OwnMethods = [Jumpy] };

        Nowcast.Run(panel, options).AssertWarns(Code, "jumpy", "GDP").Saying("GDP in 2015-Q1 as of 2015-03");
        Nowcast
            .Run(panel, options with { AsOf = [0], FirstDate = "2012-Q1" })
            .AssertWarns(Code, "jumpy", "GDP")
            .Saying("GDP in 2014-Q1 as of 2014-03");
    }

    /// <summary>A trend always leaves its window's range, and a spike's reversal is unlike any outcome.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Sensible_forecasts_of_a_trend_with_a_spike_are_not_wild(int code)
    {
        double[] y = [.. new Draws(1).Noise(150).Select((noise, t) => t + noise + (t == 120 ? 30 : 0))];
        var panel = Panel.Create(Frequency.Monthly, Economy.Start, ["Y"], [y], [code]);

        BacktestResult result = Backtest.Run(
            panel,
            new BacktestOptions
            {
                Targets = ["Y"],
                Methods = ["no-change", "ses"],
                Horizons = [1, 12],
                Window = 60,
                YLags = 1,
            }
        );

        Assert.NotEmpty(result.Accuracy);
        Assert.DoesNotContain(result.Warned(Code), warning => warning.Subjects.Intersect(["no-change", "ses"]).Any());
    }
}
