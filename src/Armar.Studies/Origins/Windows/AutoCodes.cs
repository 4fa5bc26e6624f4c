using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Windows;

/// <summary>Chooses transform codes by unit-root tests, each on the first stretch that the series fills.</summary>
internal static class AutoCodes
{
    /// <summary>A unit-root test needs no more values than this.</summary>
    private const int MostTested = 1000;

    /// <summary>For a series on the panel's rows.</summary>
    /// <param name="levels">Those last published, which are tested if it fills no window.</param>
    /// <param name="known">What is known of it at each origin from the first; null where nothing is.</param>
    /// <param name="window">The periods in a window.</param>
    /// <param name="maxGap">The longest gap that is filled.</param>
    /// <param name="rules">How a code is chosen.</param>
    public static SeriesCode OnRows(
        Observations levels,
        IEnumerable<KnownSeries?> known,
        int window,
        int maxGap,
        CodeRules rules
    )
    {
        int mostMissing = Math.Max(maxGap, window / 10);
        foreach ((int origin, KnownSeries? then) in known.Index())
        {
            double[]? values = then?.Last + 1 >= window ? then!.Levels.Window(then.Last + 1 - window, then.Last) : null;
            if (values?.AsSpan().Count(double.NaN) <= mostMissing)
                return Tested(values, rules) with { ChosenLater = origin == 0 ? null : (then!.Last, window) };
        }
        return Tested(levels.Window(levels.First, levels.Last), rules) with { ChosenLater = (int.MaxValue, window) };
    }

    /// <summary>For a series that is tested at its own frequency.</summary>
    /// <param name="series">The series.</param>
    /// <param name="released">When the first forecast is made.</param>
    /// <param name="last">The series' latest row that is known then.</param>
    /// <param name="years">The length of that window, less the rows by which a series may begin late.</param>
    /// <param name="rules">How a code is chosen.</param>
    public static SeriesCode Bridged(Series series, DateTime released, int last, double years, CodeRules rules)
    {
        Vintage[] published = [.. series.Vintages.Where(vintage => !vintage.Levels.IsEmpty)];
        Vintage? first = Array.FindLast(published, vintage => vintage.Date <= released) ?? published.FirstOrDefault();
        Observations levels = first?.Levels ?? series.Levels;
        int count = (int)Math.Clamp(years * series.Timeline.RowsPerYear, 1, MostTested);
        int end = Math.Min(Math.Max(last + 1, Math.Max(0, levels.First) + count), series.Timeline.Length);
        int lastRead = levels.LatestBy(end - 1);
        return Tested(levels.Window(end - count, end - 1), rules) with
        {
            ChosenLater = lastRead > last ? (lastRead, count) : null,
        };
    }

    private static SeriesCode Tested(double[] levels, CodeRules rules) =>
        new(TransformChoice.For(levels, rules).Code, CodeSource.Auto) { Rules = rules };
}
