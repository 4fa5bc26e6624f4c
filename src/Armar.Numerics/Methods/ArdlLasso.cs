using Armar.Numerics.Algebra;

namespace Armar.Numerics.Methods;

/// <summary>LASSO on the predictors, their lags and the target's lags.</summary>
internal static class ArdlLasso
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options)
    {
        var predictorsByLag = new Matrix[options.XLags + 1];
        for (int lag = 0; lag <= options.XLags; lag++)
            predictorsByLag[lag] = problem.Lagged(problem.Predictors.Values, lag);
        return PenalisedForecast.From(predictorsByLag, problem.TargetLags(options.YLags), problem.Response, options);
    }
}
