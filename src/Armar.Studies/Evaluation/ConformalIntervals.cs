using System.Runtime.CompilerServices;
using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation;

/// <summary>How prediction intervals are made from a method's past errors.</summary>
public enum IntervalRule
{
    /// <summary>
    /// Each error is measured against the volatility at its origin, and the interval follows today's.
    /// </summary>
    Scaled,

    /// <summary>All errors count alike, whenever they were made.</summary>
    Plain,
}

/// <summary>Intervals around each of a history's forecasts, from the method's own errors known at the time.</summary>
/// <param name="history">The forecasts, with their outcomes as first known.</param>
/// <param name="scales">The volatility at each place. Where it is not positive, the plain rule holds.</param>
internal sealed class ConformalIntervals(ForecastHistory history, double[] scales)
{
    /// <summary>A method's intervals at each level, with the CRPS against the given outcomes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public PredictionIntervals[] For(int method, IReadOnlyList<int> levels, double[] outcomes)
    {
        double[] sizes = history.ErrorSizes(method);
        var plain = new SortedWindow(sizes);
        var scaled = new SortedWindow(Divided(sizes, scales));
        double[] crps = ForecastSet.Blank(sizes.Length);
        PredictionIntervals[] intervals =
        [
            .. levels.Select(level => new PredictionIntervals(level, ForecastSet.Blank(sizes.Length)) { Crps = crps }),
        ];
        for (int place = 0; place < sizes.Length; place++)
        {
            (int first, int end) = history.KnownAt(place);
            int overlap = history.OverlapAt(place);
            ReadOnlySpan<double> sorted = scales[place] > 0 ? scaled.Between(first, end) : [];
            bool isScaled = sorted.Length >= PastErrors.NeededForInterval(overlap, percent: 0);
            double scale = isScaled ? scales[place] : 1;
            sorted = isScaled ? sorted : plain.Between(first, end);
            for (int k = 0; k < levels.Count; k++)
            {
                intervals[k].HalfWidths[place] = isScaled
                    ? scale * ScaledHalfWidth(sorted, overlap, levels[k])
                    : PastErrors.HalfWidth(sorted, overlap, levels[k]);
            }

            double error = outcomes[place] - history.Set.Forecasts[method][place];
            if (!double.IsNaN(error))
                crps[place] = scale * PastErrors.Crps(sorted, error / scale);
        }

        return intervals;
    }

    private static double ScaledHalfWidth(ReadOnlySpan<double> sorted, int overlap, int level) =>
        Math.Min(PastErrors.OverlappingHalfWidth(sorted, overlap, level), PastErrors.HeavyTailedBound(sorted, level));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Divided(double[] sizes, double[] scales)
    {
        double[] scaled = new double[sizes.Length];
        for (int place = 0; place < scaled.Length; place++)
            scaled[place] = sizes[place] / scales[place];
        return scaled;
    }
}
