using Armar.Numerics.Robust;

namespace Armar.Numerics.Seasonality;

/// <summary>
/// An additive seasonal pattern that may drift. A period's effect is a weighted mean of the same season's deviations
/// from trend in the other cycles, the nearest weighing most. No period has a part in its own effect, so an adjusted
/// value is as uncertain as a future one, and the errors of the effects are cross-validation errors.
/// </summary>
internal static class SeasonalPattern
{
    /// <summary>The weight of a cycle beside the next nearer one. The first is a fixed pattern.</summary>
    private static ReadOnlySpan<double> Discounts => [1, 0.9, 0.8, 0.7, 0.6, 0.5, 0.35, 0.2];

    /// <summary>The effect in each period of the series, and then in one more season. NaN values are skipped.</summary>
    public static double[] Estimate(ReadOnlySpan<double> series, int season)
    {
        double[] deviations = SeasonalTrend.Of(series, season);
        for (int t = 0; t < deviations.Length; t++)
            deviations[t] = series[t] - deviations[t];
        ClipAboutMedians(deviations, season);

        double[] best = new double[series.Length + season];
        double mostExplained = 0;
        foreach (double discount in Discounts)
        {
            double[] effects = MeansOfOtherCycles(deviations, season, discount);
            double explained = Shrink(effects, deviations);
            if (explained > mostExplained)
                (best, mostExplained) = (effects, explained);
        }

        return best;
    }

    /// <summary>An outlier is judged against its own season, so that a large December is none.</summary>
    private static void ClipAboutMedians(double[] deviations, int season)
    {
        double[] medians = new double[season];
        for (int first = 0; first < season; first++)
            medians[first] = Quantiles.Median(deviations.Where((_, t) => t % season == first).ToArray());

        for (int t = 0; t < deviations.Length; t++)
            deviations[t] -= medians[t % season];
        Clipping.ToQuartiles(deviations);
        for (int t = 0; t < deviations.Length; t++)
            deviations[t] += medians[t % season];
    }

    private static double[] MeansOfOtherCycles(double[] deviations, int season, double discount)
    {
        int length = deviations.Length + season;
        (double[] earlier, double[] earlierWeights) = DiscountedSums(deviations, season, discount);
        (double[] later, double[] laterWeights) = DiscountedSums(deviations, -season, discount);
        double[] means = new double[length];
        for (int t = 0; t < length; t++)
        {
            double weight = earlierWeights[t] + laterWeights[t];
            means[t] = weight > 0 ? (earlier[t] + later[t]) / weight : 0;
        }

        return means;
    }

    /// <summary>For each period, the sums over the cycles before it, or after it if the step is negative.</summary>
    private static (double[] Sums, double[] Weights) DiscountedSums(double[] deviations, int step, double discount)
    {
        int length = deviations.Length + Math.Abs(step);
        double[] sums = new double[length];
        double[] weights = new double[length];
        for (int visited = 0; visited < length; visited++)
        {
            int t = step > 0 ? visited : length - 1 - visited;
            int neighbour = t - step;
            if (neighbour < 0 || neighbour >= deviations.Length)
                continue;
            bool isKnown = !double.IsNaN(deviations[neighbour]);
            sums[t] = (discount * sums[neighbour]) + (isKnown ? deviations[neighbour] : 0);
            weights[t] = (discount * weights[neighbour]) + (isKnown ? 1 : 0);
        }

        return (sums, weights);
    }

    /// <summary>
    /// Scales effects down as far as they overstate the deviations. Returns the squares that they explain.
    /// </summary>
    private static double Shrink(double[] effects, double[] deviations)
    {
        double products = 0;
        double squares = 0;
        for (int t = 0; t < deviations.Length; t++)
        {
            if (double.IsNaN(deviations[t]))
                continue;
            products += effects[t] * deviations[t];
            squares += effects[t] * effects[t];
        }

        double share = Math.Clamp(products / squares, 0, 1);
        foreach (ref double effect in effects.AsSpan())
            effect *= share;
        return (2 * share * products) - (share * share * squares);
    }
}
