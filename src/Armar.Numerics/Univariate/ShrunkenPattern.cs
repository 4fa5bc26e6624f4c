using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// Additive seasonal effects around a moving average, for histories of over two seasons. Recent cycles weigh more,
/// and a weak pattern shrinks to nothing.
/// </summary>
internal static unsafe class ShrunkenPattern<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    /// <summary>The weight of a cycle beside the next one's.</summary>
    private const double Discount = 0.8;

    /// <summary>A pattern vanishes when its variance is at most this many times its estimates' variance.</summary>
    private const double Shrinkage = 1.5;

    /// <param name="series">Says where the histories start.</param>
    /// <param name="values">The histories, on the scale where effects add.</param>
    /// <param name="season">The periods in a cycle.</param>
    /// <param name="scratch">Holds the pattern.</param>
    /// <param name="smoothing">Each effect is a mean over this many neighbouring places.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LanePattern<TLanes> Of(
        in SeriesLanes<TLanes> series,
        TLanes* values,
        int season,
        Scratch scratch,
        int smoothing = 1
    )
    {
        var pattern = new LanePattern<TLanes>(scratch, season);
        if (season == 1)
            return pattern;

        (int rows, int half) = (series.Rows, season / 2);
        TLanes* trend = series.CentredAverages(values, season, scratch);
        if (smoothing > 1)
            values = series.CentredAverages(values, smoothing, scratch);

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
                TLanes deviation = values[t] - trend[t];
                sum += weight * deviation;
                squares += weight * deviation * deviation;
                weights += weight;
                squaredWeights += weight * weight;
            }

            TLanes share = TLanes.All(1) / weights;
            TLanes effect = sum * share;
            pattern.Shifts[pattern.Place(last, rows)] = effect;
            total += effect;
            residualSquares += squares - (sum * effect);
            freedom += weights - (squaredWeights * share);
            leverage += squaredWeights * share * share;
        }

        TLanes noise = residualSquares / freedom * leverage / TLanes.All(season);
        Shrink(pattern.Shifts, season, total / TLanes.All(season), TLanes.Larger(noise, default));
        return pattern;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Shrink(TLanes* effects, int season, TLanes mean, TLanes noise)
    {
        TLanes squares = default;
        for (int place = 0; place < season; place++)
        {
            effects[place] -= mean;
            squares += effects[place] * effects[place];
        }

        TLanes variance = (squares / TLanes.All(season - 1)) + TLanes.All(Magnitude.LeastVariance);
        TLanes kept = TLanes.Larger(TLanes.All(1) - (TLanes.All(Shrinkage) * noise / variance), default);
        for (int place = 0; place < season; place++)
            effects[place] *= kept;
    }
}
