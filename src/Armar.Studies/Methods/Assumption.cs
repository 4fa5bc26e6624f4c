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
