using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Robust;

/// <summary>Sample quantiles of spans, with no allocation.</summary>
internal static class Quantiles
{
    /// <summary>Sorts in place, and returns the values that are not NaN.</summary>
    public static ReadOnlySpan<double> Sort(Span<double> values)
    {
        Span<double> present = MoveNaNFirst(values);
        MergeSort.Sort(present);
        return present;
    }

    /// <summary>The same, but only as far as <see cref="Of"/> needs for a few probabilities.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ReadOnlySpan<double> SortFor(Span<double> values, params ReadOnlySpan<double> probabilities)
    {
        Span<double> present = MoveNaNFirst(values);
        Span<int> places = stackalloc int[2 * probabilities.Length];
        for (int k = 0; k < probabilities.Length; k++)
        {
            places[2 * k] = (int)(probabilities[k] * (present.Length - 1));
            places[(2 * k) + 1] = Math.Min(places[2 * k] + 1, present.Length - 1);
        }

        // Among few values, the places of neighbouring probabilities overlap.
        places.Sort();
        OrderStatistics.Place(present, places);
        return present;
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
    public static double Median(Span<double> values) => Of(SortFor(values, 0.5), 0.5);

    /// <summary>Returns the other values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Span<double> MoveNaNFirst(Span<double> values)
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

        return values[missing..];
    }
}
