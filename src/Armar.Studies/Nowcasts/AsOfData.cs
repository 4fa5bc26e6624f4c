using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// The windows of one snapshot, which its targets, dates and methods share. Data reaches a method only through them,
/// and they end at each series' cutoff. Not thread-safe.
/// </summary>
internal sealed class AsOfData(NowcastDesign design, Snapshot known)
{
    private readonly int _earliest = WindowStart.Of(design.Panel, known, design.Leading);
    private readonly Dictionary<(Timeline, DateTime, int First, int Last, int Date), BridgeRows> _rows = [];
    private readonly Dictionary<(int Series, int First, int Last, bool Seasonal), OwnWindow?> _windows = [];
    private readonly Dictionary<(int Series, BridgeRows, bool Seasonal), BridgedColumns?> _columns = [];
    private readonly SortedSet<(Treatment Treatment, int Series)> _treatments = [];

    /// <summary>What was done to the series in the windows that were asked for.</summary>
    public StoredWindow Treatments =>
        new()
        {
            Filled = { Treated(Treatment.Filled) },
            Incomplete = { Treated(Treatment.Incomplete) },
            Constant = { Treated(Treatment.Constant) },
        };

    /// <summary>Null if the target is already published for that date, or has too short a window.</summary>
    public KnownTarget? Target(int target, int date, NowcastSample sample) =>
        known.Series[target] is { } series
        && KnownTarget.Cut(design, target, series, sample, _earliest) is { } window
        && window.CanNowcast(date)
            ? window
            : null;

    /// <summary>A window for each sample that has methods, but for one that the target leaves too short.</summary>
    public NowcastWindow[] Windows(int target, int date) =>
        [
            .. from sample in design.Samples
            where sample.Batch.Methods.Count > 0
            let own = Target(target, date, sample)
            where own is not null
            select Window(sample, own, date),
        ];

    /// <summary>Where the rows of a window fall among those of a predictor that is known.</summary>
    public BridgeRows Rows(int series, KnownTarget target, int date)
    {
        Timeline own = design.Series[series].Timeline;
        DateTime cutoff = known.Series[series]!.Cutoff;
        var key = (own, cutoff, target.First, target.Last, date);
        if (!_rows.TryGetValue(key, out BridgeRows? rows))
            _rows[key] = rows = BridgeRows.Of(own, design.Timeline, (date - target.Last + target.First, date), Edge);
        return rows;

        // What came after a period says little of it, and would push its own values out of their columns.
        int Edge(int period)
        {
            DateTime then = Months.Shifted(cutoff, (period - date) * Months.PerRow(design.Timeline));
            DateTime end = Months.Start(Months.LastOf(design.Timeline, period) + 1);
            return own.LastEndedBy(then < end ? then : end);
        }
    }

    private NowcastWindow Window(NowcastSample sample, KnownTarget target, int date)
    {
        if (target.IsFilled)
            _treatments.Add((Treatment.Filled, target.Series));
        IEnumerable<BridgedColumns?> predictors =
            from j in design.Predictors.Except(sample.Excluded)
            where j != target.Series
            select Usable(j, known.Series[j] is null ? null : Columns(j, Rows(j, target, date), sample.Seasonal));
        string name = design.Series[target.Series].Name;
        string randomKey = $"{name}|{Months.LastOf(design.Timeline, date)}|{known.Month}";
        var label = new ProblemLabel(name, design.Timeline, target.Last, randomKey);
        return new NowcastWindow(sample, target, date, [.. predictors.OfType<BridgedColumns>()], label);
    }

    private BridgedColumns? Columns(int j, BridgeRows rows, bool seasonal)
    {
        if (_columns.TryGetValue((j, rows, seasonal), out BridgedColumns? columns))
            return columns;

        // Several dates read the same stretch of a series, and so share its filter.
        var stretch = (j, rows.First, rows.Edges[^1], seasonal);
        if (!_windows.TryGetValue(stretch, out OwnWindow? window))
            _windows[stretch] = window = design.Series[j].Cut(known.Series[j]!.Levels, rows, seasonal);
        return _columns[(j, rows, seasonal)] = BridgedColumns.Of(j, design.Series[j].Bridge, window, rows);
    }

    private BridgedColumns? Usable(int series, BridgedColumns? columns)
    {
        if (columns is null or { IsConstant: true })
        {
            _treatments.Add((columns is null ? Treatment.Incomplete : Treatment.Constant, series));
            return null;
        }

        if (columns.IsFilled)
            _treatments.Add((Treatment.Filled, series));
        return columns;
    }

    private IEnumerable<int> Treated(Treatment treatment) =>
        _treatments.Where(one => one.Treatment == treatment).Select(one => one.Series);
}
