using Armar.Numerics.Algebra;

namespace Armar.Numerics.Evaluation;

/// <summary>The test of equal accuracy, with Harvey, Leybourne and Newbold's small-sample correction.</summary>
public static class DieboldMariano
{
    /// <summary>Tests two methods' errors on the same dates. The p-value is small when the first is the more accurate.</summary>
    /// <exception cref="ArgumentException">The lengths differ, an error is not finite, or the horizon is not positive.</exception>
    public static AccuracyTest Test(double[] firstErrors, double[] secondErrors, int horizon, Loss loss = Loss.Squared)
    {
        Require.Finite(firstErrors);
        Require.Rectangular([firstErrors, secondErrors], name: "errors");
        Require.InRange(horizon, 1, int.MaxValue);
        int n = firstErrors.Length;
        if (horizon >= n)
            return AccuracyTest.Undefined($"{n} forecasts are too few at horizon {horizon}");

        double[] differences = Losses.Differences(firstErrors, secondErrors, loss);
        double mean = Kernels.Centre(differences);
        if (differences.All(d => d == 0))
            return AccuracyTest.Undefined(mean == 0 ? "the losses are identical" : "the losses differ by a constant");

        (double variance, string note) = (LongRunVariance.Truncated(differences, horizon), "");
        if (variance <= 0)
            (variance, note) = (LongRunVariance.Bartlett(differences, horizon), "Bartlett weights, as the plain variance was not positive");
        double correction = (n + 1 - (2.0 * horizon) + (horizon * (horizon - 1.0) / n)) / n;
        double statistic = mean / Math.Sqrt(variance / n) * Math.Sqrt(correction);
        return new AccuracyTest(statistic, Probability.StudentBelow(statistic, n - 1), note);
    }
}
