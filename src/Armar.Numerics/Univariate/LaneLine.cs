using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>A straight line through each lane's history, which has its mean at the row in its middle.</summary>
internal readonly record struct LaneLine<TLanes>(TLanes Middle, TLanes Mean, TLanes Slope)
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    /// <summary>By least squares, for histories of two values or more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe LaneLine<TLanes> Fit(in SeriesLanes<TLanes> series, TLanes* values)
    {
        TLanes one = TLanes.All(1);
        TLanes middle = (series.Starts + TLanes.All(series.Rows - 1)) * TLanes.All(0.5);

        // Measured from the first value, the rows before a history's start add nothing.
        TLanes first = values[0];
        TLanes time = -middle;
        TLanes sum = default;
        TLanes products = default;
        for (int t = 0; t < series.Rows; t++, time += one)
        {
            sum += values[t] - first;
            products += time * (values[t] - first);
        }

        TLanes n = series.Lengths;
        return new(middle, first + (sum / n), products * TLanes.All(12) / (n * ((n * n) - one)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes At(TLanes row) => Mean + (Slope * (row - Middle));
}
