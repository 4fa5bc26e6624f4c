using Armar.Numerics.Algebra;

namespace Armar.Numerics.Evaluation;

/// <summary>Sums of a centred series' autocovariances at lags under a bandwidth, with the length as divisor.</summary>
internal static class LongRunVariance
{
    /// <summary>Equal weights: unbiased for overlapping forecast errors, but it can be negative.</summary>
    public static double Truncated(ReadOnlySpan<double> centred, int bandwidth) => Sum(centred, bandwidth, taper: 0);

    /// <summary>Weights 1 − k/bandwidth, which keep it positive.</summary>
    public static double Bartlett(ReadOnlySpan<double> centred, int bandwidth) =>
        Sum(centred, bandwidth, taper: 1.0 / bandwidth);

    /// <summary>The long-run covariance of two series about zero, with Bartlett's weights.</summary>
    public static double Bartlett(ReadOnlySpan<double> first, ReadOnlySpan<double> second, int bandwidth)
    {
        double sum = Kernels.Dot(first, second);
        for (int lag = 1; lag < Math.Min(bandwidth, first.Length); lag++)
        {
            sum +=
                (1 - ((double)lag / bandwidth))
                * (Kernels.Dot(first[lag..], second) + Kernels.Dot(second[lag..], first));
        }
        return sum / first.Length;
    }

    private static double Sum(ReadOnlySpan<double> centred, int bandwidth, double taper)
    {
        double sum = Kernels.Dot(centred, centred);
        for (int lag = 1; lag < Math.Min(bandwidth, centred.Length); lag++)
            sum += 2 * (1 - (lag * taper)) * Kernels.Dot(centred[lag..], centred);
        return sum / centred.Length;
    }
}
