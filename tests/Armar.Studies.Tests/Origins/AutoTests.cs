using Armar.Studies.Backtests;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Origins;

public class AutoTests
{
    private static readonly BacktestOptions Example = new()
    {
        Targets = ["CPIAUCSL"],
        Horizons = [1, 6],
        Methods = ["auto"],
        Window = 72,
        FirstOrigin = "2008-10",
        LastOrigin = "2008-12",
    };

    public static IEnumerable<object[]> CodesAndForms =>
        Enumerable.Range(1, 7).SelectMany(_ => Enum.GetValues<TargetForm>(), object[] (code, form) => [code, form]);

    [Fact]
    public void A_forecast_is_the_same_whichever_other_targets_horizons_and_methods_the_study_has()
    {
        BacktestOptions larger = Example with { Targets = ["all"], Horizons = [1, 3, 6], Methods = ["auto", "lasso"] };

        Assert.Equal(
            Auto(Samples.Example, Example).Select(row => (row.Forecast, row.Selected)),
            Auto(Samples.Example, larger)
                .Where(row => row is { Target: "CPIAUCSL", Horizon: not 3 })
                .Select(row => (row.Forecast, row.Selected))
        );
    }

    [Fact]
    public void Version_one_is_the_first_auto_under_the_old_name()
    {
        BacktestOptions old = Example with { Keys = new Dictionary<string, object> { ["auto-version"] = 1 } };
        double[] first =
        [
            .. Backtest
                .Run(Samples.Example, Example with { Methods = ["auto-1"] })
                .Forecasts.Where(row => row.Method == "auto-1")
                .Select(row => row.Forecast),
        ];

        Assert.Equal(first, Auto(Samples.Example, old).Select(row => row.Forecast));
        Assert.NotEqual(first, Auto(Samples.Example, Example).Select(row => row.Forecast));
    }

    [Theory]
    [MemberData(nameof(CodesAndForms))]
    public void A_series_whose_rate_is_constant_is_forecast_exactly(int code, TargetForm form)
    {
        double Level(int t) =>
            code is 1 or 4 ? 5
            : code is 2 or 3 ? 5 + (0.3 * t)
            : Math.Exp(0.01 * t);
        Panel panel = Samples.Monthly([
            [.. Enumerable.Range(0, 60).Select(Level)],
            .. Samples.Persistent(3, 60),
        ]);
        BacktestOptions options = Small with
        {
            Transforms = new Dictionary<string, int> { ["Y"] = code },
            TargetForm = form,
        };

        Assert.All(Auto(panel, options), row => Assert.Equal(row.Actual, row.Forecast, 1e-9));
    }

    [Theory]
    [InlineData(1, 13, false)]
    [InlineData(1, 13, true)]
    [InlineData(2, 20, false)]
    [InlineData(60, 13, false)]
    public void The_shortest_windows_give_sane_forecasts_with_any_number_of_predictors(
        int series,
        int window,
        bool excluded
    )
    {
        BacktestOptions options = Small with { Window = window, YLags = 1, Exclude = excluded ? ["Y"] : null };

        ForecastRow[] rows = Auto(Samples.Monthly(Samples.Persistent(series, 60)), options);

        Assert.Equal(2 * (59 - window), rows.Length);
        Assert.All(rows, row => Assert.InRange(row.Forecast, -6, 6));
    }

    [Fact]
    public void Forecasts_follow_the_targets_units_and_ignore_the_predictors()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(5, 60));
        Panel rescaled = panel.Changed((name, _, level) => name == "Y" ? 1e-9 * (level + 3) : 1e9 * (level - 7));

        Assert.All(Auto(panel, Small).Zip(Auto(rescaled, Small)), pair =>
            Assert.Equal(pair.First.Forecast, (1e9 * pair.Second.Forecast) - 3, 1e-8)
        );
    }

    [Fact]
    public void The_size_of_a_predictors_outlier_does_not_matter()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(5, 60));
        double[] With(double outlier) =>
            [
                .. Auto(panel.Changed((name, row, level) => (name, row) == ("X1", 50) ? outlier : level), Small)
                    .Select(row => row.Forecast),
            ];

        Assert.Equal(With(100), With(1e6));
    }

    [Fact]
    public void One_leading_series_among_many_is_found_and_version_2_names_it()
    {
        var draws = new Draws(1);
        double[][] noise = [.. Enumerable.Range(0, 40).Select(_ => draws.Noise(180))];
        double[] target = [0, .. noise[6][..^1].Select(value => value + (0.3 * draws.Normal()))];

        BacktestResult result = Backtest.Run(
            Samples.Monthly([target, .. noise]),
            Small with
            {
                Window = 120,
                Horizons = [1],
                Methods = ["auto", "earlier=auto(auto-version=2)"],
            }
        );

        Assert.All(["auto", "earlier"], method =>
            Assert.InRange(result.Accuracy.Single(row => row.Method == method).RelativeRmsfe.Value, 0, 0.55)
        );
        Assert.Equal("X7", result.Selection.MaxBy(row => row.Frequency).Predictor);
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void It_beats_the_autoregression_on_all_of_FRED_MD()
    {
        BacktestOptions options = new()
        {
            Targets = ["all"],
            Horizons = [1, 3, 12],
            Methods = ["auto"],
            FirstOrigin = "2007-01",
            LastOrigin = "2018-12",
            OriginStep = 7,
        };

        double[] ratios =
        [
            .. Backtest
                .Run(Panel.Read(Repository.Shared("data/fredmd_2019-10.csv")), options)
                .Accuracy.Where(row => row.Method == "auto")
                .Select(row => row.RelativeRmsfe.Value),
        ];

        Assert.Equal(3 * 128, ratios.Length);
        Assert.InRange(Math.Exp(ratios.Average(Math.Log)), 0, 0.93);
    }

    private static BacktestOptions Small =>
        new()
        {
            Targets = ["Y"],
            Horizons = [1, 3],
            Methods = ["auto"],
            Window = 40,
        };

    private static ForecastRow[] Auto(Panel panel, BacktestOptions options)
    {
        ForecastRow[] rows = [.. Backtest.Run(panel, options).Forecasts.Where(row => row.Method == "auto")];
        Assert.NotEmpty(rows);
        return rows;
    }
}
