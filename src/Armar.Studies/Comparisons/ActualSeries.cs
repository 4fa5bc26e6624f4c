using Armar.Studies.Backtests;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Comparisons;

/// <summary>What --actuals has of one target. Rows are those of its own timeline.</summary>
internal sealed class ActualSeries(Series series, OutcomeRelease wanted)
{
    private readonly Observations[] _releases = [.. series.Vintages.Select(one => one.Levels).Append(series.Levels)];
    private readonly Dictionary<string, int?> _rows = [];

    /// <summary>The latest that was asked for, as the forecasts of one case mostly share it.</summary>
    private ((Observations, TargetDefinition, int) Of, double[] Outcomes) _history;

    public Timeline Timeline => series.Timeline;

    public bool HasReleases => series.Vintages.Count > 1;

    /// <summary>Null if it has no row for that date.</summary>
    public int? Row(string date)
    {
        if (!_rows.TryGetValue(date, out int? row))
            _rows[date] = row = Timeline.Find(date);
        return row;
    }

    /// <summary>Whether a row of another timeline of its frequency comes after its last value.</summary>
    public bool EndsBefore(Timeline other, int row)
    {
        int last = _releases.Max(levels => levels.Last);
        return Row(other.Label(row)) is { } own ? own > last
            : Timeline.Frequency == Frequency.Undated ? row + other.FirstNumber > last + Timeline.FirstNumber
            : other.Start(row) > Timeline.Start(last);
    }

    /// <summary>An outcome is worked out within one release, so that a rebasing does not enter a change.</summary>
    public static double Outcome(Observations levels, TargetDefinition definition, int date, int horizon)
    {
        int origin = date - horizon;
        ReadOnlySpan<double> ends =
        [
            Linear(origin - 1),
            Linear(origin),
            Linear(date - 2),
            Linear(date - 1),
            Linear(date),
        ];
        return definition.OutcomeOfEnds(ends, horizon);

        double Linear(int row) => definition.Transform.Linearize(levels[row]);
    }

    /// <summary>The release that a forecast is scored against; null if none has its outcome.</summary>
    public Observations? Release(TargetDefinition definition, int date, int horizon)
    {
        return wanted == OutcomeRelease.First
            ? Array.Find(_releases, HasOutcome)
            : Array.FindLast(_releases, HasOutcome);

        bool HasOutcome(Observations levels) =>
            levels.Last >= date && double.IsFinite(Outcome(levels, definition, date, horizon));
    }

    /// <summary>The outcomes up to a row, from the first release that reaches it.</summary>
    public double[] OutcomesThrough(int last, TargetDefinition definition, int horizon)
    {
        Observations levels = Array.Find(_releases, release => release.Last >= last) ?? series.Levels;
        if (_history.Of != (levels, definition, horizon))
        {
            IEnumerable<int> rows = Enumerable.Range(0, levels.Last + 1);
            _history = (
                (levels, definition, horizon),
                [.. rows.Select(row => Outcome(levels, definition, row, horizon))]
            );
        }

        return [.. _history.Outcomes.Take(last + 1).Where(double.IsFinite)];
    }
}
