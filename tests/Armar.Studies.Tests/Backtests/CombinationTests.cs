using Armar.Studies.Backtests;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Backtests;

public class CombinationTests
{
    private static readonly Panel Data = Samples.Monthly(Samples.Persistent(6, 130));
    private static readonly BacktestOptions Small = new()
    {
        Targets = ["Y"],
        Horizons = [3],
        Window = 48,
        YLags = 4,
    };

    [Fact]
    public void Means_and_medians_are_those_of_their_members()
    {
        BacktestResult result = Backtest.Run(
            Data,
            Small with
            {
                Methods = ["rw", "ar-full", "armar-lasso", "diffusion-index", "auto-1", "median", "Mean:lasso + rw"],
            }
        );

        Assert.All(
            result.Forecasts.GroupBy(
                row => row.Origin,
                (_, rows) => rows.ToDictionary(row => row.Method, row => row.Forecast)
            ),
            f =>
            {
                Assert.Equal((f["ar-full"] + f["armar-lasso"] + f["diffusion-index"]) / 3, f["auto-1"], 1e-12);
                Assert.Equal((f["rw"] + f["lasso"]) / 2, f["mean:rw+lasso"], 1e-12);
                Assert.Equal(
                    new[] { f["rw"], f["ar-full"], f["armar-lasso"], f["diffusion-index"], f["auto-1"] }
                        .Order()
                        .ElementAt(2),
                    f["median"]
                );
            }
        );
    }

    [Fact]
    public void An_outlier_in_a_predictor_cannot_pull_the_first_auto_far_from_the_autoregressions()
    {
        var draws = new Draws(1);
        double[] x = draws.Noise(60);
        Panel panel = Samples.Monthly(
            [0, .. x[..^1].Select(value => value + (0.3 * draws.Normal()))],
            [.. x[..^2], 500, 0]
        );

        Dictionary<string, double> f = Backtest
            .Run(
                panel,
                Small with
                {
                    Horizons = [1],
                    FirstOrigin = "2004-11",
                    Methods = ["armar-lasso", "diffusion-index", "auto-1"],
                }
            )
            .Forecasts.ToDictionary(row => row.Method, row => row.Forecast);

        Assert.True(f["armar-lasso"] > 100 && f["diffusion-index"] > 100);
        Assert.InRange(f["auto-1"] - f["ar"], 0.5, 2.5);
    }

    [Fact]
    public void Weights_are_inverse_to_the_squared_errors_known_at_the_origin()
    {
        BacktestResult result = Backtest.Run(Data, Small with { Methods = ["weighted:ar+rw"], ErrorWindow = 10 });
        ForecastRow[] ar = Of(result, "ar"),
            rw = Of(result, "rw"),
            weighted = Of(result, "weighted:rw+ar");

        Assert.Equal((ar[2].Forecast + rw[2].Forecast) / 2, weighted[2].Forecast, 1e-12);
        for (int t = 3; t < ar.Length; t++)
        {
            double Precision(ForecastRow[] rows) =>
                1 / rows[Math.Max(0, t - 12)..(t - 2)].Sum(row => Math.Pow(row.Actual - row.Forecast, 2));
            Assert.Equal(
                ((Precision(ar) * ar[t].Forecast) + (Precision(rw) * rw[t].Forecast)) / (Precision(ar) + Precision(rw)),
                weighted[t].Forecast,
                1e-12
            );
        }
    }

    [Fact]
    public void A_weighted_forecast_does_not_depend_on_the_first_origin()
    {
        BacktestOptions options = Small with { Methods = ["weighted:ar+rw"], ErrorWindow = 24, WarmUp = true };
        ForecastRow[] late = [.. Backtest.Run(Data, options with { FirstOrigin = "2009-06" }).Forecasts];

        Assert.Equal(Backtest.Run(Data, options).Forecasts.TakeLast(late.Length), late);
    }

    [Fact]
    public void With_nothing_to_add_the_anchored_and_diffusion_forecasts_are_the_autoregressions()
    {
        BacktestResult result = Backtest.Run(
            Data,
            Small with
            {
                Methods = ["armar-anchored", "diffusion-index"],
                Factors = 0,
                Lasso = new() { Lambda = 1e6 },
            }
        );

        Assert.All(Of(result, "ar").Zip(Of(result, "armar-anchored"), Of(result, "diffusion-index")), rows =>
        {
            Assert.Equal(rows.First.Forecast, rows.Second.Forecast, 1e-10);
            Assert.Equal(rows.First.Forecast, rows.Third.Forecast, 1e-10);
        });
    }

    [Fact]
    public void The_diffusion_index_finds_a_factor_that_no_single_predictor_shows()
    {
        var draws = new Draws(3);
        double[] factor = draws.Noise(130);
        Panel panel = Samples.Monthly([
            [0, .. factor[..^1]],
            .. Enumerable.Range(0, 60).Select(_ => factor.Select(value => value + (1.5 * draws.Normal())).ToArray()),
        ]);

        BacktestResult result = Backtest.Run(panel, Small with { Horizons = [1], Methods = ["diffusion-index"] });

        Assert.InRange(result.Accuracy.Single(row => row.Method == "diffusion-index").RelativeRmsfe.Value, 0, 0.35);
    }

    [Fact]
    public void A_users_method_sees_the_window_and_can_be_combined()
    {
        var own = new CustomMethod("mine", data =>
        {
            Assert.Equal(
                (48, 3, "X5", 48),
                (data.Target.Length, data.Steps, data.Names[^1], data.Predictors[4].Length)
            );
            double latest = data.Target[^1];
            Array.Clear(data.Target);
            return latest;
        });

        BacktestResult result = Backtest.Run(Data, Small with { Methods = ["mean:mine+rw"], CustomMethods = [own] });

        Assert.Equal(Of(result, "rw").Select(row => row.Forecast), Of(result, "mine").Select(row => row.Forecast));
        Assert.Equal(
            Of(result, "rw").Select(row => row.Forecast),
            Of(result, "mean:rw+mine").Select(row => row.Forecast)
        );
    }

    [Fact]
    public void A_users_method_that_throws_is_a_failed_fit()
    {
        BacktestResult result = Backtest.Run(
            Data,
            Small with
            {
                Methods = ["ar"],
                CustomMethods = [new("mine", _ => throw new InvalidOperationException("No luck."))],
            }
        );

        Assert.Equal(result.Accuracy[0].Forecasts, result.Accuracy[1].Failed);
        result.AssertWarns("run-failed").Saying("InvalidOperationException: No luck");
        Assert.Throws<InputException>(() => Backtest.Run(Data, Small with { CustomMethods = [new("a:b", _ => 0)] }));
    }

    [Theory]
    [InlineData("mean", "needs two methods")]
    [InlineData("mean:ar+ar", "needs two methods")]
    [InlineData("mean:ar+laso", "Did you mean 'lasso'?")]
    [InlineData("meen:ar+lasso", "Did you mean 'mean'?")]
    public void A_bad_combination_is_refused(string typed, string message) =>
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => Backtest.Run(Data, Small with { Methods = [typed] })).Message,
            StringComparison.Ordinal
        );

    [SharedFact]
    [Trait("Category", "Slow")]
    public void The_first_auto_beats_the_autoregression_on_six_US_series()
    {
        double[] ratios =
        [
            .. Backtest
                .Run(
                    Panel.Read(Repository.Shared("data/fredmd_2019-10.csv")),
                    new BacktestOptions
                    {
                        Targets = ["CPIAUCSL", "PCEPI", "INDPRO", "UNRATE", "PAYEMS", "RPI"],
                        Horizons = [1, 3, 12],
                        Methods = ["auto-1"],
                        FirstOrigin = "2007-01",
                        LastOrigin = "2018-11",
                    }
                )
                .Accuracy.Where(row => row.Method == "auto-1")
                .Select(row => row.RelativeRmsfe.Value),
        ];

        Assert.Equal(18, ratios.Length);
        Assert.InRange(Math.Exp(ratios.Average(Math.Log)), 0, 0.94);
        Assert.InRange(ratios.Max(), 0, 1.05);
    }

    private static ForecastRow[] Of(BacktestResult result, string method) =>
        [.. result.Forecasts.Where(row => row.Method == method)];
}
