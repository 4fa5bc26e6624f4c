using Armar.Numerics.Algebra;

namespace Armar.Numerics.Methods;

/// <summary>Least squares on the autoregression's lags and the predictors' leading principal components.</summary>
internal static class DiffusionIndex
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options)
    {
        Matrix lags = Autoregression.ChosenLags(problem, options);
        Matrix factors = problem
            .Predictors.Components.Factors(Math.Clamp(problem.TrainingRows - lags.Columns - 2, 0, options.Factors))
            .Transposed();
        return problem.LeastSquares(Matrix.Beside(lags, problem.Lagged(factors, 0)));
    }
}
