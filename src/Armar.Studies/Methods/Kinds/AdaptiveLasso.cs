using Armar.Numerics.Lasso;

namespace Armar.Studies.Methods.Kinds;

/// <summary>A second LASSO, whose penalty is lighter on the columns that a first one found to matter.</summary>
internal sealed record AdaptiveLasso(DirectLasso Pilot) : DirectForecaster
{
    public static MethodKind Kind { get; } =
        new("adaptive-lasso", "LASSO reweighted by a first LASSO")
        {
            Keys = DirectLasso.Keys,
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => new AdaptiveLasso(DirectLasso.WithLags(settings)),
        };

    public override Needs Needs => Pilot.Needs;

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        MethodForecast first = problem.Solve(Pilot);
        if (first.Failure is not null)
            return first;
        return problem.Solve(Pilot with { Shape = new PenaltyShape { PilotLambda = first.Fit!.Lambda } });
    }
}
