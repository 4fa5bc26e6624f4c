using Armar.Numerics.Algebra;

namespace Armar.Numerics.Robust;

/// <summary>
/// Least squares with an intercept, fitted again with its residuals clipped, as Huber's estimator is.
/// </summary>
/// <param name="Forecast">The fit at the regressors' last row.</param>
/// <param name="Residuals">Those of the last fit, so without the outliers.</param>
internal readonly record struct ClippedRegression(double Forecast, double[] Residuals)
{
    private const int MostRefits = 5;

    private double SumOfSquares => Kernels.Dot(Residuals, Residuals);

    /// <summary>The response covers the regressors' leading rows.</summary>
    public static ClippedRegression Fit(Matrix regressors, ReadOnlySpan<double> response)
    {
        ClippedRegression fit = LeastSquares(regressors, response);
        double[] cleaned = response.ToArray();
        for (int refit = 0; refit < MostRefits; refit++)
        {
            double before = fit.SumOfSquares;
            Kernels.AddScaled(cleaned, -1, fit.Residuals);
            Clipping.Residuals(fit.Residuals);
            Kernels.AddScaled(cleaned, 1, fit.Residuals);
            fit = LeastSquares(regressors, cleaned);

            // Only an outlier that made up most of the squares distorts a fit enough to call for another.
            if (!(fit.SumOfSquares < before / 2))
                break;
        }

        return fit;
    }

    private static ClippedRegression LeastSquares(Matrix regressors, ReadOnlySpan<double> response)
    {
        var regression = new NestedRegression(regressors.SliceRows(0, response.Length), response);
        (double intercept, double[] slopes) = regression.Solve(regressors.Columns);
        double[] residuals = new double[response.Length];
        for (int t = 0; t < residuals.Length; t++)
            residuals[t] = response[t] - intercept - SmallSymmetric.Dot(slopes, regressors.Row(t));
        return new(intercept + SmallSymmetric.Dot(slopes, regressors.Row(regressors.Rows - 1)), residuals);
    }
}
