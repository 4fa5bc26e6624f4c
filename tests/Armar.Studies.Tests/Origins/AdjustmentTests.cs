using Armar.Studies.Backtests;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Origins;

/// <summary>Seasonal adjustment and declared outliers.</summary>
public class AdjustmentTests
{
    private static readonly double[] Months = [3, -1, 0, 2, -4, 1, 0, -2, 5, -3, -2, 1];

    private static readonly BacktestOptions Small = new()
    {
        Targets = ["Y"],
        Horizons = [1, 5, 14],
        Methods = ["ar", "ar-full", "diffusion-index", "auto"],
        Window = 60,
        YLags = 2,
    };

    [Theory]
    [MemberData(nameof(AutoTests.CodesAndForms), MemberType = typeof(AutoTests))]
    public void A_noise_free_seasonal_series_is_forecast_exactly(int code, TargetForm form)
    {
        double[] levels = new double[90];
        for (int t = 0; t < levels.Length; t++)
        {
            double f = 2 + (0.01 * Months[t % 12]) + (code is 1 or 4 ? 0 : 0.02 * t);
            levels[t] =
                code == 7 ? (t == 0 ? 1 : levels[t - 1] * f / 2)
                : code >= 4 ? Math.Exp(f)
                : f;
        }

        foreach (int lag in new[] { 0, 2 })
        {
            BacktestOptions options = Coded(code) with
            {
                TargetForm = form,
                Seasonal = true,
                PublicationLags = new Dictionary<string, int> { ["Y"] = lag },
            };
            IReadOnlyList<ForecastRow> rows = Backtest.Run(Samples.Monthly(levels), options).Forecasts;

            Assert.NotEmpty(rows);
            Assert.All(rows, row => Assert.Equal(row.Actual, row.Forecast, 1e-7));
        }
    }

    [Fact]
    public void Auto_adjusts_by_itself_and_the_run_says_which_series_are_seasonal()
    {
        Panel panel = Samples
            .Monthly(Samples.Persistent(3, 150))
            .Changed((name, row, level) => level + (name == "X1" ? 0 : 2 * Months[row % 12]));
        BacktestOptions options = Small with
        {
            Horizons = [1],
            Methods = ["auto", "plain=auto(seasonal=false)", "own=ar(seasonal=true)"],
        };

        BacktestResult result = Backtest.Run(panel, options);

        var errors = result.Accuracy.ToDictionary(row => row.Method, row => row.RelativeRmsfe.Value);
        Assert.True(errors["auto"] < 0.35 && errors["own"] < 0.35 && errors["plain"] > 0.7);
        result.AssertWarns("seasonal", "Y", "X2").Saying("removed for auto, own;");
    }

    [Fact]
    public void Series_with_no_pattern_are_left_as_they_are()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(3, 80));

        Assert.Equal(
            Backtest.Run(panel, Small).Forecasts,
            Backtest.Run(panel, Small with { Seasonal = true }).Forecasts
        );
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    public void Nothing_is_learnt_from_declared_dates_and_earlier_origins_do_not_move(int code)
    {
        Panel panel = Samples
            .Monthly(Samples.Persistent(4, 110))
            .Changed((_, row, level) => 50 + level + Months[row % 12]);
        Panel shocked = panel.Changed((_, row, level) => row is >= 72 and <= 75 ? level * (row - 70) : level);
        BacktestOptions options = Coded(code) with
        {
            Methods = ["ar", "armar-lasso", "auto"],
            Outliers = ["2006-01..2006-04"],
        };

        ForecastRow[] Rows(Panel data, BacktestOptions settings, Func<string, bool> wanted) =>
            [.. Backtest.Run(data, settings).Forecasts.Where(row => wanted(row.Origin))];
        static bool IsLater(string origin) => string.CompareOrdinal(origin, "2006-05") > 0;
        static bool IsEarlier(string origin) => string.CompareOrdinal(origin, "2006-01") < 0;

        double[] Later(Panel data, BacktestOptions settings) =>
            [.. Rows(data, settings, IsLater).Select(row => row.Forecast)];
        Assert.Equal(Later(panel, options), Later(shocked, options));
        Assert.NotEqual(Later(shocked, options), Later(shocked, options with { Outliers = null }));
        Assert.Equal(Rows(shocked, options with { Outliers = null }, IsEarlier), Rows(shocked, options, IsEarlier));
    }

    [Fact]
    public void From_a_declared_date_inflation_is_forecast_to_return_to_its_usual_rate()
    {
        double[] prices = [.. Enumerable.Range(0, 90).Select(t => Math.Exp((0.002 * t) + (t >= 72 ? 0.1 : 0)))];
        BacktestOptions options = Coded(6) with
        {
            Outliers = ["2006-01"],
            FirstOrigin = "2006-01",
            LastOrigin = "2006-01",
        };

        IReadOnlyList<ForecastRow> rows = Backtest.Run(Samples.Monthly(prices), options).Forecasts;

        Assert.Equal(12, rows.Count);
        Assert.All(rows, row => Assert.Equal(-120, row.Forecast, 1e-7));
    }

    [Theory]
    [InlineData("spring", "'spring' is neither a date nor a range of dates, such as 2000-01..2000-03")]
    [InlineData("2004-06..2003-01", "ends before it begins")]
    [InlineData("2001..2003", "more than half of the window of 60 periods that ends in 2004-12")]
    public void Bad_outliers_are_refused(string typed, string message) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() =>
                    Backtest.Run(Samples.Monthly(Samples.Persistent(2, 80)), Small with { Outliers = [typed] })
                )
                .Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void Outliers_outside_the_data_are_reported() =>
        Backtest
            .Run(Samples.Monthly(Samples.Persistent(2, 80)), Small with { Outliers = ["2020-03..2020-09"] })
            .AssertWarns("unused-outliers", "2020-03 to 2020-09");

    private static BacktestOptions Coded(int code) =>
        Small with
        {
            Transforms = new Dictionary<string, int> { ["Y"] = code },
        };
}
