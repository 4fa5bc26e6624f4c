using Armar.Studies.Methods;
using Armar.Studies.Origins;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// All that some methods may know for one nowcast. Each row holds what was known of its period at the same point of
/// that period, so the rows that are trained on have the ragged edge that the last one has.
/// </summary>
/// <param name="Sample">The methods, and what they see.</param>
/// <param name="Target">The target's window.</param>
/// <param name="Date">The row that is nowcast.</param>
/// <param name="Predictors">Those that can be used.</param>
/// <param name="Label">Which nowcast it is.</param>
internal sealed record NowcastWindow(
    NowcastSample Sample,
    KnownTarget Target,
    int Date,
    IReadOnlyList<BridgedColumns> Predictors,
    ProblemLabel Label
)
{
    /// <summary>If set, it takes the place of the target's latest value among the regressors.</summary>
    public double? LatestValue { get; init; }

    /// <summary>The nowcasts of those of its methods that are wanted, with predictors numbered as series.</summary>
    public IEnumerable<(Method Method, MethodForecast Forecast)> Solve(Func<Method, bool> isWanted)
    {
        ForecastProblem problem = Pose();
        if (Sample.Batch.Methods.All(isWanted))
            Sample.Batch.SolveShared(problem);
        int[] series = [.. Predictors.SelectMany(predictor => predictor.Values, (predictor, _) => predictor.Series)];
        double shift = Target.SeasonalEffect(Date);
        foreach (Method method in Sample.Batch.Methods.Where(isWanted))
            yield return (method, problem.Solve(method.Forecaster).Shifted(shift).Renumbered(series));
    }

    private ForecastProblem Pose()
    {
        double[] values = Target.Adjusted;
        double[] outcomes = values[(Date - Target.Last)..];
        values[^1] = LatestValue ?? values[^1];
        return new ForecastProblem
        {
            Predictors = BridgedColumns.Window(Predictors, values.Length),
            Target = values,
            Outcomes = outcomes,
            FirstRow = Sample.FirstRow,
            Rate = Target.Rate(Date) with { Values = values },
            Label = Label,
        };
    }
}
