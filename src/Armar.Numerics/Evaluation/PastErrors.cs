using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Evaluation;

/// <summary>What the out-of-sample errors known at an origin say about the next forecast.</summary>
internal static class PastErrors
{
    private const int Fewest = 20;

    /// <summary>Each takes a search for a root, and the same few are wanted at every origin.</summary>
    private static readonly ConcurrentDictionary<(double Freedom, int Percent), double> StudentQuantiles = new();

    /// <summary>The more errors overlap, or the higher the level, the more of them an interval needs.</summary>
    public static int NeededForInterval(int overlap, int percent) =>
        Math.Max(Math.Max(Fewest, 3 * overlap), 99 / (100 - percent));

    /// <summary>
    /// The conformal half-width: of n exchangeable sizes, the next is at most the ⌈(n + 1) × level⌉-th
    /// with at least that probability. NaN if there are too few.
    /// </summary>
    public static double HalfWidth(ReadOnlySpan<double> sorted, int overlap, int percent)
    {
        int rank = (((sorted.Length + 1) * percent) + 99) / 100;
        return sorted.Length < NeededForInterval(overlap, percent) ? double.NaN : sorted[rank - 1];
    }

    /// <summary>
    /// The same, allowing for overlap: the next error is not one more among n, but as many as count for one
    /// independent error. Without that, intervals a year ahead cover too little.
    /// </summary>
    public static double OverlappingHalfWidth(ReadOnlySpan<double> sorted, int overlap, int percent)
    {
        double rank = Math.Ceiling((sorted.Length + CoverageTest.Inflation(overlap)) * percent / 100);
        bool isEnough = sorted.Length >= NeededForInterval(overlap, percent);
        return isEnough ? sorted[Math.Min((int)rank, sorted.Length) - 1] : double.NaN;
    }

    /// <summary>That of normal errors with the same mean square, for when there are too few to count.</summary>
    public static double StudentHalfWidth(ReadOnlySpan<double> sizes, int overlap, int percent)
    {
        const double FewestDegreesOfFreedom = 3;
        double freedom = Math.Max(FewestDegreesOfFreedom, (double)sizes.Length / overlap);
        double quantile = StudentQuantiles.GetOrAdd((freedom, percent), key =>
            Probability.Rounded(StudentT.InvCDF(0, 1, key.Freedom, 0.5 + (key.Percent / 200.0)))
        );
        return quantile * Math.Sqrt(Kernels.Dot(sizes, sizes) / sizes.Length);
    }

    /// <summary>
    /// A bound on the half-width, so that a few wild errors in a short record do not set it: the median size, times
    /// the ratio that Student's t with two degrees of freedom has at this level, or at 90% if that is more.
    /// </summary>
    public static double HeavyTailedBound(ReadOnlySpan<double> sorted, int percent)
    {
        double median = sorted[sorted.Length / 2];
        double level = Math.Max(percent, 90) / 100.0;
        return median > 0 ? median * level * Math.Sqrt(3 / (1 - (level * level))) : double.PositiveInfinity;
    }

    /// <summary>
    /// The continuous ranked probability score of an error, E|X − error| − ½E|X − X′|, where X is any of the sizes
    /// with either sign.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Crps(ReadOnlySpan<double> sorted, double error)
    {
        // Over both signs, |a − b| averages to the larger of the two sizes.
        double size = Math.Abs(error);
        double toError = 0;
        double toEachOther = 0;
        for (int k = 0; k < sorted.Length; k++)
        {
            toError += double.MaxNative(sorted[k], size);
            toEachOther += ((2 * k) + 1) * sorted[k];
        }

        return (toError - (toEachOther / (2 * sorted.Length))) / sorted.Length;
    }

    /// <summary>
    /// Bates and Granger's weights, inverse to each method's sum of squared errors. Those with none share them all.
    /// </summary>
    public static double[] Weights(double[] sumsOfSquares)
    {
        double least = sumsOfSquares.Min();
        double[] weights = Array.ConvertAll(sumsOfSquares, sum => sum == least ? 1 : least / sum);
        double total = 0;
        foreach (double weight in weights)
            total += weight;
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
