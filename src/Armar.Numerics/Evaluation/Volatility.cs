using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Evaluation;

/// <summary>How hard a series is to forecast just now, from the one-step errors of exponential smoothing.</summary>
internal static class Volatility
{
    /// <summary>A seasonal pattern is taken out if that leaves errors under this share of what they were.</summary>
    private const double SeasonalGain = 0.8;

    private const int FewestSeasons = 4;
    private const double ShareOfMedian = 0.15;

    private static readonly double[] SmoothingWeights = [1, 0.75, 0.5, 0.25, 0.125, 0.0625];

    /// <summary>A shock counts in full for a moment, and then only as a sign of an unsettled time.</summary>
    private static readonly Memory[] Memories =
    [
        new(Share: 0.4, HalfLife: 1, MostMedians: 30),
        new(Share: 0.45, HalfLife: 8, MostMedians: 6),
    ];

    /// <summary>The scale after the last value; zero if most errors are zero. A NaN is passed over.</summary>
    public static double Latest(ReadOnlySpan<double> values, int season)
    {
        double[] sizes = ErrorSizes(values);
        double median = Median(sizes);
        if (season > 1 && values.Length >= FewestSeasons * season)
        {
            double[] adjusted = ErrorSizes(LessSeasonalMedians(values, season));
            double adjustedMedian = Median(adjusted);
            if (adjustedMedian < SeasonalGain * median)
                (sizes, median) = (adjusted, adjustedMedian);
        }

        double scale = ShareOfMedian * median;
        foreach (Memory memory in Memories)
            scale += memory.Share * RecentMean(sizes, memory.HalfLife, memory.MostMedians * median);
        return scale;
    }

    /// <summary>Today's scale says less of a distant date, so beyond three steps it is raised to √(3/steps).</summary>
    public static double Ahead(double scale, int steps) =>
        steps <= 3 || !(scale > 0) ? scale : PortableMath.Exp(Math.Sqrt(3.0 / steps) * PortableMath.Log(scale));

    /// <summary>Under the smoothing weight that makes their sum least.</summary>
    private static double[] ErrorSizes(ReadOnlySpan<double> values)
    {
        double[] sizes = new double[values.Length];
        (double Weight, double Sum) best = (1, double.PositiveInfinity);
        foreach (double weight in SmoothingWeights)
        {
            double sum = Smooth(values, weight, sizes).Sum;
            best = sum < best.Sum ? (weight, sum) : best;
        }

        int count = Smooth(values, best.Weight, sizes).Count;
        return sizes[..count];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int Count, double Sum) Smooth(ReadOnlySpan<double> values, double weight, double[] sizes)
    {
        double level = double.NaN;
        double sum = 0;
        int count = 0;
        foreach (double value in values)
        {
            double error = value - level;
            if (double.IsNaN(error))
            {
                level = double.IsNaN(level) ? value : level;
                continue;
            }

            sum += sizes[count++] = Math.Abs(error);
            level += weight * error;
        }

        return (count, sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] LessSeasonalMedians(ReadOnlySpan<double> values, int season)
    {
        double[] adjusted = values.ToArray();
        List<double> alike = [];
        for (int phase = 0; phase < season; phase++)
        {
            alike.Clear();
            for (int t = phase; t < values.Length; t += season)
            {
                if (!double.IsNaN(values[t]))
                    alike.Add(values[t]);
            }

            double median = Median(CollectionsMarshal.AsSpan(alike));
            for (int t = phase; t < values.Length; t += season)
                adjusted[t] -= median;
        }

        return adjusted;
    }

    private static double Median(ReadOnlySpan<double> values)
    {
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return sorted.Length == 0 ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double RecentMean(double[] sizes, double halfLife, double cap)
    {
        double decay = PortableMath.Exp(PortableMath.Log(0.5) / halfLife);
        double sum = 0;
        double weights = 0;
        foreach (double size in sizes)
        {
            sum = (decay * sum) + Math.Min(size, cap);
            weights = (decay * weights) + 1;
        }

        return sum / weights;
    }

    /// <summary>A weighted mean of recent error sizes, each capped at a number of medians.</summary>
    private sealed record Memory(double Share, double HalfLife, double MostMedians);
}
