using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations.Experiments;

/// <summary>How far a filter's residuals lie from the true shocks.</summary>
internal sealed class ResidualExperiment : Experiment
{
    /// <summary>The first residuals rest on too short a past to be judged. No filter has more lags than this.</summary>
    private const int Unjudged = ArmaOptions.OrderLimit;

    public override string Name => "residuals";

    public override IReadOnlyList<MethodKind> Kinds { get; } = Estimators("filter");

    public override TrialMeasure[] Measures { get; } =
    [
        new("max_error", "max_error", "largest |error|") { HasSpread = true, Phrase = "error in the worst residual" },
        new("rms_error", "rms_error", "RMS error") { IsRootMeanSquare = true, Phrase = "RMS error of the residuals" },
    ];

    public override string[] Headline => ["max_error", "max_error_sd", "rms_error"];

    public override string[] Leading => ["rms_error", "max_error"];

    public override StoredTrial Run(Replication data, Method method)
    {
        Matrix residuals = data.Problem(method).Predictors.Residuals(FilterKeys.Read(method.Settings));
        double largest = 0;
        double squares = 0;
        for (int t = Unjudged; t < residuals.Rows; t++)
        {
            for (int j = 0; j < residuals.Columns; j++)
            {
                double error = Math.Abs(residuals[t, j] - data.Sample.Shocks[t, j]);
                largest = Math.Max(largest, error);
                squares += error * error;
            }
        }

        return Measured(largest, Math.Sqrt(squares / ((residuals.Rows - Unjudged) * residuals.Columns)));
    }

    public override string? Objection(RegressionProcess process, int periods, int firstRow) =>
        periods <= Unjudged
            ? $"the first {Unjudged} residuals are not judged, which leaves none. Use a larger t."
            : null;
}
