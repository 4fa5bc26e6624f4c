using Armar.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Processes;

/// <summary>Shapiro and Wilk's test of normality, with Royston's (1992) approximate weights and p-value.</summary>
internal static class ShapiroWilk
{
    /// <summary>The sizes that the approximation was fitted to.</summary>
    public const int FewestValues = 12;
    public const int MostValues = 5000;

    /// <summary>The p-value is small when the values are not normal. Both are NaN for too few, or a constant.</summary>
    public static (double Statistic, double PValue) Test(IReadOnlyCollection<double> values)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(values.Count, MostValues);
        double[] sorted = [.. values.Order()];
        if (sorted.Length < FewestValues || sorted[0] == sorted[^1])
            return (double.NaN, double.NaN);

        Kernels.Centre(sorted);
        double slope = Kernels.Dot(Weights(sorted.Length), sorted);
        double statistic = Math.Min(1, slope * slope / Kernels.Dot(sorted, sorted));

        // For normal values, log(1 − W) is itself nearly normal.
        double logCount = Math.Log(sorted.Length);
        double mean = Polynomial(logCount, [-1.5861, -0.31082, -0.083751, 0.0038915]);
        double deviation = Math.Exp(Polynomial(logCount, [-0.4803, -0.082676, 0.0030302]));
        double pValue = Normal.CDF(0, 1, (mean - Math.Log(1 - statistic)) / deviation);
        return (Probability.Rounded(statistic), Probability.Rounded(pValue));
    }

    /// <summary>Blom's normal scores, scaled to length one, with the outer two at each end corrected.</summary>
    private static double[] Weights(int count)
    {
        double[] scores =
        [
            .. Enumerable.Range(1, count).Select(rank => Normal.InvCDF(0, 1, (rank - 0.375) / (count + 0.25))),
        ];
        double length = Math.Sqrt(Kernels.Dot(scores, scores));
        double u = 1 / Math.Sqrt(count);
        double last = Polynomial(u, [scores[^1] / length, 0.221157, -0.147981, -2.071190, 4.434685, -2.706056]);
        double next = Polynomial(u, [scores[^2] / length, 0.042981, -0.293762, -1.752461, 5.682633, -3.582633]);

        Span<double> inner = scores.AsSpan(2..^2);
        double innerShare = 1 - (2 * last * last) - (2 * next * next);
        Kernels.Scale(inner, Math.Sqrt(innerShare / Kernels.Dot(inner, inner)));
        return [-last, -next, .. inner, next, last];
    }

    private static double Polynomial(double x, double[] coefficients) =>
        MathNet.Numerics.Polynomial.Evaluate(x, coefficients);
}
