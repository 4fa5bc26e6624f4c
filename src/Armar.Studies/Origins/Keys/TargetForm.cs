namespace Armar.Studies.Backtests;

/// <summary>What is forecast for a target that is differenced.</summary>
public enum TargetForm
{
    /// <summary>The average change over the horizon; for second differences, less the latest change.</summary>
    Average,

    /// <summary>The transformed value at the horizon.</summary>
    Point,
}
