namespace Armar.Numerics.Methods;

/// <summary>Least squares on all the target's lags. It keeps the slow movements that BIC's short order drops.</summary>
internal static class FullAutoregression
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options) =>
        problem.LeastSquares(problem.TargetLags(Math.Min(options.YLags, problem.TrainingRows / 3)));
}
