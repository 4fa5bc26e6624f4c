using Armar.Numerics.Algebra;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// A nowcast's auto: the mean of two ridge regressions. One is trained on periods with today's ragged edge, and the
/// other on whole periods, with today's edge filled.
/// </summary>
/// <param name="FillsEdge">False for the auto of 0.2, which was the first regression alone.</param>
internal sealed record NowcastAuto(bool FillsEdge) : DirectForecaster
{
    /// <summary>Nowcasts came with the second version.</summary>
    private const int FirstVersion = 2;

    public static SettingKey<int> VersionKey { get; } =
        Auto.VersionKey with
        {
            Help = "Which method is called auto: 2 is that of Armar 0.2 (3).",
            Former = "2",
            Since = 3,
        };

    public static MethodKind Kind { get; } =
        new("auto", "the mean of two ridge regressions, one on the ragged edge and one with that edge filled")
        {
            Keys = [VersionKey],
            Create = settings => new NowcastAuto(FillsEdge: settings.Get(VersionKey) > FirstVersion),
        };

    public override string? Summary => FillsEdge ? null : "a ridge regression on the ragged edge, as in Armar 0.2";

    public override Needs Needs => new() { SeasonalAdjustment = true };

    public static Setting StoredVersion(SettingTable study, IEnumerable<Method> methods) =>
        methods.Any(method => method.Kind == Kind)
            ? VersionKey.Is(Math.Max(FirstVersion, study.Read(VersionKey)))
            : VersionKey.Omitted;

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        Matrix predictors = problem.Lagged(problem.Predictors.Values, 0);
        (double ragged, int[] used) = BridgeRidge.Fit(problem, Matrix.Beside(predictors, problem.TargetLags(1)));
        var forecast = new MethodForecast(ragged) { Selected = Array.FindAll(used, j => j < predictors.Columns) };
        if (!FillsEdge || problem.Edge() is not { } edge)
            return forecast;

        Matrix whole = problem.Lagged(edge.WholePeriods(problem.Predictors.Values), 0);
        return forecast with { Value = (ragged + BridgeRidge.Fit(problem, whole).Value) / 2 };
    }
}
