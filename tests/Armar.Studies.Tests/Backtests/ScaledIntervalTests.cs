using Armar.Studies.Backtests;
using Armar.Studies.Evaluation;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Backtests;

public class ScaledIntervalTests
{
    private static readonly BacktestOptions Small = new()
    {
        Targets = ["Y"],
        Horizons = [1],
        Methods = ["ar"],
        Window = 48,
        YLags = 2,
    };

    /// <summary>Every third stretch of forty months is six times as volatile.</summary>
    private static readonly Panel Stormy = Samples.Monthly([
        .. new Draws(1).Noise(720).Select((shock, t) => t / 40 % 3 == 2 ? 6 * shock : shock),
    ]);

    [Fact]
    [Trait("Category", "Slow")]
    public void Where_volatility_changes_they_score_better_than_plain_ones_and_keep_their_coverage()
    {
        CoverageRow scaled = Backtest.Run(Stormy, Small).Coverage[0];
        CoverageRow plain = Backtest.Run(Stormy, Small with { Intervals = IntervalRule.Plain }).Coverage[0];

        Assert.InRange(scaled.Score / plain.Score, 0.5, 0.9);
        Assert.InRange(scaled.Crps.Value / plain.Crps.Value, 0.5, 1);
        Assert.InRange(scaled.Coverage, 0.87, 0.93);
    }

    [Fact]
    public void Further_levels_have_their_own_columns_and_rows_and_lie_one_inside_another()
    {
        BacktestResult result = Backtest.Run(Stormy, Small with { FurtherLevels = [68] });

        Assert.Equal(Backtest.Run(Stormy, Small).Forecasts, result.Forecasts);
        Assert.Equal([90, 68], result.Coverage.Select(row => row.Level));
        Assert.InRange(result.Coverage[1].Coverage, 0.64, 0.72);
        Assert.All(result.Table("forecasts.csv").Skip(20), row =>
            Assert.True(row.Number("lower") < row.Number("lower_68") && row.Number("upper_68") < row.Number("upper"))
        );
    }

    [Fact]
    public void The_interval_for_the_level_of_a_differenced_target_never_narrows()
    {
        BacktestOptions options = Small with
        {
            Horizons = [1, 2, 3, 6],
            Transforms = new Dictionary<string, int> { ["Y"] = 2 },
        };

        Assert.True(Narrows(options with { Intervals = IntervalRule.Plain }));
        Assert.False(Narrows(options));

        static bool Narrows(BacktestOptions options) =>
            Backtest
                .Run(Stormy, options)
                .Forecasts.GroupBy(row => row.Origin, row => row.Horizon * (row.Upper - row.Lower))
                .Any(widths => widths.Zip(widths.Skip(1)).Any(pair => pair.Second < pair.First - 1e-9));
    }

    [Fact]
    public void No_bound_at_any_level_and_no_pick_uses_what_was_published_after_its_origin()
    {
        const int LastRow = 110;
        BacktestOptions options = Small with
        {
            Horizons = [1, 5],
            Methods = ["best:ar+ses", "weighted:ar+ses"],
            FurtherLevels = [68],
            LastOrigin = Stormy.Timeline.Label(LastRow),
            Transforms = new Dictionary<string, int> { ["Y"] = 2 },
            PublicationLags = new Dictionary<string, int> { ["Y"] = 2 },
        };

        double?[] real = Bounds(Stormy);

        Assert.NotNull(real[^1]);
        Assert.Equal(real, Bounds(Stormy.Changed((_, row, level) => row > LastRow - 2 ? 50 * level : level)));
        Assert.NotEqual(real, Bounds(Stormy.Changed((_, row, level) => row == LastRow - 2 ? 50 * level : level)));

        double?[] Bounds(Panel panel) => [.. Backtest.Run(panel, options).Table("forecasts.csv").SelectMany(Figures)];

        static double?[] Figures(ResultRow row) =>
            [row.Number("forecast"), row.Number("upper"), row.Number("lower_68")];
    }

    [Fact]
    public void A_short_error_window_serves_under_a_publication_lag() =>
        Assert.NotEmpty(
            Backtest
                .Run(
                    Stormy,
                    Small with
                    {
                        ErrorWindow = 20,
                        PublicationLags = new Dictionary<string, int> { ["Y"] = 1 },
                    }
                )
                .Coverage
        );

    [Fact]
    public void Intervals_that_are_withheld_get_their_reason()
    {
        BacktestResult result = Backtest.Run(Stormy, Small with { ErrorWindow = 20, Horizons = [8] });

        Assert.Empty(result.Coverage);
        result.AssertWarns("no-intervals", "Y").Saying("20 past errors at h = 8, and needs 24. Raise --error-window.");
    }
}
