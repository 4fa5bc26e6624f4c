using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;
using Armar.Numerics.Seasonality;
using Armar.Numerics.Smoothing;

namespace Armar.Numerics.Evaluation;

/// <summary>How hard a series is to forecast just now, from the one-step errors of exponential smoothing.</summary>
internal static class Volatility
{
    /// <summary>A seasonal pattern is taken out if that leaves errors under this share of what they were.</summary>
    private const double SeasonalGain = 0.8;

    private const int FewestSeasons = 4;
    private const double ShareOfMedian = 0.15;

    /// <summary>A shock counts in full for a moment, and then only as a sign of an unsettled time.</summary>
    private static readonly Memory[] Memories =
    [
        new(Share: 0.4, HalfLife: 1, MostMedians: 30),
        new(Share: 0.45, HalfLife: 8, MostMedians: 6),
    ];

    /// <summary>The scale after the last value; zero if most errors are zero. A NaN is passed over.</summary>
    public static double Latest(ReadOnlySpan<double> values, Seasons seasons)
    {
        double[] sizes = OneStepErrors.Of(values).Sizes;
        if (seasons.Length > 1 && values.Length >= FewestSeasons * seasons.Length)
        {
            double[] adjusted = OneStepErrors.Of(LessSeasonalMedians(values, seasons)).Sizes;
            if (Median(adjusted) < SeasonalGain * Median(sizes))
                sizes = adjusted;
        }

        return After(sizes);
    }

    /// <summary>The same, from the errors' sizes.</summary>
    public static double After(double[] sizes)
    {
        double median = Median(sizes);
        double scale = ShareOfMedian * median;
        foreach (Memory memory in Memories)
            scale += memory.Share * RecentMean(sizes, memory.HalfLife, memory.MostMedians * median);
        return scale;
    }

    /// <summary>Today's scale says less of a distant date, so beyond three steps it is raised to √(3/steps).</summary>
    public static double Ahead(double scale, int steps) =>
        steps <= 3 || !(scale > 0) ? scale : PortableMath.Exp(Math.Sqrt(3.0 / steps) * PortableMath.Log(scale));

    private static double[] LessSeasonalMedians(ReadOnlySpan<double> values, Seasons seasons)
    {
        double[] medians = Array.ConvertAll(seasons.Split(values), Median);
        double[] adjusted = values.ToArray();
        for (int t = 0; t < adjusted.Length; t++)
            adjusted[t] -= medians[seasons.Places[t]];
        return adjusted;
    }

    private static double Median(double[] values)
    {
        ReadOnlySpan<double> sorted = Quantiles.Sort(values.ToArray());
        return sorted.IsEmpty ? double.NaN : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double RecentMean(double[] sizes, double halfLife, double cap)
    {
        double decay = PortableMath.Exp(PortableMath.Log(0.5) / halfLife);
        double sum = 0;
        double weights = 0;
        foreach (double size in sizes)
        {
            if (double.IsNaN(size))
                continue;
            sum = (decay * sum) + Math.Min(size, cap);
            weights = (decay * weights) + 1;
        }

        return sum / weights;
    }

    /// <summary>A weighted mean of recent error sizes, each capped at a number of medians.</summary>
    private sealed record Memory(double Share, double HalfLife, double MostMedians);
}
