namespace Armar.Numerics.Methods;

/// <summary>The autoregression, unpenalised, and whichever ARMA residuals the LASSO adds to it.</summary>
internal static class ArmarAnchored
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options) =>
        PenalisedForecast.From(
            [problem.Lagged(problem.Predictors.Residuals(options.Filter), 0)],
            Autoregression.ChosenLags(problem, options),
            problem.Response,
            options with
            {
                UnpenalisedLags = true,
            }
        );
}
