using Armar.Numerics.Algebra;

namespace Armar.Numerics.Evaluation;

/// <summary>
/// The t test of a zero mean in overlapping forecasts' losses, with Harvey, Leybourne and Newbold's small-sample
/// correction.
/// </summary>
internal static class MeanTest
{
    /// <summary>Overlap should make the plain variance larger than Bartlett's, not this share of it.</summary>
    private const double SuspectShare = 0.25;

    /// <summary>The p-value is small when the mean is negative. The differences are overwritten.</summary>
    public static AccuracyTest Below(double[] differences, int horizon)
    {
        int n = differences.Length;
        if (horizon >= n)
            return AccuracyTest.TooFew(n, horizon);

        double mean = Kernels.Centre(differences);
        if (Array.TrueForAll(differences, d => d == 0))
            return AccuracyTest.Unvarying(mean);

        double variance = LongRunVariance.Truncated(differences, horizon);
        string note = "";
        if (variance <= 0)
        {
            variance = LongRunVariance.Bartlett(differences, horizon);
            note = "Bartlett weights, as the plain variance was not positive";
        }
        else if (variance < SuspectShare * LongRunVariance.Bartlett(differences, horizon))
        {
            note = "the autocovariances nearly cancel the variance, so the p-value is too extreme";
        }

        double correction = (n + 1 - (2.0 * horizon) + (horizon * (horizon - 1.0) / n)) / n;
        double statistic = mean / Math.Sqrt(variance / n) * Math.Sqrt(correction);
        return new AccuracyTest(statistic, Probability.StudentBelow(statistic, n - 1), note);
    }
}
