using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Seasonal patterns by classical decomposition. A pattern has an entry for each place in the season, and its first
/// is for the first period ahead.
/// </summary>
internal static unsafe class LaneSeasons<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    /// <summary>The weight of a cycle beside the next one's.</summary>
    private const double Discount = 0.8;

    /// <summary>A pattern vanishes when its variance is at most this many times its estimates' variance.</summary>
    private const double Shrinkage = 1.5;

    /// <summary>Where in a pattern a row is.</summary>
    public static int Place(int row, int rows, int season) => (((row - rows) % season) + season) % season;

    /// <summary>The centred moving average over a season, at the rows that are half a season from both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Trend(TLanes* values, int rows, int season, TLanes* trend)
    {
        // Measured from the first value, the rows before a history's start add nothing.
        TLanes first = values[0];
        int half = season / 2;
        TLanes endWeight = TLanes.All(season % 2 == 0 ? 0.5 : 0);
        TLanes share = TLanes.All(1.0 / season);
        TLanes sum = default;
        for (int t = 0; t < 2 * half; t++)
            sum += values[t] - first;
        for (int t = half; t < rows - half; t++)
        {
            TLanes newest = values[t + half] - first;
            TLanes oldest = values[t - half] - first;
            sum += newest;
            trend[t] = first + ((sum - (endWeight * (newest + oldest))) * share);
            sum -= oldest;
        }
    }

    /// <summary>
    /// Additive effects, for histories of over two seasons. Recent cycles weigh more, and a weak pattern shrinks to
    /// nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Shrunken(in SeriesLanes<TLanes> series, TLanes* values, int season, TLanes* pattern)
    {
        using var scratch = Scratch.Open();
        int rows = series.Rows;
        int half = season / 2;
        TLanes* trend = scratch.UnclearedLanes<TLanes>(rows);
        Trend(values, rows, season, trend);

        TLanes residualSquares = default;
        TLanes freedom = default;
        TLanes leverage = default;
        TLanes total = default;
        for (int last = rows - half - season; last < rows - half; last++)
        {
            TLanes sum = default;
            TLanes squares = default;
            TLanes weights = default;
            TLanes squaredWeights = default;
            TLanes discount = TLanes.All(1);
            for (int t = last; t >= half; t -= season, discount *= TLanes.All(Discount))
            {
                TLanes weight = series.IfBegun(t - half, discount);
                TLanes deviation = series.IfBegun(t - half, values[t] - trend[t]);
                sum += weight * deviation;
                squares += weight * deviation * deviation;
                weights += weight;
                squaredWeights += weight * weight;
            }

            TLanes share = TLanes.All(1) / weights;
            TLanes effect = pattern[Place(last, rows, season)] = sum * share;
            total += effect;
            residualSquares += squares - (sum * effect);
            freedom += weights - (squaredWeights * share);
            leverage += squaredWeights * share * share;
        }

        TLanes noise = residualSquares / freedom * leverage / TLanes.All(season);
        Shrink(pattern, season, total / TLanes.All(season), TLanes.Larger(noise, default));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shrink(TLanes* pattern, int season, TLanes mean, TLanes noise)
    {
        TLanes squares = default;
        for (int place = 0; place < season; place++)
        {
            pattern[place] -= mean;
            squares += pattern[place] * pattern[place];
        }

        TLanes variance = (squares / TLanes.All(season - 1)) + TLanes.All(1e-300);
        TLanes kept = TLanes.Larger(TLanes.All(1) - (TLanes.All(Shrinkage) * noise / variance), default);
        for (int place = 0; place < season; place++)
            pattern[place] *= kept;
    }

    /// <summary>Gives the rows before each history's start its first value again, after an adjustment.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pad(in SeriesLanes<TLanes> series, TLanes* values)
    {
        for (int t = (int)TLanes.Largest(series.Starts) - 1; t >= 0; t--)
            values[t] = TLanes.IfAtLeast(TLanes.All(t), series.Starts, values[t], values[t + 1]);
    }
}
