namespace Armar.Studies.Runs;

/// <summary>Which of its stored results a run computes again when it is started once more.</summary>
internal enum Redo
{
    /// <summary>Those that might now come out otherwise: passing failures, and those of untracked code.</summary>
    Doubtful,

    /// <summary>Also every failed fit, with no method stopped early.</summary>
    Failed,

    All,
}
