using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Robust;

/// <summary>Sample quantiles of spans, with no allocation.</summary>
internal static class Quantiles
{
    /// <summary>Sorts in place, and returns the values that are not NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<double> Sort(Span<double> values)
    {
        int missing = 0;
        foreach (ref double value in values)
        {
            if (double.IsNaN(value))
            {
                value = values[missing];
                values[missing++] = double.NaN;
            }
        }

        MergeSort.Sort(values[missing..]);
        return values[missing..];
    }

    /// <summary>Interpolates between sorted values, as R and NumPy do by default. NaN if there are none.</summary>
    public static double Of(ReadOnlySpan<double> sorted, double probability)
    {
        if (sorted.IsEmpty)
            return double.NaN;
        double position = probability * (sorted.Length - 1);
        int below = (int)position;
        int above = Math.Min(below + 1, sorted.Length - 1);
        return sorted[below] + ((position - below) * (sorted[above] - sorted[below]));
    }

    /// <summary>Reorders the values.</summary>
    public static double Median(Span<double> values) => Of(Sort(values), 0.5);
}
