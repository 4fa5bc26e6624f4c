namespace Armar.Numerics.Methods;

/// <summary>
/// The mean of three forecasts that draw on different things: the target's own past, the common
/// factors, and a few predictors' surprises. Their errors differ, so the mean does better than each.
/// </summary>
internal static class Recommended
{
    /// <summary>A linear model multiplies an outlier, so no member may stray further from ar than this many of its standard errors.</summary>
    private const double Reach = 2;

    private static readonly string[] Members = ["ar-full", "armar-lasso", "diffusion-index"];

    public static Forecast Forecast(ForecastProblem problem, MethodOptions options)
    {
        Forecast anchor = problem.Solve(Method.Named(Method.Benchmark), options);
        return Combination.Pool(
            Pooling.Mean,
            Array.ConvertAll(Members, name => Restrained(problem.Solve(Method.Named(name), options), anchor))
        );
    }

    private static Forecast Restrained(Forecast member, Forecast anchor)
    {
        double departure = member.Value - anchor.Value,
            share = Reach * anchor.StandardError / Math.Abs(departure);
        return member.Failure is not null || !(share < 1)
            ? member
            : new Forecast(
                anchor.Value + (share * departure),
                [
                    .. member.Terms.Select(term =>
                        term with
                        {
                            Coefficient = share * term.Coefficient,
                            Contribution = share * term.Contribution,
                        }
                    ),
                ]
            );
    }
}
