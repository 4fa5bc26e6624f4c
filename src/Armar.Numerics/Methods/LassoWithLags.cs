namespace Armar.Numerics.Methods;

/// <summary>LASSO on the predictors and the target's lags.</summary>
internal static class LassoWithLags
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options) =>
        PenalisedForecast.From(
            [problem.Lagged(problem.Predictors.Values, 0)],
            problem.TargetLags(options.YLags),
            problem.Response,
            options
        );
}
