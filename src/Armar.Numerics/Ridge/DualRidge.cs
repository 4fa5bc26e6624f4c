using Armar.Numerics.Algebra;

namespace Armar.Numerics.Ridge;

/// <summary>
/// Ridge regression with a free intercept and a fixed penalty, solved among the periods: it minimises
/// RSS + λ‖β‖². A forecast is a weighted sum of the training outcomes, and the weights do not depend on them, so
/// they serve every target. One factorisation serves every number of leading rows, and so every horizon.
/// </summary>
/// <param name="kernel">Among all periods, those to forecast from included. It need not be centred.</param>
/// <param name="penalty">λ, which must be positive.</param>
internal sealed class DualRidge(Matrix kernel, double penalty)
{
    private readonly Cholesky _factor = new(kernel, penalty);

    /// <summary>The weights, which sum to one, of the leading rows' outcomes in the forecast from some row.</summary>
    public double[] Weights(int trainingRows, int row)
    {
        double[] weights = kernel.Row(row)[..trainingRows].ToArray();
        _factor.Solve(weights);
        Kernels.AddScaled(weights, 1 - Sum(weights), InterceptWeights(trainingRows));
        return weights;
    }

    /// <summary>
    /// The fit to the leading rows' outcomes. A row's fitted value is the intercept plus the duals times its row of
    /// the kernel. With a linear kernel the slopes are X′ times the duals.
    /// </summary>
    public (double Intercept, double[] Duals) Fit(ReadOnlySpan<double> response)
    {
        double intercept = Kernels.Dot(InterceptWeights(response.Length), response);
        double[] duals = response.ToArray();
        foreach (ref double dual in duals.AsSpan())
            dual -= intercept;
        _factor.Solve(duals);
        return (intercept, duals);
    }

    /// <summary>
    /// The intercept is the outcomes' generalised least squares mean, with K + λI as their covariance.
    /// </summary>
    private double[] InterceptWeights(int trainingRows)
    {
        double[] weights = new double[trainingRows];
        Array.Fill(weights, 1);
        _factor.Solve(weights);
        Kernels.Scale(weights, 1 / Sum(weights));
        return weights;
    }

    private static double Sum(double[] values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }
}
