using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>The limits on the targets' levels: those given, or else those that the data at an origin suggests.</summary>
/// <param name="given">By series.</param>
/// <param name="timeline">The targets' dates.</param>
internal sealed class Bounds(BySeries<LevelRange> given, Timeline timeline)
{
    /// <summary>Of a longer series, only so many of the latest values are looked at.</summary>
    private const int MostExamined = 10_000;

    private const int FewestCycles = 3;
    private const int MostCycles = 10;

    /// <summary>Whether any limit can apply, which is not so under <c>--bounds none</c>.</summary>
    public bool Apply(int target) => given[target] != LevelRange.Any;

    public bool AreInferred(int target) => given[target] is null;

    /// <summary>The limits at every date, from what is known at an origin.</summary>
    public LevelRange Of(int target, KnownSeries known)
    {
        if (given[target] is { } range)
            return range;
        double[] levels = known.Levels.Window(Math.Max(0, known.Last - MostExamined + 1), known.Last);
        return Array.Exists(levels, level => level < 0)
            ? LevelRange.Any
            : new LevelRange(0, IsOutOfHundred(levels) ? 100 : double.PositiveInfinity);
    }

    /// <summary>Those limits at one date, which may lie in a season when the series is always zero.</summary>
    public LevelRange At(int target, KnownSeries known, LevelRange range, int date) =>
        AreInferred(target) && range.Lower == 0 && IsClosed(known, date) ? new LevelRange(0, 0) : range;

    /// <summary>
    /// A share stays at 100 for a time, and a search index is in whole numbers with 100 as its peak. A price index that
    /// has its base at its peak is neither.
    /// </summary>
    private static bool IsOutOfHundred(double[] levels)
    {
        if (Array.Exists(levels, level => level > 100) || Array.IndexOf(levels, 100.0) is not (>= 0 and int peak))
            return false;
        bool isWhole = Array.TrueForAll(levels, level => !(level > 1) || double.IsInteger(level));
        return levels.AsSpan().Count(100.0) >= 4 || (isWhole && levels.Skip(peak).Any(level => level < 80));
    }

    /// <summary>Whether the date's place in the season has been zero in each recent cycle, and not by chance.</summary>
    private bool IsClosed(KnownSeries known, int date)
    {
        int season = timeline.Season;
        int cycles = Math.Min(MostCycles, (known.Last - known.Levels.First + 1) / season);
        int first = known.Last - (cycles * season) + 1;
        if (season < 2 || cycles < FewestCycles)
            return false;
        double[] levels = known.Levels.Window(first, known.Last);
        int zeros = levels.AsSpan().Count(0.0);
        if (zeros == 0 || zeros > 0.85 * levels.Length)
            return false;

        var calendar = SeasonCalendar.FollowedBy(known.Levels, timeline, known.Last);
        double[][] byPlace = calendar.Of(first, known.Last).Split(levels);
        int explained = byPlace.Where(IsAlwaysZero).Sum(alike => alike.Length);
        return IsAlwaysZero(byPlace[calendar.PlaceOf(date)]) && explained >= 0.8 * zeros;

        static bool IsAlwaysZero(double[] alike) =>
            alike.Length >= FewestCycles && Array.TrueForAll(alike, level => level == 0);
    }
}
