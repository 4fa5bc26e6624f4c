using System.Runtime.CompilerServices;

namespace Armar.Numerics.Univariate;

/// <summary>Keeps huge and tiny series within the range of a double.</summary>
internal static class Magnitude
{
    /// <summary>Added to a variance that is divided by. In a series' unit, it is below any rounding error.</summary>
    public const double LeastVariance = 1e-40;

    /// <summary>Below this share of the largest, a value is so near zero that its logarithm is wild.</summary>
    public const double LeastPositive = 1e-3;

    private const long ExponentBits = 0x7FF0000000000000;
    private const long SmallestNormalBits = 0x0010000000000000;

    /// <summary>The power of two at or below a magnitude. Dividing by it rounds nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Unit(double magnitude) =>
        BitConverter.Int64BitsToDouble(
            Math.Max(SmallestNormalBits, BitConverter.DoubleToInt64Bits(magnitude) & ExponentBits)
        );

    /// <summary>The unit of the largest of some values. NaN is skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Unit(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            if (Math.Abs(value) > largest)
                largest = Math.Abs(value);
        }

        return Unit(largest);
    }

    /// <summary>The largest double in place of an overflow, and zero without a sign.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Finite(double value) =>
        double.IsInfinity(value) ? Math.CopySign(double.MaxValue, value) : value + 0.0;
}
