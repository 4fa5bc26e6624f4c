using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>
/// Elementary functions from IEEE arithmetic alone, good to two units in the last place.
/// <see cref="Math.Log(double)"/> calls the platform's C library, whose last bit varies by machine.
/// </summary>
internal static class PortableMath
{
    // log 2 in two parts; the first has so few bits that a whole multiple of it is exact.
    public const double Log2High = 2977044471.0 / 4294967296.0;
    public const double Log2Low = 1.9082149292705877e-10;
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Log(double x)
    {
        if (!double.IsNormal(x) || x < 0)
            return x > 0 && double.IsSubnormal(x) ? Log(Math.ScaleB(x, 54)) - (54 * (Log2High + Log2Low)) : Math.Log(x);

        // x = 2^k (1 + f) with 1 + f between √½ and √2, and log(1 + f) = 2 artanh s.
        long bits = BitConverter.DoubleToInt64Bits(x);
        long k = (bits - RootHalfBits) >> 52;
        double f = BitConverter.Int64BitsToDouble(bits - (k << 52)) - 1;
        double s = f / (2 + f),
            z = s * s,
            z2 = z * z,
            z4 = z2 * z2;
        double series =
            z
            * (
                (2.0 / 3)
                + (z * (2.0 / 5))
                + (z2 * ((2.0 / 7) + (z * (2.0 / 9))))
                + (
                    z4
                    * (
                        (2.0 / 11)
                        + (z * (2.0 / 13))
                        + (z2 * ((2.0 / 15) + (z * (2.0 / 17))))
                        + (z4 * ((2.0 / 19) + (z * (2.0 / 21))))
                    )
                )
            );
        return (k * Log2High) + (f - ((s * (f - series)) - (k * Log2Low)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Exp(double x)
    {
        if (!(Math.Abs(x) < 746))
            return x < 0 ? 0 : x * double.PositiveInfinity;

        double k = Math.Round(x / (Log2High + Log2Low));
        double r = x - (k * Log2High) - (k * Log2Low);
        double series = 1;
        for (int n = 14; n >= 2; n--)
            series = 1 + (series * r / n);
        return Math.ScaleB(1 + (r * series), (int)k);
    }
}
