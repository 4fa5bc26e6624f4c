using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins;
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
    private readonly AsOfData _today;
    private readonly Method _method;
    private readonly NowcastWindow[] _windows;
    private readonly Dictionary<(int Window, int Series, Stage), BridgedColumns> _takenBack = [];

    private NewsAnalysis(NowcastDesign design, Snapshot earlier, int target, int date)
    {
        _design = design;
        _earlier = earlier;
        _today = new AsOfData(design, design.Publication.Today);
        _method = design.Methods[design.Lead];
        IReadOnlyList<Method> singles = _method.Combination?.Members ?? [_method];
        _windows = Array.FindAll(_today.Windows(target, date), one =>
            one.Sample.Batch.Methods.Intersect(singles).Any()
        );
    }

    /// <summary>How far a series is taken back.</summary>
    private enum Stage
    {
        /// <summary>Today's values for the periods that the earlier release had, and the usual ones after.</summary>
        Revised,

        /// <summary>The earlier release's values, likewise.</summary>
        Earlier,
    }

    public static StoredNews Of(NowcastDesign design, Snapshot earlier, int target, int date) =>
        design.Methods[design.Lead].Combination is { UsesPastErrors: true }
            ? new StoredNews { Withheld = "its weights rest on past errors" }
            : new NewsAnalysis(design, earlier, target, date).Split(target, date);

    private StoredNews Split(int target, int date)
    {
        double after = Nowcaster.Value(_windows, _method);
        double before = Nowcaster.Value(new AsOfData(_design, _earlier).Windows(target, date), _method);
        if (double.IsNaN(after + before))
            return new StoredNews { Withheld = "one of the two releases gives no nowcast" };

        int[] series = [.. _design.Predictors.Union([target]).Order()];
        double all = Effect(series, Stage.Earlier);
        double tolerance = Rounding * _windows.Max(window => window.Target.Adjusted.Max(Math.Abs));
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
            NowcastWindow[] changed = [.. _windows.Select((_, k) => TakenBack(k, some, stage))];
            return changed.SequenceEqual(_windows) ? 0 : after - Nowcaster.Value(changed, _method);
        }
    }

    private bool IsRevised(int series) =>
        _earlier.Series[series] is { } earlier && earlier.Levels != _design.Publication.Today.Series[series]?.Levels;

    /// <summary>The same window, if none of these series has changed in it.</summary>
    private NowcastWindow TakenBack(int place, int[] series, Stage stage)
    {
        NowcastWindow window = _windows[place];
        BridgedColumns[] predictors =
        [
            .. window.Predictors.Select(now => series.Contains(now.Series) ? TakenBack(place, now, stage) : now),
        ];
        if (!predictors.SequenceEqual(window.Predictors))
            window = window with { Predictors = predictors };

        KnownTarget target = window.Target;
        if (
            !series.Contains(target.Series)
            || Levels(target.Series, stage, target.Last) is not var (levels, unpublished)
        )
        {
            return window;
        }
        double? latest = target.LatestIn(levels, unpublished);
        return latest is null || latest == target.Adjusted[^1] ? window : window with { LatestValue = latest };
    }

    private BridgedColumns TakenBack(int place, BridgedColumns now, Stage stage)
    {
        if (_takenBack.TryGetValue((place, now.Series, stage), out BridgedColumns? found))
            return found;

        NowcastWindow window = _windows[place];
        BridgedSeries series = _design.Series[now.Series];
        BridgeRows rows = _today.Rows(now.Series, window.Target, window.Date);
        OwnWindow? own = Levels(now.Series, stage, rows.Edges[^1]) is var (levels, unpublished)
            ? series.Cut(levels, rows, window.Sample.Seasonal, unpublished)
            : null;
        BridgedColumns? then = BridgedColumns.Of(now.Series, series.Bridge, own, rows);
        return _takenBack[(place, now.Series, stage)] =
            then is null || then.HasValuesOf(now) ? now : now.WithLastRowOf(then);
    }

    /// <summary>A series up to its earlier edge, and how many rows that leaves missing up to some row.</summary>
    private (double[] Levels, int Unpublished)? Levels(int series, Stage stage, int last)
    {
        if (_earlier.Series[series] is not { } earlier)
            return null;
        double[] levels = stage == Stage.Earlier ? earlier.Levels : _design.Publication.Today.Series[series]!.Levels;
        int edge = _design.Series[series].Timeline.LastEndedBy(earlier.Cutoff);
        return (SeriesHistory.Padded(levels[..(edge + 1)], levels.Length), Math.Max(0, last - edge));
    }
}
