using Armar.Numerics.Algebra;

namespace Armar.Numerics.Evaluation;

/// <summary>
/// Giacomini and White's (2006) test of equal conditional accuracy: can the loss difference be predicted,
/// by a constant or by the latest difference that is known at the origin?
/// </summary>
public static class GiacominiWhite
{
    /// <summary>Below this share of unexplained variance, the second moment repeats the first.</summary>
    private const double Collinear = 1e-12;

    /// <summary>The statistic is χ² with two degrees of freedom, and does not say which method is the better.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an error is not finite, or the horizon is not positive.
    /// </exception>
    public static AccuracyTest Test(double[] firstErrors, double[] secondErrors, int horizon, Loss loss = Loss.Squared)
    {
        Require.Errors(firstErrors, secondErrors, horizon);
        int n = firstErrors.Length - horizon;
        if (n <= Math.Max(horizon, 2))
            return AccuracyTest.TooFew(firstErrors.Length, horizon);
        double[] differences = Losses.Differences(firstErrors, secondErrors, loss);
        if (Array.TrueForAll(differences, d => d == differences[0]))
            return AccuracyTest.Unvarying(differences[0]);

        // The two moments: the loss difference, and its product with the latest that was known.
        double[] plain = differences[horizon..];
        double[] timesKnown = new double[n];
        double x = 0;
        double y = 0;
        for (int t = 0; t < n; t++)
        {
            timesKnown[t] = plain[t] * differences[t];
            x += plain[t];
            y += timesKnown[t];
        }

        double xx = LongRunVariance.Bartlett(plain, horizon);
        double yy = LongRunVariance.Bartlett(timesKnown, horizon);
        double xy = LongRunVariance.Bartlett(plain, timesKnown, horizon);
        double determinant = (xx * yy) - (xy * xy);
        if (determinant <= Collinear * xx * yy)
            return AccuracyTest.Undefined("the losses differ too seldom for one difference to predict another");
        double statistic = ((yy * x * x) - (2 * xy * x * y) + (xx * y * y)) / (n * determinant);
        return new AccuracyTest(statistic, Probability.Rounded(PortableMath.Exp(-statistic / 2)), "");
    }
}
