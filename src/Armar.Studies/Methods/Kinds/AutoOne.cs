namespace Armar.Studies.Methods.Kinds;

/// <summary>
/// The auto of release 0.1: the mean of three forecasts that draw on the target's own past, the common
/// factors, and a few predictors' surprises. Their errors differ, so the mean does better than each.
/// </summary>
internal sealed record AutoOne(DirectLasso Armar, DiffusionIndex Diffusion) : DirectForecaster
{
    /// <summary>A linear model multiplies an outlier, so members stay within this many standard errors of ar.</summary>
    private const double Reach = 2;

    public static MethodKind Kind { get; } =
        new("auto-1", "the mean of ar-full, armar-lasso and diffusion-index, as in Armar 0.1")
        {
            Keys = [.. LassoKeys.WithLags, .. FilterKeys.All, InputKeys.Factors],
            Nests = [Method.Benchmark],
            Selects = true,
            Create = settings => new AutoOne(ArmarLasso.Create(settings), DiffusionIndex.Create(settings)),
        };

    public override Needs Needs => Armar.Needs with { Factors = true };

    public override MethodForecast Forecast(ForecastProblem problem)
    {
        MethodForecast anchor = problem.Solve(new Autoregression(Armar.YLags));
        Forecaster[] members = [new FullAutoregression(Armar.YLags), Armar, Diffusion];
        return Combination.Pool(
            Pooling.Mean,
            Array.ConvertAll(members, member => Restrained(problem.Solve(member), anchor))
        );
    }

    private static MethodForecast Restrained(MethodForecast member, MethodForecast anchor)
    {
        double departure = member.Value - anchor.Value;
        double share = Reach * anchor.StandardError / Math.Abs(departure);
        if (member.Failure is not null || !(share < 1))
            return member;
        Term[] terms =
        [
            .. member.Terms.Select(term =>
                term with
                {
                    Coefficient = share * term.Coefficient,
                    Contribution = share * term.Contribution,
                }
            ),
        ];
        return new MethodForecast(anchor.Value + (share * departure), terms);
    }
}
