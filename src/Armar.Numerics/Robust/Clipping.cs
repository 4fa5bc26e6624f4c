using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Robust;

/// <summary>
/// Pulls outliers in, in place. Values with no spread to judge by, such as a dummy's, are left alone.
/// </summary>
internal static class Clipping
{
    /// <summary>The bound, in interquartile ranges or in robust standard deviations.</summary>
    private const double Reach = 3;

    /// <summary>A normal variable's standard deviation over its median absolute value.</summary>
    private const double NormalConsistency = 1.4826;

    /// <summary>Holds values within some interquartile ranges of their median. A NaN stays one.</summary>
    public static void ToQuartiles(Span<double> values, double reach = Reach)
    {
        (double lower, double upper) = Bounds(values, reach);
        Clamp(values, lower, upper);
    }

    /// <summary>
    /// The same for a time series, but that three outliers in a row on one side are a change of regime: a value may
    /// go as far out as both of the two before it did.
    /// </summary>
    public static void Spikes(Span<double> series)
    {
        (double lower, double upper) = Bounds(series);

        // Backwards, so that each value is judged by its predecessors as they were.
        for (int t = series.Length - 1; t >= 2; t--)
        {
            double floor = Math.Min(lower, Math.Max(series[t - 1], series[t - 2]));
            double ceiling = Math.Max(upper, Math.Min(series[t - 1], series[t - 2]));
            series[t] = Math.Clamp(series[t], floor, ceiling);
        }

        Clamp(series[..Math.Min(2, series.Length)], lower, upper);
    }

    /// <summary>Holds residuals within three robust standard deviations of zero.</summary>
    public static void Residuals(Span<double> residuals)
    {
        using var scratch = Scratch.Open();
        Span<double> sizes = scratch.Vector(residuals.Length);
        for (int t = 0; t < sizes.Length; t++)
            sizes[t] = Math.Abs(residuals[t]);
        double bound = Reach * NormalConsistency * Quantiles.Median(sizes);
        if (bound > 0)
            Clamp(residuals, -bound, bound);
    }

    /// <summary>Some interquartile ranges either side of the median; infinite if the values have no spread.</summary>
    public static (double Lower, double Upper) Bounds(ReadOnlySpan<double> values, double reach = Reach)
    {
        using var scratch = Scratch.Open();
        Span<double> copy = scratch.Vector(values.Length);
        values.CopyTo(copy);
        ReadOnlySpan<double> sorted = Quantiles.SortFor(copy, 0, 0.25, 0.5, 0.75, 1);
        double median = Quantiles.Of(sorted, 0.5);
        double range = Quantiles.Of(sorted, 0.75) - Quantiles.Of(sorted, 0.25);

        // Differences of equal levels may differ by rounding error, which is no spread.
        bool hasSpread = range > 0 && range > 1e-9 * (sorted[^1] - sorted[0]);
        return hasSpread && double.IsFinite(median)
            ? (median - (reach * range), median + (reach * range))
            : (double.NegativeInfinity, double.PositiveInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Clamp(Span<double> values, double lower, double upper)
    {
        foreach (ref double value in values)
            value = Math.Clamp(value, lower, upper);
    }
}
