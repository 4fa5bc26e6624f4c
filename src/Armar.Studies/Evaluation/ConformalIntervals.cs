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

    /// <summary>As <see cref="Scaled"/>, and wider at the places in the season that always vary more.</summary>
    Seasonal,
}

/// <summary>What a method's past errors say of one of its forecasts.</summary>
/// <param name="HalfWidths">Its intervals' at some levels; NaN where too few errors are known.</param>
/// <param name="Errors">At each place, against the volatility there if the intervals follow that.</param>
internal sealed record PastSpread(double[] HalfWidths, double[] Errors);

/// <summary>Intervals around each of a history's forecasts, from the method's own errors known at the time.</summary>
/// <param name="history">The forecasts, with their outcomes as first known.</param>
/// <param name="scales">The volatility at each place. Where it is not positive, the plain rule holds.</param>
/// <param name="spreads">The factor in each scale that is due to the season.</param>
internal sealed class ConformalIntervals(ForecastHistory history, double[] scales, double[] spreads)
{
    /// <summary>A quiet month's errors say little of a month that varies more than this many times as much.</summary>
    private const double MostUnlike = 2;

    private const int FewestAlike = 3;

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
            ReadOnlySpan<double> sorted = SizesAt(place, sizes, plain, scaled, out IntervalRule rule);
            double scale = rule == IntervalRule.Plain ? 1 : scales[place];
            for (int k = 0; k < levels.Count; k++)
                intervals[k].HalfWidths[place] = scale * HalfWidth(sorted, overlap, levels[k], rule);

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
        double[] sorted = [.. SizesAt(place, sizes, new(sizes), new(Divided(sizes, scales)), out IntervalRule rule)];
        bool isScaled = rule != IntervalRule.Plain;
        double scale = isScaled ? scales[place] : 1;
        double[] errors = history.Set.Errors(history.Set.Forecasts[method]);
        return new PastSpread(
            [.. levels.Select(level => scale * HalfWidth(sorted, history.OverlapAt(place), level, rule))],
            isScaled ? Divided(errors, scales) : errors
        );
    }

    private static double HalfWidth(ReadOnlySpan<double> sorted, int overlap, int level, IntervalRule rule) =>
        rule switch
        {
            IntervalRule.Plain => PastErrors.HalfWidth(sorted, overlap, level),
            IntervalRule.Seasonal when sorted.Length < PastErrors.NeededForInterval(overlap, level) =>
                PastErrors.StudentHalfWidth(sorted, overlap, level),
            _ => Math.Min(
                PastErrors.OverlappingHalfWidth(sorted, overlap, level),
                PastErrors.HeavyTailedBound(sorted, level)
            ),
        };

    /// <summary>
    /// The sorted sizes of the errors that are known at a place, and the rule that they follow. They are the scaled
    /// ones if there are enough, and of those, the ones whose season is about as volatile as the place's.
    /// </summary>
    private ReadOnlySpan<double> SizesAt(
        int place,
        double[] sizes,
        SortedWindow plain,
        SortedWindow scaled,
        out IntervalRule rule
    )
    {
        (int first, int end) = history.KnownAt(place);
        ReadOnlySpan<double> sorted = scales[place] > 0 ? scaled.Between(first, end) : [];
        if (sorted.Length < PastErrors.NeededForInterval(history.OverlapAt(place), percent: 0))
        {
            rule = IntervalRule.Plain;
            return plain.Between(first, end);
        }

        double[] alike = spreads[place] == 1 ? [] : OfLikeSeason(place, sizes, first, end);
        bool isApart = alike.Length >= FewestAlike && alike.Length < sorted.Length;
        rule = isApart ? IntervalRule.Seasonal : IntervalRule.Scaled;
        return isApart ? alike : sorted;
    }

    private double[] OfLikeSeason(int place, double[] sizes, int first, int end) =>
        [
            .. Enumerable
                .Range(first, end - first)
                .Where(t => spreads[t] / spreads[place] is > 1 / MostUnlike and < MostUnlike)
                .Select(t => sizes[t] / scales[t])
                .Where(double.IsFinite)
                .Order(),
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Divided(double[] sizes, double[] scales)
    {
        double[] scaled = new double[sizes.Length];
        for (int place = 0; place < scaled.Length; place++)
            scaled[place] = sizes[place] / scales[place];
        return scaled;
    }
}
