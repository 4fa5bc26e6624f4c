using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>A series as it was known at some time.</summary>
/// <param name="Levels">Those of a release. Any whose period ends after the cutoff are not to be read.</param>
/// <param name="Cutoff">The moment up to which its periods are known.</param>
internal sealed record KnownSeries(double[] Levels, DateTime Cutoff)
{
    /// <summary>
    /// A series with no value for a year, beyond the length of its own period, has been discontinued.
    /// </summary>
    private const int MostMonthsSilent = 12;

    /// <summary>Moves the cutoff back to the latest value before it. Null if there is none that is recent.</summary>
    public static KnownSeries? UpTo(DateTime limit, Timeline timeline, double[]? levels)
    {
        int due = timeline.LastEndedBy(limit);
        if (levels is null || due < 0)
            return null;
        int latest = Array.FindLastIndex(levels, Math.Min(due, levels.Length - 1), double.IsFinite);
        if (latest < 0 || IsDiscontinued(timeline, Months.Before(limit) - Months.Before(timeline.End(latest))))
            return null;
        return new KnownSeries(levels, latest == due ? limit : timeline.End(latest));
    }

    public static bool IsDiscontinued(Timeline timeline, int monthsSilent) =>
        monthsSilent > MostMonthsSilent + Months.PerRow(timeline);
}

/// <summary>All that was known as of one month.</summary>
/// <param name="Month">That month.</param>
/// <param name="Series">One for each of the panel's; null for one that had no recent value.</param>
internal sealed record Snapshot(int Month, KnownSeries?[] Series);
