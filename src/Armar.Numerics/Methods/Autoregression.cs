using Armar.Numerics.Algebra;

namespace Armar.Numerics.Methods;

/// <summary>Least squares on as many of the target's lags as BIC chooses.</summary>
internal static class Autoregression
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options)
    {
        Matrix lags = problem.TargetLags(options.YLags);
        var regression = new NestedRegression(lags.SliceRows(0, problem.TrainingRows), problem.Response);
        (double intercept, double[] slopes) = regression.Solve(regression.CountByBic());
        return new Forecast(intercept + Kernels.Dot(slopes, lags.Row(lags.Rows - 1)));
    }
}
