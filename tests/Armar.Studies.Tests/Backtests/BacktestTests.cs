using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Panels;

namespace Armar.Studies.Tests.Backtests;

public class BacktestTests
{
    private static readonly BacktestOptions Small = new()
    {
        Targets = ["Y"],
        Horizons = [1, 3],
        Window = 48,
        YLags = 4,
    };

    [Fact]
    public void A_noise_free_series_is_forecast_exactly_under_the_right_date_at_every_horizon()
    {
        static double Wave(int month) => 5 + Math.Sin(0.4 * month);
        BacktestResult result = Backtest.Run(
            Samples.Monthly([.. Enumerable.Range(0, 90).Select(Wave)]),
            Small with
            {
                Horizons = [.. Enumerable.Range(1, 12)],
                Methods = ["ar"],
            }
        );

        Assert.Equal(Enumerable.Range(1, 12).Sum(horizon => 43 - horizon), result.Forecasts.Count);
        Assert.All(result.Forecasts, row =>
        {
            Assert.Equal(Month(row.Origin) + row.Horizon, Month(row.Date));
            Assert.Equal(Wave(Month(row.Date)), row.Actual);
            Assert.Equal(row.Actual, row.Forecast, 1e-9);
        });
    }

    [Fact]
    public void A_predictor_that_leads_by_the_horizon_is_selected_at_that_horizon()
    {
        var draws = new Draws(1);
        double[] leader = draws.Noise(100);
        BacktestResult result = Backtest.Run(
            Samples.Monthly([0, 0, 0, .. leader[..^3]], draws.Noise(100), leader),
            Small
        );

        Assert.All(
            result.Selection.Where(row => row is { Predictor: "X2", Horizon: 3, Method: not "farm-select" }),
            row => Assert.Equal(1, row.Frequency)
        );
        Assert.InRange(
            result.Accuracy.Single(row => row is { Method: "lasso", Horizon: 3 }).RelativeRmsfe.Value,
            0,
            0.05
        );
        Assert.InRange(
            result.Accuracy.Single(row => row is { Method: "lasso", Horizon: 1 }).RelativeRmsfe.Value,
            0.9,
            1.1
        );
    }

    [Theory]
    [InlineData(1, TargetForm.Average)]
    [InlineData(2, TargetForm.Average)]
    [InlineData(3, TargetForm.Average)]
    [InlineData(4, TargetForm.Average)]
    [InlineData(5, TargetForm.Average)]
    [InlineData(6, TargetForm.Average)]
    [InlineData(7, TargetForm.Average)]
    [InlineData(5, TargetForm.Point)]
    [InlineData(6, TargetForm.Point)]
    public void Outcomes_and_the_random_walk_follow_the_definitions(int code, TargetForm form)
    {
        double[] z = [.. Samples.Persistent(1, 80)[0].Select(value => 50 + value)];
        double s = code is 5 or 6 ? 1200 : 1;
        double F(int t) =>
            code is 4 or 5 or 6 ? Math.Log(z[t])
            : code == 7 ? (z[t] / z[t - 1]) - 1
            : z[t];
        double Y(int t) =>
            code is 1 or 4 ? F(t)
            : code is 3 or 6 ? s * (F(t) - (2 * F(t - 1)) + F(t - 2))
            : s * (F(t) - F(t - 1));

        ForecastRow row = Backtest
            .Run(
                Samples.Monthly(z),
                Small with
                {
                    Transforms = new Dictionary<string, int> { ["y"] = code },
                    TargetForm = form,
                }
            )
            .Forecasts.Single(row => row is { Method: "rw", Horizon: 3, Origin: "2005-01" });

        bool point = form == TargetForm.Point || code is 1 or 4;
        Assert.Equal(
            point ? Y(63) : (s / 3 * (F(63) - F(60))) - (code is 3 or 6 ? s * (F(60) - F(59)) : 0),
            row.Actual,
            1e-9
        );
        Assert.Equal(!point && code is 3 or 6 ? 0 : Y(60), row.Forecast, 1e-9);
    }

    [Fact]
    public void A_predictor_that_is_constant_or_a_differenced_line_sits_out_those_windows_only()
    {
        double[][] series = Samples.Persistent(3, 90);
        double[] flat = [.. series[1].Select((value, t) => t < 60 ? 0.1 : value)],
            line = [.. Enumerable.Range(0, 90).Select(t => 1e6 + (0.1 * t))];
        double[] spike = [.. Enumerable.Range(0, 90).Select(t => t == 20 ? 1.0 : 0)];
        BacktestOptions options = Small with
        {
            Transforms = new Dictionary<string, int> { ["X3"] = 2 },
            FirstOrigin = "2004-02",
        };

        BacktestResult with = Backtest.Run(Samples.Monthly(series[0], series[2], flat, line, spike), options);
        BacktestResult without = Backtest.Run(
            Samples.Monthly(series[0], series[2], flat, line, spike),
            options with
            {
                Exclude = ["X2", "X3"],
            }
        );

        Assert.All(with.Accuracy, row => Assert.Equal(0, row.Failed));
        Assert.Equal(
            without.Forecasts.Where(row => Month(row.Origin) < 60),
            with.Forecasts.Where(row => Month(row.Origin) < 60)
        );
        Assert.NotEqual(without.Forecasts, with.Forecasts);
        with.AssertWarns("left-out-constant", "X2", "X3", "X4");
    }

    [Fact]
    public void A_constant_target_is_forecast_as_that_constant_by_every_method()
    {
        BacktestResult result = Backtest.Run(
            Samples.Monthly([
                [.. Enumerable.Repeat(0.1, 60)],
                .. Samples.Persistent(4, 60),
            ]),
            Small
        );

        Assert.Equal(MethodCatalog.Default.Count, result.Forecasts.DistinctBy(row => row.Method).Count());
        Assert.All(result.Forecasts, row => Assert.Equal(0.1, row.Forecast, 1e-15));
    }

    [Fact]
    public void A_target_is_forecast_alike_alone_and_among_all()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(40, 56));
        Assert.Equal(
            Backtest.Run(panel, Small with { Targets = ["X35"] }).Forecasts,
            Backtest.Run(panel, Small with { Targets = ["all"] }).Forecasts.Where(row => row.Target == "X35")
        );
    }

    [Fact]
    public void An_expanding_window_is_a_rolling_one_that_reaches_the_first_period()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(5, 90));
        BacktestOptions at = Small with { FirstOrigin = "2005-12", LastOrigin = "2005-12" };
        Assert.Equal(
            Backtest.Run(panel, at with { Window = 72 }).Forecasts,
            Backtest.Run(panel, at with { Expanding = true }).Forecasts
        );
    }

    [Fact]
    public void A_filled_value_is_never_scored_and_never_an_origin()
    {
        Panel panel = Samples
            .Monthly(Samples.Persistent(3, 90))
            .Changed((name, row, level) => (name, row) is ("Y", 60) ? double.NaN : level);

        IReadOnlyList<ForecastRow> rows = Backtest.Run(panel, Small).Forecasts;

        Assert.DoesNotContain(rows, row => row.Date == "2005-01" || row.Origin == "2005-01");
        Assert.Contains(rows, row => row.Origin == "2005-02");
        Assert.DoesNotContain(Backtest.Run(panel, Small with { MaxGap = 0 }).Forecasts, row => Month(row.Origin) >= 60);
    }

    [Fact]
    public void Failed_fits_are_counted_with_their_reason()
    {
        Panel huge = Samples
            .Monthly(Samples.Persistent(3, 60))
            .Changed((name, _, level) => name == "Y" ? 1e200 * level : level);

        BacktestResult result = Backtest.Run(huge, Small with { Methods = ["lasso"], Horizons = [1] });

        Assert.Equal(
            (0, 12, null),
            result
                .Accuracy.Where(row => row.Method == "lasso")
                .Select(row => (row.Forecasts, row.Failed, row.Rmsfe))
                .Single()
        );
        Assert.Equal(Severity.Error, result.WarningDetails[0].Severity);
        Assert.Matches("^All \\d+ fits of .*lasso failed: the ", result.AssertWarns("run-failed").Text);
    }

    [Fact]
    public void Selection_by_group_counts_a_forecast_once_and_its_predictors_each()
    {
        using var folder = new ScratchFolder();
        var draws = new Draws(1);
        double[] a = draws.Noise(70),
            b = draws.Noise(70);
        var groups = new Dictionary<string, string> { ["X1"] = "leaders", ["X2"] = "leaders" };

        Backtest
            .Run(Samples.Monthly([0, .. a.Zip(b, (x, z) => x + z).SkipLast(1)], a, b), Small with { Groups = groups })
            .Save(folder.Root);

        Assert.Contains("Y,1,lasso,leaders,1,2", File.ReadLines(folder["selection-groups.csv"]));
        Assert.Contains("Y,1,lasso,X2,leaders,1", File.ReadLines(folder["selection.csv"]));
        Assert.Equal(
            BacktestSummary.Files.Except(["quantiles.csv"]).Order(),
            Directory.GetFiles(folder.Root).Select(Path.GetFileName).Order()
        );
    }

    private static int Month(string date) =>
        (12 * (int.Parse(date[..4], null) - 2000)) + int.Parse(date[5..], null) - 1;
}
