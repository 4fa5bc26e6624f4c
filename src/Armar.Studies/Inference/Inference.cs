using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

/// <summary>Estimates predictors' effects in this process. It gives the same numbers as <c>armar infer</c>.</summary>
public static class Inference
{
    /// <summary>Fits the desparsified LASSO on the latest window.</summary>
    /// <exception cref="InputException">The options do not suit the panel.</exception>
    public static InferenceResult Run(Panel panel, InferenceOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(options);
        var study = new InferenceStudy(options.ToSettings(), panel, Library.Groups(panel, options.Groups));
        (_, RunOutcome outcome) = InProcess.Run(
            study,
            options.Execution,
            stored => InferenceStudy.Declaration.Open(stored),
            cancellation
        );
        return new InferenceResult(outcome);
    }
}
