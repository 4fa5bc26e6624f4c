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

/// <summary>What a method's past errors say of one of its forecasts.</summary>
/// <param name="HalfWidths">Its intervals' at some levels; NaN where too few errors are known.</param>
/// <param name="Errors">At each place, against the volatility there if the intervals follow that.</param>
internal sealed record PastSpread(double[] HalfWidths, double[] Errors);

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
            int overlap = history.OverlapAt(place);
            ReadOnlySpan<double> sorted = SizesAt(place, plain, scaled, out bool isScaled);
            double scale = isScaled ? scales[place] : 1;
            for (int k = 0; k < levels.Count; k++)
                intervals[k].HalfWidths[place] = scale * HalfWidth(sorted, overlap, levels[k], isScaled);

            double error = outcomes[place] - history.Set.Forecasts[method][place];
            if (!double.IsNaN(error))
                crps[place] = scale * PastErrors.Crps(sorted, error / scale);
        }

        return intervals;
    }

    /// <summary>A method's intervals at one place alone, with the errors that they rest on.</summary>
    public PastSpread At(int method, int place, IReadOnlyList<int> levels)
    {
        double[] sizes = history.ErrorSizes(method);
        double[] sorted = [.. SizesAt(place, new(sizes), new(Divided(sizes, scales)), out bool isScaled)];
        double scale = isScaled ? scales[place] : 1;
        double[] errors = history.Set.Errors(history.Set.Forecasts[method]);
        return new PastSpread(
            [.. levels.Select(level => scale * HalfWidth(sorted, history.OverlapAt(place), level, isScaled))],
            isScaled ? Divided(errors, scales) : errors
        );
    }

    private static double HalfWidth(ReadOnlySpan<double> sorted, int overlap, int level, bool isScaled) =>
        isScaled
            ? Math.Min(
                PastErrors.OverlappingHalfWidth(sorted, overlap, level),
                PastErrors.HeavyTailedBound(sorted, level)
            )
            : PastErrors.HalfWidth(sorted, overlap, level);

    /// <summary>The sorted sizes of the errors that are known at a place: the scaled ones, if there are enough.</summary>
    private ReadOnlySpan<double> SizesAt(int place, SortedWindow plain, SortedWindow scaled, out bool isScaled)
    {
        (int first, int end) = history.KnownAt(place);
        ReadOnlySpan<double> sorted = scales[place] > 0 ? scaled.Between(first, end) : [];
        isScaled = sorted.Length >= PastErrors.NeededForInterval(history.OverlapAt(place), percent: 0);
        return isScaled ? sorted : plain.Between(first, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Divided(double[] sizes, double[] scales)
    {
        double[] scaled = new double[sizes.Length];
        for (int place = 0; place < scaled.Length; place++)
            scaled[place] = sizes[place] / scales[place];
        return scaled;
    }
}
