namespace Armar.Studies.Backtests;

/// <summary>Which release of real-time data a forecast is scored against.</summary>
public enum OutcomeRelease
{
    /// <summary>The first that has the outcome.</summary>
    First,

    /// <summary>The last that has it.</summary>
    Latest,
}
