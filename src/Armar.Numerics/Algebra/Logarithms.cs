using System.Numerics;
using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>Many logarithms at once, with the same bits at every vector width.</summary>
internal static class Logarithms
{
    private const long RootHalfBits = 0x3FE6A09E667F3BCD;
    private const long OneBits = 0x3FF0000000000000;
    private const double SmallestNormal = 2.2250738585072014e-308;

    /// <summary>2⁵², whose low bits are read as a whole number that is added to it.</summary>
    private const double WholeNumbers = 4503599627370496;

    /// <summary>The values must be positive, finite and normal.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<double> values)
    {
        Span<Vector<double>> vectors = Kernels.Vectors(values);
        foreach (ref Vector<double> vector in vectors)
            vector = Log(vector);
        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
            value = Log(Vector.Create(value))[0];
    }

    /// <summary>The same as <see cref="PortableMath.Log"/> of each, whatever the values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ApplyToAny(Span<double> values)
    {
        bool areOrdinary = true;
        foreach (double value in values)
            areOrdinary &= value is >= SmallestNormal and <= double.MaxValue;
        if (areOrdinary)
        {
            Apply(values);
            return;
        }

        foreach (ref double value in values)
            value = PortableMath.Log(value);
    }

    /// <summary>x = 2^k (1 + f) with 1 + f between √½ and √2, and log(1 + f) = 2 artanh s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Log(Vector<double> x)
    {
        // The exponent keeps its bias, since AVX2 can neither shift a negative number nor convert one.
        Vector<long> bits = Vector.AsVectorInt64(x);
        Vector<long> biased = (bits + Vector.Create(OneBits - RootHalfBits)) >>> 52;
        Vector<double> k =
            (Vector.AsVectorDouble(biased) | Vector.Create(WholeNumbers)) - Vector.Create(WholeNumbers + 1023);
        Vector<double> f = Vector.AsVectorDouble(bits - (biased << 52) + Vector.Create(OneBits)) - Vector<double>.One;
        Vector<double> s = f / (Vector.Create(2.0) + f);
        Vector<double> z = s * s;
        Vector<double> z2 = z * z;
        Vector<double> z4 = z2 * z2;
        Vector<double> low = Terms(z, 3) + (z2 * Terms(z, 7));
        Vector<double> high = Terms(z, 11) + (z2 * Terms(z, 15)) + (z4 * Terms(z, 19));
        Vector<double> series = z * (low + (z4 * high));
        return (k * PortableMath.Log2High) + (f - ((s * (f - series)) - (k * PortableMath.Log2Low)));
    }

    /// <summary>Two neighbouring terms of the series for 2 artanh.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Terms(Vector<double> z, double power) =>
        Vector.Create(2 / power) + (z * (2 / (power + 2)));
}
