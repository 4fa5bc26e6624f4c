using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Forecasts;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Forecasts;

/// <summary>Y follows X1 of a month before, with a coefficient of 0.8. X2 and X3 are noise.</summary>
public sealed class ChangeTests : IDisposable
{
    private const int Earlier = 150;
    private static readonly string[] EveryKind = ["auto", "bvar", "ar", "lasso", "mean:ar+bvar", "weighted:ar+bvar"];
    private static readonly double[][] Levels = Simulate();

    private readonly ScratchFolder _folder = new();
    private int _runs;

    private static ForecastOptions Usual { get; } =
        new()
        {
            Targets = ["Y"],
            Horizons = [1, 2, 3],
            Methods = ["bvar"],
            Window = 60,
            ErrorWindow = 2,
            YLags = 2,

            // The prior is loose, so that the VAR finds the true coefficient.
            Keys = new Dictionary<string, object>
            {
                ["lags"] = 2,
                ["draws"] = 100,
                ["tightness"] = 100,
            },
        };

    [Fact]
    public void Two_identical_rounds_give_zeros()
    {
        ResultRow[] rows = Changes(Data(Earlier), Data(Earlier), Usual with { Methods = EveryKind });

        Assert.Equal(EveryKind.Length * 3 * 4, rows.Length);
        Assert.All(rows, row => Assert.Equal(0, row.Number("change")));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void Appended_rows_give_no_revisions_and_the_figures_are_those_of_the_two_rounds(int code)
    {
        ForecastOptions options = Usual with
        {
            Methods = EveryKind,
            Transforms = new Dictionary<string, int> { ["Y"] = code },
        };
        string earlier = Run(Data(Earlier), options, out ForecastResult before);

        ForecastResult now = Forecast.Run(Data(Earlier + 1), options with { Since = earlier });

        ResultRow[] rows = Checked(now);
        string measure = code == 5 ? "year_on_year" : "level";
        Assert.Equal(["2012-08", "2012-09"], rows.Select(row => row.Text("date")).Distinct());
        Assert.Equal(["new-values", "refitting"], Moving(rows));
        Assert.All(rows, row =>
        {
            Assert.Equal(measure, row.Text("measure"));
            Assert.Equal((Quoted(before, row), Quoted(now, row)), (row.Number("before"), row.Number("now")));
        });
        Assert.Equal(0, Sum(rows.With("method", "lasso"), "refitting"), 1e-10);
        Assert.Contains("2012-07", now.Conclusion[0], StringComparison.Ordinal);

        double? Quoted(ForecastResult round, ResultRow change) =>
            round
                .Table("forecasts.csv")
                .With("date", change.Text("date"))
                .With("method", change.Text("method"))
                .Single()
                .Number(measure);
    }

    [Fact]
    public void A_revision_alone_gives_no_new_values_and_is_put_down_to_its_series()
    {
        Panel revised = Moved(Data(Earlier), "X1", Earlier - 1, by: 1);

        ResultRow[] rows = Changes(Data(Earlier), revised, Usual with { Methods = EveryKind });

        Assert.Equal(["revisions", "refitting"], Moving(rows));
        ResultRow[] next = [.. rows.With("date", "2012-07")];
        Assert.Equal("X1", Assert.Single(next.With("method", "auto").With("part", "revisions")).Text("series"));
        Assert.InRange(Sum(next.With("method", "bvar"), "revisions"), 0.7, 0.9);
        Assert.InRange(Sum(next.With("method", "bvar"), "refitting"), -0.02, 0.02);
        Assert.Equal("", Assert.Single(next.With("method", "lasso").With("part", "revisions")).Text("series"));
        Assert.Equal(0, Sum(next.With("method", "ar"), "revisions"));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void A_leaders_surprise_moves_the_forecast_by_its_coefficient(int lateBy)
    {
        // The leader may have lacked its latest value in the earlier round.
        Panel earlier = Moved(Data(Earlier), "X1", Earlier - lateBy, by: double.NaN);
        Panel now = Data(Earlier + 1 - lateBy);
        string date = now.Timeline.Label(now.Length);
        double Effect(double by, string series) =>
            Sum(
                Changes(earlier, Moved(now, "X1", now.Length - 1, by), Usual).With("date", date).With("series", series),
                "new-values"
            );

        Assert.InRange(Effect(0.5, "X1") - Effect(-0.5, "X1"), 0.7, 0.9);
        Assert.Equal(Effect(0.5, "X2"), Effect(-0.5, "X2"), 1e-9);
    }

    [Fact]
    public void An_outlier_counts_only_as_far_as_the_method_heeds_it()
    {
        ResultRow[] rows = [.. Changes(Data(Earlier), Moved(Data(Earlier + 1), "X1", Earlier, by: 100), Usual)];

        Assert.InRange(Sum(rows.With("date", "2012-08").With("series", "X1"), "new-values"), 1.5, 3.5);
    }

    [Fact]
    public void Only_an_assumption_that_has_changed_gives_assumptions()
    {
        string earlier = Run(Data(Earlier), Usual with { Assume = ["X1=100", "X2=+1"] }, out _);
        ResultRow[] Under(int rows, params string[] assume) =>
            [
                .. Checked(Forecast.Run(Data(rows), Usual with { Assume = assume, Since = earlier }))
                    .With("scenario", "assumed"),
            ];

        ResultRow[] changed = Under(Earlier, "X1=101", "X2=+1");

        Assert.Equal(["new-values", "refitting"], Moving(Under(Earlier + 1, "X1=100", "X2=+1")));
        ResultRow moved = Assert.Single(changed.With("date", "2012-08"), row =>
            Math.Abs(row.Number("change").Value) > 1e-9
        );
        Assert.Equal(("assumptions", "X1"), (moved.Text("part"), moved.Text("series")));
        Assert.InRange(moved.Number("change").Value, 0.7, 0.9);
    }

    [Theory]
    [InlineData("X2=+5", false)]
    [InlineData("X2=+1", true)]
    public void The_answer_opens_with_the_baseline_unless_the_assumptions_have_changed(string assumed, bool isChanged)
    {
        string earlier = Run(Data(Earlier), Usual with { Assume = ["X2=+5"] }, out _);

        ForecastResult now = Forecast.Run(Data(Earlier + 1), Usual with { Assume = [assumed], Since = earlier });

        Assert.Equal(
            [isChanged, !isChanged],
            now.Conclusion.Take(2).Select(text => text.Contains("under the assumptions", StringComparison.Ordinal))
        );
    }

    [Fact]
    public void A_new_scenario_is_compared_with_the_earlier_baseline()
    {
        string earlier = Run(Data(Earlier), Usual, out _);

        ResultRow[] rows = Checked(Forecast.Run(Data(Earlier), Usual with { Assume = ["X1=+1"], Since = earlier }));

        Assert.Empty(Moving(rows.With("scenario", "baseline")));
        Assert.InRange(Sum(rows.With("scenario", "assumed").With("date", "2012-08"), "assumptions"), 0.7, 0.9);
    }

    [Fact]
    public void A_changed_plan_of_a_series_that_is_known_ahead_is_an_assumption()
    {
        Panel planned = Data(Earlier + 3)
            .Changed((name, row, level) => name != "X1" && row >= Earlier ? double.NaN : level);
        ForecastOptions options = Usual with { Known = ["X1"], Methods = ["bvar", "lasso"] };

        ResultRow[] rows = Changes(planned, Moved(planned, "X1", Earlier, by: 1), options);

        Assert.Equal(["assumptions"], Moving(rows));
        Assert.InRange(Sum(rows.With("series", "X1").With("date", "2012-08"), "assumptions"), 0.7, 0.9);
    }

    [Fact]
    public void Other_series_and_settings_are_named_and_counted_as_refitting()
    {
        Panel Of(params int[] series) =>
            Panel.Create(
                Frequency.Monthly,
                new DateTime(2000, 1, 1),
                [.. series.Select(j => j == 0 ? "Y" : $"X{j}")],
                [.. series.Select(j => Levels[j][..Earlier])]
            );
        ForecastOptions options = Usual with { Methods = ["bvar", "lasso"] };
        string earlier = Run(Of(0, 2, 3), options, out _);

        ForecastResult now = Forecast.Run(Of(1, 0, 2), options with { Window = 70, Since = earlier });

        Assert.Equal(["refitting"], Moving(Checked(now)));
        now.AssertWarns("rounds-differ", "window", "X1 (added)", "X3 (dropped)");
    }

    [Fact]
    public void Rounds_that_share_no_date_still_give_the_earlier_ones_errors()
    {
        string earlier = Run(Data(Earlier), Usual, out ForecastResult before);

        ForecastResult now = Forecast.Run(Data(Earlier + 3), Usual with { Since = earlier });

        Assert.Empty(now.Table("changes.csv"));
        now.AssertWarns("no-news", "Y", "bvar");
        Assert.All([Levels[0][Earlier + 2], before.Forecasts[^1].Level], figure =>
            Assert.Contains(Figures.Significant(figure), now.Conclusion[0], StringComparison.Ordinal)
        );
    }

    [Fact]
    public void A_run_that_cannot_be_compared_is_refused_with_its_cause()
    {
        string earlier = Run(Data(Earlier), Usual, out _);
        var execution = new ExecutionOptions { Folder = _folder["backtest"] };
        Backtest.Run(
            Data(80),
            new BacktestOptions
            {
                Targets = ["Y"],
                Methods = ["ar"],
                Execution = execution,
            }
        );
        Panel quarterly = Panel.Create(Frequency.Quarterly, new DateTime(2000, 1, 1), ["Y"], [Levels[0]]);
        void Refused(string cause, Panel panel, ForecastOptions options) =>
            Assert.Contains(
                cause,
                Assert.Throws<InputException>(() => Forecast.Run(panel, options)).Message,
                StringComparison.Ordinal
            );
        ForecastOptions since = Usual with { Since = earlier };

        Refused("is not a folder", Data(Earlier), Usual with { Since = _folder["absent"] });
        Refused("of the kind backtest", Data(Earlier), Usual with { Since = execution.Folder });
        Refused("none of this round's targets", Data(Earlier), since with { Targets = ["X1"] });
        Refused("none of this round's methods", Data(Earlier), since with { Methods = ["ar"] });
        Refused("has monthly forecasts", quarterly, since);
        Refused("later than this round's", Data(Earlier - 1), since);
    }

    [Theory]
    [InlineData(4, true)]
    [InlineData(5, false)]
    public void A_new_unit_is_named_where_levels_are_compared(int code, bool isNamed)
    {
        ForecastOptions options = Usual with { Transforms = new Dictionary<string, int> { ["Y"] = code } };
        Panel rebased = Data(Earlier + 1).Changed((name, _, level) => name == "Y" ? level / 10 : level);

        ForecastResult now = Forecast.Run(rebased, options with { Since = Run(Data(Earlier), options, out _) });

        Assert.Equal(isNamed, now.Warnings.Any(text => text.Contains("Y (times 0.100)", StringComparison.Ordinal)));
    }

    [Fact]
    public void Rounds_whose_horizons_miss_each_other_are_told_which_would_meet()
    {
        ForecastOptions options = Usual with { Horizons = [1, 3] };

        ForecastResult now = Forecast.Run(
            Data(Earlier + 1),
            options with
            {
                Since = Run(Data(Earlier), options, out _),
            }
        );

        Assert.Contains(now.Warnings, text => text.Contains("--horizons 1-3", StringComparison.Ordinal));
    }

    [Fact]
    public void A_series_whose_part_rounds_to_zero_is_not_said_to_have_moved_a_forecast()
    {
        ForecastOptions options = Usual with { Transforms = new Dictionary<string, int> { ["Y"] = 5 } };
        Panel revised = Moved(Data(Earlier), "X2", Earlier - 1, by: 1e-6);

        ForecastResult now = Forecast.Run(revised, options with { Since = Run(Data(Earlier), options, out _) });

        Assert.Contains("0.00 from revisions", now.Conclusion[0], StringComparison.Ordinal);
        Assert.DoesNotContain("moved most", now.Conclusion[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Of_many_targets_the_small_shares_are_summed_and_the_parts_stay_the_same()
    {
        double[][] levels = Samples.Persistent(13, Earlier + 1);
        Panel before = Samples.Monthly(Array.ConvertAll(levels, one => one[..Earlier]));
        Panel now = Samples.Monthly(levels);
        ForecastOptions all = Usual with { Targets = ["all"], Horizons = [1, 2] };

        ResultRow[] alone = Changes(before, now, all with { Targets = ["Y"] });
        ForecastResult many = Forecast.Run(now, all with { Since = Run(before, all, out _) });

        ResultRow[] rows = [.. many.Table("changes.csv").With("target", "Y")];
        IEnumerable<string> largest = alone
            .With("part", "new-values")
            .OrderByDescending(row => Math.Abs(row.Number("change").Value))
            .Select(row => row.Text("series"));
        Assert.Equal(13, largest.Count());
        Assert.Equal([.. largest.Take(5), ""], rows.With("part", "new-values").Select(row => row.Text("series") ?? ""));
        Assert.Equal(Sum(alone, "new-values"), Sum(rows, "new-values"), 1e-12);
    }

    public void Dispose() => _folder.Dispose();

    private static double[][] Simulate()
    {
        var draws = new Draws(3);
        double[][] series = [.. Enumerable.Range(0, 4).Select(_ => draws.Noise(Earlier + 3))];
        for (int t = 1; t < series[0].Length; t++)
            series[0][t] = (0.8 * series[1][t - 1]) + (0.2 * series[0][t]);
        return Array.ConvertAll(series, values => Array.ConvertAll(values, value => 100 + value));
    }

    private static Panel Data(int rows) => Samples.Monthly(Array.ConvertAll(Levels, levels => levels[..rows]));

    private static Panel Moved(Panel panel, string series, int at, double by) =>
        panel.Changed((name, row, level) => name == series && row == at ? level + by : level);

    private static double Sum(IEnumerable<ResultRow> rows, string part) =>
        rows.With("part", part).Numbers("change").Sum();

    /// <summary>The parts that are not zero. Refitting is the rest, so it may hold a rounding error.</summary>
    private static string[] Moving(IEnumerable<ResultRow> rows) =>
        [
            .. rows.Where(row => Math.Abs(row.Number("change").Value) > (row.Text("part") == "refitting" ? 1e-10 : 0))
                .Select(row => row.Text("part"))
                .Distinct()
                .OrderBy(part => part == "refitting"),
        ];

    /// <summary>The rows of changes.csv, once it is asserted that each forecast's add up.</summary>
    private static ResultRow[] Checked(ForecastResult result)
    {
        ResultRow[] rows = [.. result.Table("changes.csv")];
        Assert.NotEmpty(rows);
        Assert.Empty(result.Warned("no-news"));
        Assert.All(rows.GroupBy(row => (row.Text("date"), row.Text("method"), row.Text(row.Columns[^1]))), alike =>
            Assert.Equal(alike.Numbers("now")[0] - alike.Numbers("before")[0], alike.Numbers("change").Sum(), 1e-14)
        );
        return rows;
    }

    private string Run(Panel panel, ForecastOptions options, out ForecastResult result)
    {
        string folder = _folder[$"round-{++_runs}"];
        result = Forecast.Run(panel, options with { Execution = new ExecutionOptions { Folder = folder } });
        return folder;
    }

    private ResultRow[] Changes(Panel earlier, Panel now, ForecastOptions options) =>
        Checked(Forecast.Run(now, options with { Since = Run(earlier, options, out _) }));
}
