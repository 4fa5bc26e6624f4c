using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// ARIMA(0,1,1)(0,1,1) by conditional least squares over a small grid. With a season of one it is ARIMA(0,2,2).
/// </summary>
internal static unsafe class Airline<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    private static ReadOnlySpan<double> SeasonalWeights => [0.5, 0.85];

    /// <summary>Every history must be longer than the season. No variances are written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forecast(in SeriesLanes<TLanes> series, int season, LaneForecast<TLanes> ahead)
    {
        using var scratch = Scratch.Open();
        int rows = series.Rows;
        TLanes* y = series.Values;
        TLanes* innovations = scratch.UnclearedLanes<TLanes>(rows);
        TLanes* changes = scratch.UnclearedLanes<TLanes>(season);
        TLanes* bestChanges = scratch.Lanes<TLanes>(season);
        TLanes bestSquares = TLanes.All(double.PositiveInfinity);
        TLanes bestStep = default;
        foreach (double weight in SeasonalWeights)
        {
            // The seasonal factor smooths the change at each place of the season. What it leaves is an MA(1).
            TLanes kept = TLanes.All(weight);
            for (int t = 0; t <= season; t++)
                innovations[t] = default;
            for (int t = season + 1; t < rows; t++)
            {
                TLanes difference = y[t] - y[t - 1] - (y[t - season] - y[t - season - 1]);
                innovations[t] = series.IfBegun(t - season - 1, difference) + (kept * innovations[t - season]);
            }

            (TLanes squares, TLanes step) = BestMovingAverage(innovations, season + 1, rows);
            for (int t = rows - season; t < rows; t++)
            {
                ref TLanes change = ref bestChanges[t - rows + season];
                change = TLanes.IfAbove(bestSquares, squares, y[t] - y[t - 1] - (kept * innovations[t]), change);
            }

            bestStep = TLanes.IfAbove(bestSquares, squares, step, bestStep);
            bestSquares = TLanes.IfAbove(bestSquares, squares, squares, bestSquares);
        }
        _ = changes;
        TLanes level = y[rows - 1] + bestStep;
        for (int h = 0; h < ahead.Horizon; h++)
            ahead.Points[h] = level += bestChanges[h % season];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (TLanes Squares, TLanes Step) BestMovingAverage(TLanes* innovations, int first, int rows)
    {
        TLanes bestSquares = TLanes.All(double.PositiveInfinity);
        TLanes bestStep = default;
        foreach (double weight in (ReadOnlySpan<double>)[0, 0.4, 0.7, 0.9])
        {
            TLanes error = default;
            TLanes squares = default;
            for (int t = first; t < rows; t++)
            {
                error = innovations[t] + (TLanes.All(weight) * error);
                squares += error * error;
            }
            bestStep = TLanes.IfAbove(bestSquares, squares, TLanes.All(-weight) * error, bestStep);
            bestSquares = TLanes.IfAbove(bestSquares, squares, squares, bestSquares);
        }
        return (bestSquares, bestStep);
    }
}
