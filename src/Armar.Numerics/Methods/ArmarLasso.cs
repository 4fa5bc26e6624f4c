namespace Armar.Numerics.Methods;

/// <summary>LASSO on the predictors' ARMA residuals, which cannot correlate through persistence, and the target's lags.</summary>
internal static class ArmarLasso
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options) =>
        PenalisedForecast.From(
            [problem.Lagged(problem.Predictors.Residuals(options.Filter), 0)],
            problem.TargetLags(options.YLags),
            problem.Response,
            options
        );
}
