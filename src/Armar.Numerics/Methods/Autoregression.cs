using Armar.Numerics.Algebra;

namespace Armar.Numerics.Methods;

/// <summary>Least squares on as many of the target's lags as BIC chooses.</summary>
internal static class Autoregression
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options)
    {
        Matrix lags = problem.TargetLags(options.YLags);
        var regression = new NestedRegression(lags.SliceRows(0, problem.TrainingRows), problem.Response);
        int order = regression.CountByBic();
        return new Forecast(regression.Predict(lags.Row(lags.Rows - 1)[..order]))
        {
            Lags = order,
            StandardError = regression.StandardError(order),
        };
    }

    /// <summary>The lags that it chose, for the methods that build on it.</summary>
    public static Matrix ChosenLags(ForecastProblem problem, MethodOptions options) =>
        problem.TargetLags(problem.Solve(Method.Named(Method.Benchmark), options).Lags);
}
