namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Finds the decimal that a single-precision number stands for, faster than printing and parsing it.</summary>
internal static class SinglePrecision
{
    // Up to here, a power of ten times 24 bits is exact in double precision.
    public static ReadOnlySpan<double> Powers => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12];

    /// <summary>
    /// The number with the fewest decimals that rounds to a value. Null where only printing can tell.
    /// </summary>
    public static double? ShortestDecimal(float value)
    {
        const float LargestExactInteger = 1 << 24;
        if (Math.Abs(value) > LargestExactInteger)
            return null;
        foreach (double power in Powers)
        {
            double scaled = value * power;
            double whole = Math.Round(scaled);
            if ((float)(whole / power) == value)
                return Math.Abs(scaled - whole) == 0.5 ? null : whole / power;
        }

        return null;
    }
}
