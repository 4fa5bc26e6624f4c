using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Seasonality;

/// <summary>
/// The F test of seasonal dummies, in a regression of a series on its last value. That lag keeps the test's size
/// for persistent series and levels, and outliers are clipped first.
/// </summary>
internal static class SeasonalityTest
{
    /// <summary>Strict, as a panel has hundreds of series and a pattern that is not there only adds noise.</summary>
    private const double Significance = 0.001;

    private const int FewestCycles = 2;
    private const int FewestDegreesOfFreedom = 4;

    /// <summary>What the lag leaves of a series is rounding error if it is this small beside the series.</summary>
    private const double Rounding = 1e-9;

    public static bool IsSeasonal(ReadOnlySpan<double> series, int season) => PValue(series, season) < Significance;

    /// <summary>NaN values are skipped. One if the series is too short to tell, or has nothing to explain.</summary>
    public static double PValue(ReadOnlySpan<double> series, int season)
    {
        if (season < 2 || series.Length < FewestCycles * season)
            return 1;

        using var scratch = Scratch.Open();
        Span<double> values = scratch.Vector(series.Length);
        series.CopyTo(values);
        Clipping.ToQuartiles(values);

        (double pooled, _) = Unexplained(values, 1);
        (double bySeason, int freedom) = Unexplained(values, season);
        double largest = 0;
        foreach (double value in values)
            largest = double.MaxNumber(largest, Math.Abs(value));
        if (freedom < FewestDegreesOfFreedom || !(Math.Sqrt(pooled) > Rounding * largest) || !(pooled > bySeason))
            return 1;

        double statistic = (pooled - bySeason) / (season - 1) / (bySeason / freedom);
        return double.IsFinite(statistic)
            ? Probability.Rounded(FisherSnedecor.CDF(freedom, season - 1, 1 / statistic))
            : 0;
    }

    /// <summary>
    /// The RSS of the series on its lag and an intercept for each season, and its degrees of freedom.
    /// </summary>
    private static (double Rss, int Freedom) Unexplained(ReadOnlySpan<double> values, int season)
    {
        using var scratch = Scratch.Open();
        Span<double> current = scratch.Vector(values.Length);
        Span<double> lagged = scratch.Vector(values.Length);
        int count = 0;
        for (int first = 1; first <= season; first++)
        {
            int start = count;
            for (int t = first; t < values.Length; t += season)
            {
                if (double.IsNaN(values[t] + values[t - 1]))
                    continue;
                current[count] = values[t];
                lagged[count++] = values[t - 1];
            }

            if (count > start)
            {
                Kernels.Centre(current[start..count]);
                Kernels.Centre(lagged[start..count]);
            }
        }

        double variation = Kernels.Dot(lagged, lagged);
        if (variation > 0)
            Kernels.AddScaled(current, -Kernels.Dot(lagged, current) / variation, lagged);
        return (Kernels.Dot(current, current), count - season - 1);
    }
}
