using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>Where the model confidence set takes its draws from.</summary>
internal enum McsDrawing
{
    Cosine,
    Bootstrap,
}

/// <summary>The settings that tests read.</summary>
/// <param name="Loss">How an error is scored.</param>
/// <param name="Confidence">That of the model confidence set, in percent.</param>
/// <param name="Mcs">Its kind of draws.</param>
/// <param name="Draws">Their number and seed, and the bootstrap's blocks.</param>
/// <param name="FluctuationShare">The share of the forecasts in the fluctuation test's window.</param>
/// <param name="MostPaired">The most methods of which every pair is tested.</param>
internal sealed record TestOptions(
    Loss Loss,
    int Confidence,
    McsDrawing Mcs,
    BootstrapOptions Draws,
    double FluctuationShare,
    int MostPaired
);
