using Armar.Numerics.Seasonality;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>A series as a study uses it: with its code settled, and its bridge to the target's dates.</summary>
internal sealed class StudySeries
{
    /// <summary>Exchanges close for up to seven business days.</summary>
    private const int LongestHoliday = 7;

    private readonly Dictionary<Observations, CodedSeries> _releases = [];
    private readonly (int LastRow, int Rows)? _chosenLater;
    private readonly CodeRules _codeRules;

    /// <param name="published">Its dates and releases.</param>
    /// <param name="latest">The levels that the study last sees.</param>
    /// <param name="code">Its transform, and where that came from.</param>
    /// <param name="followsReleases">Whether each release is transformed by the code that it gives itself.</param>
    public StudySeries(Series published, Observations latest, SeriesCode code, bool followsReleases)
    {
        Published = published;
        _chosenLater = code.ChosenLater;
        _codeRules = code.Rules;
        Latest = new CodedSeries(published.Name, latest, new Transform(code.Code), code.Source);
        _releases[latest] = Latest;
        foreach (Vintage vintage in published.Vintages)
        {
            Transform transform = followsReleases ? new Transform(vintage.Code ?? 1) : Transform;
            _releases[vintage.Levels] = new CodedSeries(Name, vintage.Levels, transform, Source);
        }
    }

    public Series Published { get; }

    public CodedSeries Latest { get; }

    public required Bridge Bridge { get; init; }

    /// <summary>By the rows of its timeline.</summary>
    public required DeclaredOutliers Outliers { get; init; }

    public string Name => Published.Name;

    public Timeline Timeline => Published.Timeline;

    public Transform Transform => Latest.Transform;

    public CodeSource Source => Latest.Source;

    /// <summary>The same series with other levels, such as those of one of its releases.</summary>
    public CodedSeries With(Observations levels) =>
        _releases.GetValueOrDefault(levels) ?? new CodedSeries(Name, levels, Transform, Source);

    /// <summary>Whether its code rests on nothing after a cutoff.</summary>
    public bool HasCodeBy(int row) => !(row < _chosenLater?.LastRow);

    /// <summary>The series as a predictor at an origin, under a code that rests on nothing after its cutoff.</summary>
    public CodedSeries At(KnownSeries known)
    {
        if (_chosenLater is not (_, int rows) || HasCodeBy(known.Last))
            return With(known.Levels);
        Transform transform = TransformChoice.For(known.Levels.Window(known.Last - rows + 1, known.Last), _codeRules);
        return new CodedSeries(Name, known.Levels, transform, Source);
    }

    /// <summary>A window that ends in some row, without its declared outliers and, if asked, its pattern.</summary>
    public AdjustedWindow Adjust(CodedSeries known, SeriesWindow window, int last, SeasonalRules rules) =>
        new(known, window, Timeline, last, Outliers, rules);

    /// <summary>What its bridge reads. Null if it is incomplete in a way that cannot be filled.</summary>
    /// <param name="known">One of its releases.</param>
    /// <param name="rows">What the window reads.</param>
    /// <param name="rules">How a seasonal pattern is removed, if it is.</param>
    /// <param name="maxGap">The study's longest gap that is filled.</param>
    /// <param name="unpublished">How many further values at its end may be missing.</param>
    public NativeWindow? Cut(CodedSeries known, BridgeRows rows, SeasonalRules rules, int maxGap, int unpublished = 0)
    {
        Observations levels = known.Levels;
        int first = Math.Max(rows.First, levels.First + known.Transform.Reach);
        int last = rows.Edges[^1];
        if (levels.IsEmpty || first > last)
            return null;
        if (maxGap > 0 && Timeline.Frequency is Frequency.Daily or Frequency.BusinessDaily)
            maxGap = Math.Max(maxGap, LongestHoliday);
        return SeriesWindow.Cut(known, first, last, maxGap + unpublished) is { } window
            ? new NativeWindow(window, Adjust(known, window, last, rules), known.Transform, first)
            : null;
    }
}
