using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>
/// A series on its own dates, with its code settled, its releases, and its bridge to the target's dates.
/// </summary>
internal sealed class BridgedSeries
{
    /// <summary>Exchanges close for up to seven business days.</summary>
    private const int LongestHoliday = 7;

    private readonly Dictionary<double[], CodedSeries> _releases = [];
    private readonly int _maxGap;

    /// <param name="table">The study's settings, for its gaps and outliers.</param>
    /// <param name="history">The series' dates and levels.</param>
    /// <param name="bridge">How it reaches the target's dates.</param>
    /// <param name="code">Its transform, and where that came from.</param>
    public BridgedSeries(SettingTable table, SeriesHistory history, Bridge bridge, (int Code, CodeSource Source) code)
    {
        History = history;
        Bridge = bridge;
        Latest = new CodedSeries(new Series(bridge.Name, history.Levels, null), new Transform(code.Code), code.Source);
        _releases[history.Levels] = Latest;
        foreach (Vintage vintage in history.Vintages)
            _releases[vintage.Levels] = With(vintage.Levels);
        Outliers = new DeclaredOutliers(table.Fresh(), Timeline);
        _maxGap = table.Fresh().Read(DesignKeys.MaxGap);
        if (_maxGap > 0 && Timeline.Frequency is Frequency.Daily or Frequency.BusinessDaily)
            _maxGap = Math.Max(_maxGap, LongestHoliday);
    }

    public Bridge Bridge { get; }

    public SeriesHistory History { get; }

    public Timeline Timeline => History.Timeline;

    /// <summary>As last published.</summary>
    public CodedSeries Latest { get; }

    public string Name => Bridge.Name;

    public DeclaredOutliers Outliers { get; }

    /// <summary>The same series with other levels, such as those of one of its releases.</summary>
    public CodedSeries With(double[] levels) =>
        _releases.GetValueOrDefault(levels) ?? new(new Series(Name, levels, null), Latest.Transform, Latest.Source);

    /// <summary>Null if the series is incomplete in a way that cannot be filled.</summary>
    /// <param name="levels">Those of one of its releases.</param>
    /// <param name="rows">What the window reads.</param>
    /// <param name="seasonal">Whether a seasonal pattern is removed.</param>
    /// <param name="unpublished">How many further values at its end may be missing.</param>
    public OwnWindow? Cut(double[] levels, BridgeRows rows, bool seasonal, int unpublished = 0)
    {
        CodedSeries known = With(levels);
        Transform transform = known.Transform;
        int first = Math.Max(rows.First, known.FirstObserved + transform.Reach);
        int last = rows.Edges[^1];
        if (known.FirstObserved < 0 || first > last)
            return null;
        if (last >= known.Levels.Length)
            known = With(SeriesHistory.Padded(known.Levels, last + 1));
        if (SeriesWindow.Cut(known, first, last, _maxGap + unpublished) is not { } window)
            return null;

        int season = seasonal ? FrequencyDefaults.Season(Timeline) : 1;
        return new OwnWindow(window, new AdjustedWindow(window, transform, last, Outliers, season), transform, first);
    }
}
