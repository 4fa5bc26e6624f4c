using Armar.Studies.Methods;

namespace Armar.Studies.Backtests;

/// <summary>
/// All that a method may know at an origin, transformed and oldest first. Every array is the method's own copy.
/// </summary>
public sealed class ForecastData
{
    private readonly ForecastProblem _problem;

    internal ForecastData(ForecastProblem problem)
    {
        (_problem, Target, Outcomes) = (problem, [.. problem.Target], [.. problem.Outcomes]);

        // A user may keep this, and ask for the predictors after the run.
        Numerics.Algebra.Recycler.Forgo();
    }

    /// <summary>The target in each period of the window. The last is the origin.</summary>
    public double[] Target { get; }

    /// <summary>
    /// What was to be forecast in each period, as far as it is known. The method returns its value for the origin.
    /// </summary>
    public double[] Outcomes { get; }

    /// <summary>
    /// How many periods the outcomes stop short of the origin: the horizon, plus the target's publication lag.
    /// </summary>
    public int Steps => Target.Length - Outcomes.Length;

    /// <summary>
    /// Cancelled once the forecast is no longer wanted. A slow method should look at it now and then.
    /// </summary>
    public CancellationToken Cancellation { get; } = Numerics.Algebra.Cancellation.Token;

    /// <summary>The names of the predictors that are complete and not constant in this window.</summary>
    public IReadOnlyList<string> Names => field ??= [.. _problem.Predictors.Names];

    /// <summary>Each of those predictors, over the same periods as the target.</summary>
    public IReadOnlyList<double[]> Predictors =>
        field ??= [
            .. Enumerable.Range(0, _problem.Predictors.Values.Columns).Select(_problem.Predictors.Values.Column),
        ];
}
