using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// Splits the change in a nowcast since an earlier release. Today's model is held fixed, and one series at a time is
/// taken back in the row that it nowcasts from: first its new values, and then its revisions. With every series taken
/// back, what still differs from the earlier nowcast is due to refitting.
/// </summary>
internal sealed class NewsAnalysis
{
    /// <summary>Parts that miss their sum by more than this share of the nowcast's size are not additive.</summary>
    private const double Rounding = 1e-9;

    private readonly NowcastDesign _design;
    private readonly Snapshot _earlier;
    private readonly OriginData _today;
    private readonly int _date;
    private readonly Method _method;
    private readonly SampleWindow[] _windows;
    private readonly Dictionary<(int Window, int Series, Stage), BridgedColumns> _takenBack = [];

    private NewsAnalysis(NowcastDesign design, Snapshot earlier, int target, int date)
    {
        _design = design;
        _earlier = earlier;
        _date = date;
        _today = new OriginData(design, new MonthOrigin(design, design.Publication.Today));
        _method = design.Methods[design.Lead];
        _windows = WindowsOf(_today, target);
    }

    /// <summary>How far a series is taken back.</summary>
    private enum Stage
    {
        /// <summary>Today's values for the periods that the earlier release had, and the usual ones after.</summary>
        Revised,

        /// <summary>The earlier release's values, likewise.</summary>
        Earlier,
    }

    private IReadOnlyList<Method> Singles => _method.Combination?.Members ?? [_method];

    public static StoredNews Of(NowcastDesign design, Snapshot earlier, int target, int date) =>
        design.Methods[design.Lead].Combination is { UsesPastErrors: true }
            ? new StoredNews { Withheld = "its weights rest on past errors" }
            : new NewsAnalysis(design, earlier, target, date).Split(target);

    private StoredNews Split(int target)
    {
        var then = new OriginData(_design, new MonthOrigin(_design, _earlier));
        double after = Nowcast(_windows, _today.Origin);
        double before = Nowcast(WindowsOf(then, target), then.Origin);
        if (double.IsNaN(after + before))
            return new StoredNews { Withheld = "one of the two releases gives no nowcast" };

        int[] series = [.. _design.Predictors.Union([target]).Order()];
        double all = Effect(series, Stage.Earlier);
        double tolerance = Rounding * _windows.Max(window => window.Target.Regressor.Max(Math.Abs));
        var notLinear = new StoredNews { Withheld = "it is not linear in the latest values" };

        // Three more fits show most methods that are not linear, before there is one for every series.
        double halves = series.Chunk((series.Length + 1) / 2).Sum(half => Effect(half, Stage.Earlier));
        if (!(Math.Abs(halves - all) <= tolerance))
            return notLinear;

        var news = new StoredNews
        {
            Before = before,
            After = after,
            Refitting = after - all - before,
        };
        news.Impacts.AddRange(series.Select(Impact).Where(impact => impact.NewValues != 0 || impact.Revisions != 0));
        return Math.Abs(news.Impacts.Sum(one => one.NewValues + one.Revisions) - all) <= tolerance ? news : notLinear;

        StoredImpact Impact(int j)
        {
            double newValues = Effect([j], Stage.Revised);
            double both = IsRevised(j) ? Effect([j], Stage.Earlier) : newValues;
            return new StoredImpact
            {
                Series = j,
                NewValues = newValues,
                Revisions = both - newValues,
            };
        }

        double Effect(int[] some, Stage stage)
        {
            SampleWindow[] changed = [.. _windows.Select((_, k) => TakenBack(k, some, stage))];
            return changed.SequenceEqual(_windows) ? 0 : after - Nowcast(changed, _today.Origin);
        }
    }

    /// <summary>A window for each sample that the method draws on, unless the target leaves it too short.</summary>
    private SampleWindow[] WindowsOf(OriginData data, int target) =>
        [
            .. from sample in _design.Samples
            where sample.Batch.Methods.Intersect(Singles).Any()
            let window = TargetWindow.Cut(_design, data.Origin, target, sample)
            where window?.CanForecast(_date) == true
            let predictors = data.Window(window, _date).Bridged
            select new SampleWindow(
                window,
                [.. predictors.Where(one => one.Series != target && !sample.Excluded.Contains(one.Series))]
            ),
        ];

    /// <summary>NaN if the method fails.</summary>
    private double Nowcast(SampleWindow[] windows, Origin origin)
    {
        Dictionary<Method, MethodForecast> made = [];
        foreach (SampleWindow window in windows)
        {
            PosedProblem posed = window.Pose(_date, origin);
            foreach (Method single in window.Target.Sample.Batch.Methods.Intersect(Singles))
                made[single] = posed.Solve(single);
        }
        if (!Singles.All(made.ContainsKey))
            return double.NaN;
        Pooling pooling = _method.Combination?.Pooling ?? Pooling.Best;
        MethodForecast nowcast = Combination.Pool(pooling, [.. Singles.Select(single => made[single])]);
        return nowcast.Failure is null ? nowcast.Value : double.NaN;
    }

    private bool IsRevised(int series) =>
        _earlier.Series[series] is { } earlier && earlier.Levels != _design.Publication.Today.Series[series]?.Levels;

    /// <summary>The same window, if none of these series has changed in it.</summary>
    private SampleWindow TakenBack(int place, int[] series, Stage stage)
    {
        SampleWindow window = _windows[place];
        BridgedColumns[] predictors =
        [
            .. window.Predictors.Select(now => series.Contains(now.Series) ? TakenBack(place, now, stage) : now),
        ];
        if (!predictors.SequenceEqual(window.Predictors))
            window = window with { Predictors = predictors };

        TargetWindow target = window.Target;
        if (
            !series.Contains(target.Series) || Levels(target.Series, stage, target.Row) is not var (levels, unpublished)
        )
        {
            return window;
        }
        double? latest = target.LatestIn(levels, unpublished);
        return latest is null || latest == target.Regressor[^1] ? window : window with { LatestValue = latest };
    }

    private BridgedColumns TakenBack(int place, BridgedColumns now, Stage stage)
    {
        if (_takenBack.TryGetValue((place, now.Series, stage), out BridgedColumns? found))
            return found;

        SampleWindow window = _windows[place];
        StudySeries series = _design.Series[now.Series];
        BridgeRows rows = _today.Rows(now.Series, window.Target, _date);
        NativeWindow? native = Levels(now.Series, stage, rows.Edges[^1]) is var (levels, unpublished)
            ? series.Cut(
                series.At(_today.Origin[now.Series]! with { Levels = levels }),
                rows,
                window.Target.Sample.Adjustment,
                _design.MaxGap,
                unpublished
            )
            : null;
        BridgedColumns? then = BridgedColumns.Of(now.Series, series.Bridge, native, rows);
        return _takenBack[(place, now.Series, stage)] =
            then is null || then.HasValuesOf(now) ? now : now.WithLastRowOf(then);
    }

    /// <summary>A series up to its earlier edge, and how many rows that leaves missing up to some row.</summary>
    private (Observations Levels, int Unpublished)? Levels(int series, Stage stage, int last)
    {
        if (_earlier.Series[series] is not { } earlier)
            return null;
        Observations levels =
            stage == Stage.Earlier ? earlier.Levels : _design.Publication.Today.Series[series]!.Levels;
        return (levels.UpTo(earlier.Last), Math.Max(0, last - earlier.Last));
    }

    /// <summary>All that one sample's methods know, in a form whose last row can be changed.</summary>
    private sealed record SampleWindow(TargetWindow Target, BridgedColumns[] Predictors)
    {
        /// <summary>If set, it takes the place of the target's latest value among the regressors.</summary>
        public double? LatestValue { get; init; }

        /// <summary>A copy with other predictors keeps it, and so keeps the fit.</summary>
        private Lazy<RaggedEdge?> Edge { get; } = new(() => BridgedColumns.Edge(Predictors, SeriesOf(Predictors)));

        public PosedProblem Pose(int date, Origin origin)
        {
            PredictorWindow window = BridgedColumns.Window(Predictors, Target.Length, new GramRoom());
            int[] series = SeriesOf(Predictors);
            var predictors = new TargetPredictors(window, series, new KnownPanel(() => window), null);
            ForecastProblem problem = Target.Pose(predictors, date, origin, LatestValue);
            problem.Edge = () =>
                Edge.Value?.WithMonths(column => Predictors.First(one => one.Series == series[column]).Months());
            return new PosedProblem(problem, Target, date, series);
        }

        private static int[] SeriesOf(BridgedColumns[] predictors) =>
            [.. predictors.SelectMany(one => one.Values, (one, _) => one.Series)];
    }
}
