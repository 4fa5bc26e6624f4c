using Armar.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Inference;

/// <summary>How p-values allow for testing many predictors at once.</summary>
internal enum Adjustment
{
    /// <summary>Holm's: bounds the chance of any false finding, under any dependence.</summary>
    Holm,

    /// <summary>Benjamini and Hochberg's: bounds the expected share of false findings.</summary>
    Bh,
}

/// <summary>Normal intervals and two-sided p-values for estimates.</summary>
internal static class Significance
{
    public static double Quantile(int percent) => Probability.Rounded(Normal.InvCDF(0, 1, 0.5 + (percent / 200.0)));

    /// <summary>The t ratio beyond which a two-sided test of this size rejects.</summary>
    public static double CriticalRatio(double size) => Probability.Rounded(-Normal.InvCDF(0, 1, size / 2));

    public static double PValue(Effect effect) =>
        double.IsNaN(effect.StandardError)
            ? double.NaN
            : Probability.Rounded(2 * Normal.CDF(0, 1, -Math.Abs(effect.Estimate / effect.StandardError)));

    /// <summary>A NaN stays one, and does not count as a test.</summary>
    public static double[] Adjust(double[] pValues, Adjustment adjustment)
    {
        int[] rising =
        [
            .. Enumerable.Range(0, pValues.Length).Where(j => !double.IsNaN(pValues[j])).OrderBy(j => pValues[j]),
        ];
        double[] adjusted = [.. pValues];
        int tests = rising.Length;
        double bound = adjustment == Adjustment.Holm ? 0 : 1;
        for (int step = 0; step < tests; step++)
        {
            int rank = adjustment == Adjustment.Holm ? step : tests - 1 - step;
            double p = pValues[rising[rank]];
            adjusted[rising[rank]] = bound =
                adjustment == Adjustment.Holm
                    ? Math.Max(bound, Math.Min(1, (tests - rank) * p))
                    : Math.Min(bound, p * tests / (rank + 1));
        }

        return adjusted;
    }
}
