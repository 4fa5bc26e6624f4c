using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods;

/// <summary>Methods that see the same problems, grouped once by the LASSO paths that they can share.</summary>
internal sealed class MethodBatch(IReadOnlyList<Method> methods)
{
    private readonly LassoForecaster[][] _sharingPaths =
    [
        .. methods
            .Select(method => method.Forecaster)
            .OfType<LassoForecaster>()
            .Distinct()
            .GroupBy(forecaster => forecaster.PathKey, (_, alike) => alike.ToArray())
            .Where(alike => alike.Length > 1),
    ];

    public static MethodBatch Empty { get; } = new([]);

    public IReadOnlyList<Method> Methods => methods;

    /// <summary>Makes the forecasts that share a path, for <see cref="ForecastProblem.Solve"/> to find.</summary>
    public void SolveShared(ForecastProblem problem)
    {
        foreach (LassoForecaster[] alike in _sharingPaths)
        {
            LassoOptions[] penalties = Array.ConvertAll(alike, one => one.Penalty.For(problem));
            MethodForecast[] forecasts = alike[0].ForecastEach(problem, penalties);
            for (int k = 0; k < alike.Length; k++)
                problem.Remember(alike[k], forecasts[k]);
        }
    }
}
