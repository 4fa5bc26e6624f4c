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

    /// <summary>Writes point forecasts. Every history must be longer than the season.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Forecast(in SeriesLanes<TLanes> series, int season, TLanes* points, int horizon)
    {
        using var scratch = Scratch.Open();
        int rows = series.Rows;
        TLanes* y = series.Values;
        TLanes* filtered = scratch.UnclearedLanes<TLanes>(rows);
        TLanes* changes = scratch.Lanes<TLanes>(season);
        var best = new Fit(TLanes.All(double.PositiveInfinity), default);
        TLanes lasting = default;
        foreach (double weight in SeasonalWeights)
        {
            // The seasonal factor smooths the change at each place of the season. What it leaves is an MA(1).
            TLanes kept = TLanes.All(weight);
            for (int t = 0; t <= season; t++)
                filtered[t] = default;
            for (int t = season + 1; t < rows; t++)
            {
                TLanes difference = y[t] - y[t - 1] - (y[t - season] - y[t - season - 1]);
                filtered[t] = series.IfBegun(t - season - 1, difference) + (kept * filtered[t - season]);
            }

            Fit fit = BestMovingAverage(filtered, season + 1, rows);
            for (int place = 0; place < season; place++)
            {
                int t = rows - season + place;
                TLanes change = y[t] - y[t - 1] - (kept * filtered[t]);
                changes[place] = TLanes.IfAbove(best.Squares, fit.Squares, change, changes[place]);
            }

            lasting = TLanes.IfAbove(best.Squares, fit.Squares, TLanes.All(1 - weight) * fit.Correction, lasting);
            best = best.OrBetter(fit);
        }

        // Part of the first period's correction is smoothed into its place's change, and recurs in every cycle.
        changes[0] += lasting;
        TLanes level = y[rows - 1] + (best.Correction - lasting);
        for (int h = 0; h < horizon; h++)
        {
            level += changes[h % season];
            points[h] = level;
        }
    }

    /// <summary>Four recursions at once hide the latency of each one's steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Fit BestMovingAverage(TLanes* filtered, int start, int rows)
    {
        Fit first = default;
        Fit second = default;
        Fit third = default;
        Fit fourth = default;
        for (int t = start; t < rows; t++)
        {
            first = first.After(filtered[t], 0);
            second = second.After(filtered[t], 0.4);
            third = third.After(filtered[t], 0.7);
            fourth = fourth.After(filtered[t], 0.9);
        }

        return first.OrBetter(second).OrBetter(third).OrBetter(fourth);
    }

    /// <param name="Squares">The sum of the squared errors.</param>
    /// <param name="Correction">The forecast of the next filtered value.</param>
    private readonly record struct Fit(TLanes Squares, TLanes Correction)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Fit After(TLanes value, double weight)
        {
            TLanes error = value - Correction;
            return new(Squares + (error * error), TLanes.All(-weight) * error);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Fit OrBetter(Fit other) =>
            new(
                TLanes.IfAbove(Squares, other.Squares, other.Squares, Squares),
                TLanes.IfAbove(Squares, other.Squares, other.Correction, Correction)
            );
    }
}
