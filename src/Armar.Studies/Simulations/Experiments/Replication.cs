using Armar.Numerics.Methods;
using Armar.Numerics.Processes;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>One draw of a process, posed once as a forecasting problem so that the methods share their work.</summary>
internal sealed class Replication(RegressionProcess process, Sample sample, int firstRow)
{
    public double[] Coefficients => process.Coefficients;

    public Sample Sample => sample;

    public ForecastProblem Problem => field ??= Pose(new PredictorWindow(sample.Predictors));

    /// <summary>The same problem with the predictors' true shocks in their place.</summary>
    public ForecastProblem ProblemOnShocks => field ??= Pose(new PredictorWindow(sample.Shocks));

    private ForecastProblem Pose(PredictorWindow predictors) =>
        new(predictors, sample.Response, sample.Response[1..], firstRow, sample.Response[^1]);
}
