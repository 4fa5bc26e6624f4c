using Armar.Numerics.Robust;

namespace Armar.Studies.Panels;

/// <summary>A series with dates of its own, as its mean in each of the panel's rows, or the log of that.</summary>
/// <param name="series">As it was known.</param>
/// <param name="dates">Its own.</param>
/// <param name="cutoff">The last of its own rows that may be read.</param>
/// <param name="rows">The panel's dates.</param>
internal sealed class RowMeans(CodedSeries series, Timeline dates, int cutoff, Timeline rows)
{
    /// <summary>How far a part of a row is from the whole is judged on at most so many earlier rows.</summary>
    private const int RowsCompared = 40;

    /// <summary>The standard deviation of a normal variable, over its median size.</summary>
    private const double DeviationOverMedian = 1.4826;

    /// <summary>Whether a row takes the sum of its values, and not their mean.</summary>
    public bool Sums { get; init; }

    /// <summary>Whether a row takes its last value alone.</summary>
    public bool TakesLast { get; init; }

    private int Last => series.Levels.LatestBy(cutoff);

    /// <summary>The last of the panel's rows that is known in full.</summary>
    private int LastWhole => Last < 0 ? -1 : rows.LastEndedBy(dates.End(Last + 1).AddTicks(-1));

    /// <summary>From some row on. A coarser series has no value in most rows.</summary>
    public Observations Whole(int from)
    {
        int first = Math.Max(0, from);
        int count = Math.Max(0, LastWhole - first + 1);
        return Observations.Of([.. Enumerable.Range(first, count).Select(row => Mean(row, int.MaxValue))], first);
    }

    /// <summary>
    /// The row that is known in part, with its last value carried on. Earlier rows show how far that is from the whole.
    /// </summary>
    /// <param name="isSeasonal">Whether only the rows at the same place in the season are alike.</param>
    public (int Row, double Value, double Noise)? Part(bool isSeasonal)
    {
        int row = LastWhole + 1;
        int known = row < 1 ? 0 : Last - FirstIn(row) + 1;
        if (known <= 0)
            return null;
        int spacing = isSeasonal ? rows.Season : 1;
        double[] misses =
        [
            .. Enumerable
                .Range(1, Math.Min(RowsCompared, (row - 1) / spacing))
                .Select(back => Mean(row - (back * spacing), int.MaxValue) - Mean(row - (back * spacing), known))
                .Where(double.IsFinite),
        ];
        if (misses.Length < 3)
            return null;
        double usual = Quantiles.Median(misses);
        double noise = DeviationOverMedian * Quantiles.Median(Array.ConvertAll(misses, miss => Math.Abs(miss - usual)));
        double least = misses.Average(miss => Math.Abs(miss - usual)) / 4;
        return (row, Mean(row, known) + usual, Math.Max(noise, least));
    }

    private int FirstIn(int row) => dates.LastEndedBy(rows.End(row - 1)) + 1;

    /// <summary>From so many of the row's first values, of which the last stands for the rest.</summary>
    private double Mean(int row, int known)
    {
        int first = FirstIn(row);
        int end = dates.LastEndedBy(rows.End(row));
        (double sum, int count, double last) = (0, 0, double.NaN);
        for (int t = first; t <= end; t++)
        {
            double level = series.Levels[t - first < known ? Math.Min(t, cutoff) : first + known - 1];
            if (!double.IsNaN(level))
                (sum, count, last) = (sum + level, count + 1, level);
        }
        double whole =
            TakesLast ? last
            : Sums ? sum
            : sum / count;
        return 2 * count > end - first + 1 ? series.Transform.Linearize(whole) : double.NaN;
    }
}
