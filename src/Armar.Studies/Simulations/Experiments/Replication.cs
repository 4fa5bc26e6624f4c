using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>The methods that see one part of a replication's data.</summary>
/// <param name="Batch">They share their work.</param>
/// <param name="Window">How many of the latest periods they see; all if null.</param>
/// <param name="Excluded">The predictors that they do not see, from zero.</param>
/// <param name="SeesShocks">Whether the true shocks stand in for the predictors.</param>
internal sealed record SimulatedSample(MethodBatch Batch, int? Window, int[] Excluded, bool SeesShocks);

/// <summary>One draw of a process, posed once for each group of methods so that they share their work.</summary>
internal sealed class Replication(
    double[]? coefficients,
    Sample sample,
    int firstRow,
    IReadOnlyDictionary<Method, SimulatedSample> samples,
    string randomKey
)
{
    private readonly Dictionary<SimulatedSample, (ForecastProblem Problem, int[] Columns)> _posed = new(
        ReferenceEqualityComparer.Instance
    );
    private readonly HashSet<MethodBatch> _solved = [];

    /// <summary>The leading ones; the rest are zero.</summary>
    public double[] Coefficients => coefficients ?? [];

    /// <summary>A user's generator need not say what they are.</summary>
    public bool KnowsCoefficients => coefficients is not null;

    public Sample Sample => sample;

    public static string PredictorName(int column) => $"x{column + 1}";

    public ForecastProblem Problem(Method method) => Posed(samples[method]).Problem;

    /// <summary>Its predictors are numbered as the process's.</summary>
    public MethodForecast Forecast(Method method)
    {
        (ForecastProblem problem, int[] columns) = Posed(samples[method]);
        if (_solved.Add(samples[method].Batch))
            samples[method].Batch.SolveShared(problem);
        return problem.Solve(method.Forecaster).Renumbered(columns);
    }

    private (ForecastProblem Problem, int[] Columns) Posed(SimulatedSample seen)
    {
        if (_posed.TryGetValue(seen, out var posed))
            return posed;

        Matrix all = seen.SeesShocks ? sample.Shocks : sample.Predictors;
        int periods = seen.Window ?? all.Rows;
        int[] columns = [.. Enumerable.Range(0, all.Columns).Where(column => !seen.Excluded.Contains(column))];
        Matrix values = all.SliceRows(all.Rows - periods, periods);
        double[] target = sample.Response[^periods..];
        var problem = new ForecastProblem
        {
            Predictors = new PredictorWindow(
                seen.Excluded.Length == 0 ? values : values.SelectColumns(columns),
                Array.ConvertAll(columns, PredictorName)
            ),
            Target = target,
            Outcomes = target[1..],
            FirstRow = firstRow,
            Rate = new TargetRate(target, Differences: 0, Horizon: 1),
            Label = new ProblemLabel("y", new Timeline(Frequency.Undated, []), all.Rows - 1, randomKey),
        };
        _posed[seen] = (problem, columns);
        return (problem, columns);
    }
}
