namespace Armar.Numerics.Methods;

/// <summary>LASSO on the predictors alone.</summary>
internal static class PlainLasso
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options) =>
        LassoWithLags.Forecast(problem, options with { YLags = 0 });
}
