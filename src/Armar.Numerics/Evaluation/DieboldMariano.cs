using Armar.Numerics.Algebra;

namespace Armar.Numerics.Evaluation;

/// <summary>The test of equal accuracy, with Harvey, Leybourne and Newbold's small-sample correction.</summary>
public static class DieboldMariano
{
    /// <summary>
    /// Tests two methods' errors on the same dates. The p-value is small when the first is the more accurate.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an error is not finite, or the horizon is not positive.
    /// </exception>
    public static AccuracyTest Test(double[] firstErrors, double[] secondErrors, int horizon, Loss loss = Loss.Squared)
    {
        Require.Errors(firstErrors, secondErrors, horizon);
        return MeanTest.Below(Losses.Differences(firstErrors, secondErrors, loss), horizon);
    }

    /// <summary>The same test with the methods' places exchanged.</summary>
    internal static AccuracyTest Reversed(AccuracyTest test, int forecasts) =>
        test.Statistic is { } statistic
            ? test with
            {
                Statistic = -statistic,
                PValue = Probability.StudentBelow(-statistic, forecasts - 1),
            }
            : test;
}
