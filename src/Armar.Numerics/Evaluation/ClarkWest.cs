namespace Armar.Numerics.Evaluation;

/// <summary>
/// Clark and West's (2007) test of a model against a smaller one that it nests. Under the null the larger model
/// estimates coefficients that are zero, and the test forgives it the squared error that this noise adds.
/// </summary>
public static class ClarkWest
{
    /// <summary>
    /// The statistic is positive, and the p-value small, when the larger model's further regressors help.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an error is not finite, or the horizon is not positive.
    /// </exception>
    public static AccuracyTest Test(double[] largerErrors, double[] nestedErrors, int horizon)
    {
        Require.Errors(largerErrors, nestedErrors, horizon);
        double scale = Losses.Scale(largerErrors, nestedErrors);

        // The adjusted difference e₁² − (e₁ − e₀)² − e₀², factored so that nothing cancels.
        double[] adjusted = new double[largerErrors.Length];
        for (int t = 0; t < adjusted.Length; t++)
            adjusted[t] = 2 * (scale * nestedErrors[t]) * ((scale * largerErrors[t]) - (scale * nestedErrors[t]));
        AccuracyTest test = MeanTest.Below(adjusted, horizon);
        return test with { Statistic = -test.Statistic };
    }
}
