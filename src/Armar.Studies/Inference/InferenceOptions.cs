using Armar.Numerics.Inference;
using Armar.Studies.Core;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Inference;

/// <summary>The settings of an inference.</summary>
public sealed record InferenceOptions : LatestOriginOptions
{
    /// <summary>Whether the predictors enter as they are, and not by their ARMA residuals.</summary>
    public bool Unfiltered { get; init; }

    /// <summary>
    /// Whether p-values are adjusted for the expected share of false findings, and not for the chance of any.
    /// </summary>
    public bool ControlsFalseDiscoveryRate { get; init; }

    internal SettingTable ToSettings() =>
        Library.Settings(
            InferenceStudy.Keys,
            [
                .. SharedValues(),
                (InferenceStudy.UnfilteredKey, Unfiltered),
                (InferenceStudy.AdjustKey, ControlsFalseDiscoveryRate ? Adjustment.Bh : Adjustment.Holm),
            ],
            Keys
        );
}
