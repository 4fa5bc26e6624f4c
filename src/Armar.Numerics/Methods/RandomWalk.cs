namespace Armar.Numerics.Methods;

/// <summary>Forecasts no change.</summary>
internal static class RandomWalk
{
    public static Forecast Forecast(ForecastProblem problem, MethodOptions options) => new(problem.NoChange);
}
