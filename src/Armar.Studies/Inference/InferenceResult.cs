using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

/// <summary>A finished inference's tables.</summary>
public sealed class InferenceResult : StudyResult
{
    internal InferenceResult(RunOutcome outcome)
        : base(outcome) { }

    /// <summary>Each predictor's effect, the most significant first within a target and horizon.</summary>
    public IReadOnlyList<EstimateRow> Estimates => field ??= [.. Table("inference.csv").Select(EstimateRow.From)];
}
