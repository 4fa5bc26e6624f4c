namespace Armar.Studies.Methods;

internal enum AssumptionKind
{
    Level,

    /// <summary>A departure from the baseline, in the series' units.</summary>
    Difference,

    /// <summary>A departure from the baseline, in percent of it.</summary>
    Percent,
}

/// <summary>What a scenario says of one series' level in one future row of the panel.</summary>
internal readonly record struct Assumption(int Series, int Row, double Value, AssumptionKind Kind)
{
    public double Level(double baseline) =>
        Kind switch
        {
            AssumptionKind.Level => Value,
            AssumptionKind.Difference => baseline + Value,
            _ => baseline * (1 + (Value / 100)),
        };
}

/// <summary>How far a scenario's path of one series is from the baseline, over the dates that are assumed.</summary>
/// <param name="Series">The series.</param>
/// <param name="Mean">The mean of the assumed level less the baseline's.</param>
/// <param name="Baseline">The baseline's mean level.</param>
/// <param name="Share">That of the baseline's paths that depart at least as far, in that direction.</param>
internal sealed record Departure(int Series, double Mean, double Baseline, double Share);
