using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Comparisons;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Forecasts;

namespace Armar.Studies.Tests.Backtests;

public class QuantileTests
{
    private static readonly double[] Deciles = [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9];
    private static readonly Panel Data = Samples.Monthly(Samples.Persistent(1, 140));

    private static readonly BacktestOptions Small = new()
    {
        Targets = ["Y"],
        Window = 48,
        YLags = 3,
        Horizons = [1],
        Methods = ["ar", "rw"],
    };

    private static readonly BacktestOptions Real = new()
    {
        Targets = ["INDPRO"],
        Horizons = [1, 3],
        Methods = ["ar"],
        FirstOrigin = "2012-01",
        Level = 80,
        Quantiles = [0.1, 0.9],
    };

    [Fact]
    public void Deciles_are_ranks_of_the_errors_known_at_the_origin()
    {
        BacktestResult result = Backtest.Run(Data, Small with { Intervals = IntervalRule.Plain });

        Assert.Equal(
            Losses(result, "ar").Average(),
            result.Coverage.Single(row => row.Method == "ar").Pinball.Value,
            1e-12
        );
        Assert.Equal(result.Coverage[0].Pinball, result.Table("intervals.csv").First().Number("pinball"));
    }

    [Fact]
    public void The_tests_read_the_pinball_losses()
    {
        BacktestResult result = Backtest.Run(Data, Small with { Intervals = IntervalRule.Plain, Loss = Loss.Pinball });
        (double[] rw, double[] ar) = (Losses(result, "rw"), Losses(result, "ar"));
        double[] gaps = [.. rw.Zip(ar, (first, second) => first - second)];
        double mean = gaps.Average();
        double error = Math.Sqrt(gaps.Sum(gap => (gap - mean) * (gap - mean)) / (gaps.Length - 1) / gaps.Length);

        Assert.Equal(mean / error, result.Tests.Single(row => row is { Test: "dm", Method: "rw" }).Statistic.Value, 9);
        Assert.Equal(1, result.Tests.Single(row => row.Test == "mcs" && row.Method == (mean < 0 ? "rw" : "ar")).PValue);
        Assert.DoesNotContain(result.Tests, row => row.Test == "cw");
    }

    [Fact]
    public void Methods_with_too_few_errors_for_the_pinball_loss_are_named()
    {
        BacktestOptions options = Small with { FirstOrigin = "2011-01", Loss = Loss.Pinball, Quantiles = [0.5] };
        using var folder = new ScratchFolder();

        BacktestResult result = Backtest.Run(Data, options with { Execution = new() { Folder = folder["run"] } });

        Assert.Equal(
            [
                ["rw", "Y", "ar"],
                ["Y"],
            ],
            result.Warned("no-quantiles").Select(one => one.Subjects.ToArray())
        );
        Assert.All(result.Tests, row => Assert.Null(row.PValue));
    }

    [Fact]
    public void A_methods_own_quantiles_win_over_its_errors_and_keep_within_the_limits()
    {
        GivenSpread[] given = [null, new(null, new Distribution([0.1, 0.9], [-4, 4])), new((-7, 7), null)];
        PredictionIntervals[] fromErrors =
        [
            .. new[] { 80, 20, 40, 60 }.Select(level => new PredictionIntervals(level, [level, level, level])),
        ];
        LevelRange[] limits = [new(-50, 100), LevelRange.Any, LevelRange.Any];

        var quantiles = new TrackQuantiles([0, 0, 0], fromErrors, given, limits);

        Assert.Equal([-50, -4, -7], quantiles.At(0.1));
        // (5 + 10 + 12 + 8 + 0 + 8 + 12 + 12 + 8) / 9, and (0.4 + 0.6 + 0.6 + 0.4) × 2 / 9.
        double[] losses = PinballLoss.Of(quantiles.At, [0, 0, 0]);
        Assert.Equal(75.0 / 9, losses[0], 12);
        Assert.Equal(4.0 / 9, losses[1], 12);
        Assert.Equal(double.NaN, losses[2]);
    }

    [Fact]
    public void Quantiles_are_the_ends_of_the_intervals_and_levels_follow_from_the_level_at_the_origin()
    {
        BacktestResult result = Backtest.Run(Samples.Example, Real);
        ForecastRow row = result.Forecasts.Single(one => one is { Horizon: 3, Origin: "2018-01" });
        ResultRow[] rows = [.. result.Table("quantiles.csv").With("origin", "2018-01").With("date", "2018-04")];
        double level = Samples.Example.Series.First(one => one.Name == "INDPRO").Levels[
            Samples.Example.Timeline.Find("2018-01").Value
        ];

        Assert.Equal([row.Lower.Value, row.Upper.Value], rows.With("measure", "forecast").Numbers("value"));
        Assert.Equal(level * Math.Exp(row.Upper.Value / 400), rows.With("measure", "level").Numbers("value").Last(), 9);
        Assert.Empty(result.Warned("no-quantiles"));
    }

    [Fact]
    public void No_level_is_given_from_one_that_was_not_yet_published_or_that_needs_several_forecasts()
    {
        BacktestResult late = Backtest.Run(
            Samples.Example,
            Real with
            {
                PublicationLags = new Dictionary<string, int> { ["INDPRO"] = 1 },
            }
        );
        BacktestResult point = Backtest.Run(Samples.Example, Real with { TargetForm = TargetForm.Point });

        Assert.Empty(late.Table("quantiles.csv").With("measure", "level"));
        Assert.Equal([1], point.Table("quantiles.csv").With("measure", "level").Numbers("horizon").Distinct());
        late.AssertWarns("no-quantiles", "INDPRO");
        point.AssertWarns("no-quantiles", "INDPRO");
    }

    [Fact]
    public void Later_data_changes_no_quantile()
    {
        int cutoff = Samples.Example.Timeline.Find("2017-06").Value;
        Panel changed = Samples.Example.Changed((_, row, level) => row > cutoff ? level * (1 + (row % 3)) : level);
        BacktestOptions options = Real with { LastOrigin = "2017-06", Quantiles = [0.033, 0.5, 0.8] };
        double?[] Quantiles(Panel panel) =>
            [.. Backtest.Run(panel, options).Table("quantiles.csv").Select(row => row.Number("value"))];

        double?[] before = Quantiles(Samples.Example);

        Assert.NotNull(before[^6]);
        Assert.Equal(before, Quantiles(changed));
    }

    [Fact]
    public void A_comparison_of_a_backtests_deciles_gives_its_losses_and_tests()
    {
        using var folder = new ScratchFolder();
        BacktestResult backtest = Backtest.Run(
            Data,
            Small with
            {
                Quantiles = Deciles,
                Loss = Loss.Pinball,
                Execution = new() { Folder = folder["run"] },
            }
        );

        ComparisonResult comparison = Comparison.Run([folder["run"]], new() { Loss = Loss.Pinball });

        Assert.Equal(backtest.Coverage.Select(row => row.Pinball), comparison.Coverage.Select(row => row.Pinball));
        Assert.Equal(backtest.Tests, comparison.Tests);
    }

    /// <summary>By the plain rule one period ahead, from the first origin that has twenty errors.</summary>
    private static double[] Losses(BacktestResult result, string method)
    {
        double[] errors =
        [
            .. result.Forecasts.Where(row => row.Method == method).Select(row => row.Actual - row.Forecast),
        ];
        return [.. Enumerable.Range(20, errors.Length - 20).Select(t => Enumerable.Range(1, 9).Average(k => At(t, k)))];

        double At(int t, int tenths)
        {
            double[] sizes = [0, .. errors[..t].Select(Math.Abs).Order()];
            double quantile = Math.Sign(tenths - 5) * sizes[(int)Math.Ceiling(Math.Abs(tenths - 5) * (t + 1) / 5m)];
            return Math.Max(tenths * (errors[t] - quantile), (tenths - 10) * (errors[t] - quantile)) / 10;
        }
    }
}
