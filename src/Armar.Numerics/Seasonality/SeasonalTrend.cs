using Armar.Numerics.Algebra;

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
