using Armar.Numerics.Methods;

namespace Armar.Studies.Backtests;

/// <summary>A method of your own, for <see cref="BacktestOptions.CustomMethods"/>.</summary>
/// <param name="Name">Its name in the tables and in combinations.</param>
/// <param name="Forecast">Called on several threads at once. An exception, or a value that is not finite, counts as a failed fit.</param>
public sealed record CustomMethod(string Name, Func<ForecastData, double> Forecast)
{
    internal static Method[] Checked(IReadOnlyList<CustomMethod> methods)
    {
        var taken = new HashSet<string>([.. Method.All.Select(method => method.Name), .. MethodChoices.Poolings], StringComparer.OrdinalIgnoreCase);
        return [.. methods.Select(method =>
            method.Name.Length > 0 && method.Name == method.Name.Trim() && !method.Name.AsSpan().ContainsAny(":+") && taken.Add(method.Name)
                ? new Method(method.Name, (problem, _) => method.Run(problem), Selects: false)
                : throw new InputException($"'{method.Name}' cannot name a method: a name is not blank or padded, has no ':' or '+', and is not already taken."))];
    }

    private Forecast Run(ForecastProblem problem)
    {
        try
        {
            double value = Forecast(new ForecastData(problem));
            return new Forecast(value) { Failure = double.IsFinite(value) ? null : "the method returned no finite number" };
        }
        catch (Exception error) when (error is not (OperationCanceledException or OutOfMemoryException))
        {
            return new Forecast(double.NaN) { Failure = $"the method threw {error.GetType().Name}: {error.Message.TrimEnd('.')}" };
        }
    }
}

/// <summary>All that a method may know at an origin, transformed and oldest first. Every array is the method's own copy.</summary>
public sealed class ForecastData
{
    private readonly ForecastProblem _problem;

    internal ForecastData(ForecastProblem problem) => (_problem, Target, Outcomes) = (problem, [.. problem.Target], [.. problem.Outcomes]);

    /// <summary>The target in each period of the window. The last is the origin.</summary>
    public double[] Target { get; }

    /// <summary>What was to be forecast in each period, as far as it is known. The method returns its value for the origin.</summary>
    public double[] Outcomes { get; }

    /// <summary>How many periods the outcomes stop short of the origin: the horizon, plus the target's publication lag.</summary>
    public int Steps => Target.Length - Outcomes.Length;

    /// <summary>The names of the predictors that are complete and not constant in this window.</summary>
    public IReadOnlyList<string> Names => field ??= [.. _problem.Predictors.Names];

    /// <summary>Each of those predictors, over the same periods as the target.</summary>
    public IReadOnlyList<double[]> Predictors => field ??= [.. Enumerable.Range(0, _problem.Predictors.Values.Columns).Select(_problem.Predictors.Values.Column)];
}
