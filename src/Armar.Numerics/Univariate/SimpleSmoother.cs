using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>Simple exponential smoothing, with the weight and the starting level of least squares.</summary>
/// <param name="Alpha">The weight of the latest value.</param>
/// <param name="Level">The level after the last value.</param>
/// <param name="StartWeight">The weight in it of the starting level.</param>
/// <param name="Squares">The sum of the squared one-step errors.</param>
internal readonly unsafe record struct SimpleSmoother<TLanes>(
    TLanes Alpha,
    TLanes Level,
    TLanes StartWeight,
    TLanes Squares
)
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    private const double LeastAlpha = 1e-4;
    private const int GridSteps = 10;
    private const int Halvings = 7;

    /// <summary>Searches a grid, and then halves the step around the best weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SimpleSmoother<TLanes> Fit(in SeriesLanes<TLanes> series, TLanes* values)
    {
        SimpleSmoother<TLanes> best = At(series, values, TLanes.All(LeastAlpha));
        for (int k = 1; k <= GridSteps; k++)
            best = best.OrBetter(At(series, values, TLanes.All((double)k / GridSteps)));

        double step = 0.5 / GridSteps;
        for (int k = 0; k < Halvings; k++, step /= 2)
        {
            TLanes below = TLanes.Larger(best.Alpha - TLanes.All(step), TLanes.All(LeastAlpha));
            TLanes above = -TLanes.Larger(-best.Alpha - TLanes.All(step), TLanes.All(-1));
            best = best.OrBetter(At(series, values, below)).OrBetter(At(series, values, above));
        }

        return best;
    }

    /// <summary>The errors are linear in the starting level, so one pass finds the best.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static SimpleSmoother<TLanes> At(in SeriesLanes<TLanes> series, TLanes* values, TLanes alpha)
    {
        TLanes one = TLanes.All(1);
        TLanes kept = one - alpha;
        TLanes error = default;
        TLanes startWeight = one;
        TLanes squares = default;
        TLanes products = default;
        TLanes squaredWeights = one;
        TLanes row = one;
        for (int t = 1; t < series.Rows; t++, row += one)
        {
            // The least weight keeps it from becoming subnormal, which is slow.
            TLanes decay = TLanes.IfAbove(row, series.Starts, kept, one);
            startWeight = TLanes.Larger(startWeight * decay, TLanes.All(1e-100));
            error = values[t] - values[t - 1] + (kept * error);
            squares += error * error;
            products += error * startWeight;
            squaredWeights += TLanes.IfAbove(row, series.Starts, startWeight * startWeight, default);
        }

        TLanes startShift = products / squaredWeights;
        TLanes level = values[series.Rows - 1] - (kept * (error - (startWeight * startShift)));
        return new(alpha, level, startWeight * kept, TLanes.Larger(squares - (products * startShift), default));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SimpleSmoother<TLanes> OrBetter(in SimpleSmoother<TLanes> other) =>
        new(
            TLanes.IfAbove(Squares, other.Squares, other.Alpha, Alpha),
            TLanes.IfAbove(Squares, other.Squares, other.Level, Level),
            TLanes.IfAbove(Squares, other.Squares, other.StartWeight, StartWeight),
            TLanes.IfAbove(Squares, other.Squares, other.Squares, Squares)
        );
}
