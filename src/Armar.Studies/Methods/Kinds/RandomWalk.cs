namespace Armar.Studies.Methods.Kinds;

/// <summary>Repeats the target's latest transformed value, so a differenced series keeps its last change.</summary>
internal sealed record RandomWalk : DirectForecaster
{
    public static MethodKind Kind { get; } =
        new("rw", "the latest transformed value") { Create = _ => new RandomWalk() };

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        // Such an outcome is already measured from the latest change.
        bool isRelativeToLatest = problem.Rate is { Averages: true, Differences: 2 };
        return new MethodForecast(isRelativeToLatest ? 0 : problem.Target[^1]);
    }
}
