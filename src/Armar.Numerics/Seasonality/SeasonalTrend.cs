using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;

namespace Armar.Numerics.Seasonality;

/// <summary>A series' trend, which holds none of its seasonal pattern.</summary>
internal static class SeasonalTrend
{
    /// <summary>
    /// The centred moving average over one season, with straight lines across missing values and out to the ends.
    /// All NaN if the series has no unbroken season.
    /// </summary>
    public static double[] Of(ReadOnlySpan<double> series, int season)
    {
        double[] trend = CentredAverages(series, season);
        int first = Array.FindIndex(trend, double.IsFinite);
        int last = Array.FindLastIndex(trend, double.IsFinite);
        if (first < 0)
            return trend;

        for (int t = first + 1; t < last; t++)
        {
            if (double.IsFinite(trend[t]))
                continue;
            int next = Array.FindIndex(trend, t, double.IsFinite);
            trend[t] = trend[t - 1] + ((trend[next] - trend[t - 1]) / (next - t + 1));
        }

        int span = Math.Min(season, last - first);
        double openingSlope = (trend[first + span] - trend[first]) / Math.Max(1, span);
        double closingSlope = (trend[last] - trend[last - span]) / Math.Max(1, span);
        for (int t = 0; t < first; t++)
            trend[t] = trend[first] - ((first - t) * openingSlope);
        for (int t = last + 1; t < trend.Length; t++)
            trend[t] = trend[last] + ((t - last) * closingSlope);
        return trend;
    }

    /// <summary>
    /// The same average, taken again once a first pattern and the outliers are out. A missing day or an outlier then
    /// does not move the trend of the whole season around it.
    /// </summary>
    public static double[] Robust(ReadOnlySpan<double> series, Seasons seasons)
    {
        double[] deviations = series.ToArray();
        Kernels.AddScaled(deviations, -1, Of(WithoutGaps(series), seasons.Length));
        double[] medians = seasons.Medians(deviations);
        double[] pattern = Array.ConvertAll(seasons.Places, place => medians[place]);
        for (int t = 0; t < deviations.Length; t++)
            deviations[t] = series[t] - pattern[t];

        double[] adjusted = WithoutGaps(deviations);
        Clipping.Spikes(adjusted);
        double[] trend = Of(adjusted, seasons.Length);

        // Medians need not sum to zero over a cycle. What they do sum to belongs to the trend.
        double[] known = Array.FindAll(medians[..seasons.Length], double.IsFinite);
        double level = Kernels.Centre(known);
        return Array.ConvertAll(trend, value => value + level);
    }

    /// <summary>Each run of NaN becomes the straight line between its neighbours, or repeats its only one.</summary>
    private static double[] WithoutGaps(ReadOnlySpan<double> series)
    {
        double[] filled = series.ToArray();
        for (int t = 0; t < filled.Length; t++)
        {
            if (!double.IsNaN(filled[t]))
                continue;
            int next = Array.FindIndex(filled, t, double.IsFinite);
            if (t > 0 && next > 0)
                filled[t] = filled[t - 1] + ((filled[next] - filled[t - 1]) / (next - t + 1));
            else
                filled[t] = filled[Math.Max(0, Math.Max(t - 1, next))];
        }

        return filled;
    }

    private static double[] CentredAverages(ReadOnlySpan<double> series, int season)
    {
        // An even season has no middle period, so it takes half of each of two end periods.
        int half = season / 2;
        double[] weights = new double[(2 * half) + 1];
        Array.Fill(weights, 1.0 / season);
        if (season % 2 == 0)
            weights[0] = weights[^1] = 0.5 / season;

        double[] averages = new double[series.Length];
        Array.Fill(averages, double.NaN);
        for (int t = half; t + half < series.Length; t++)
            averages[t] = Kernels.Dot(weights, series[(t - half)..]);
        return averages;
    }
}
