using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Armar.Numerics.Algebra;

/// <summary>Many exponentials at once, with the same bits at every vector width.</summary>
internal static class Exponentials
{
    /// <summary>Arguments are held within this, so that every result is a normal number.</summary>
    private const double Largest = 700;

    /// <summary>Adding 1.5 · 2⁵² rounds to a whole number, and leaves that in the low bits.</summary>
    private const double Rounder = 6755399441055744;

    /// <summary>1/n! from n = 13 down to 0.</summary>
    private static ReadOnlySpan<double> Taylor =>
        [
            1.0 / 6227020800,
            1.0 / 479001600,
            1.0 / 39916800,
            1.0 / 3628800,
            1.0 / 362880,
            1.0 / 40320,
            1.0 / 5040,
            1.0 / 720,
            1.0 / 120,
            1.0 / 24,
            1.0 / 6,
            1.0 / 2,
            1,
            1,
        ];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Span<double> values)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> vector in vectors)
            vector = Exp(vector);

        Span<double> rest = values[(vectors.Length * Vector<double>.Count)..];
        Span<double> padded = stackalloc double[Vector<double>.Count];
        rest.CopyTo(padded);
        Exp(new Vector<double>(padded)).CopyTo(padded);
        padded[..rest.Length].CopyTo(rest);
    }

    /// <summary>exp(x) = 2^k exp(r), with |r| at most half of log 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Exp(Vector<double> x)
    {
        x = Vector.Clamp(x, Vector.Create(-Largest), Vector.Create(Largest));
        Vector<double> rounded = (x * (1 / (PortableMath.Log2High + PortableMath.Log2Low))) + Vector.Create(Rounder);
        Vector<double> k = rounded - Vector.Create(Rounder);
        Vector<double> r = x - (k * PortableMath.Log2High) - (k * PortableMath.Log2Low);
        Vector<double> series = Vector<double>.Zero;
        foreach (double coefficient in Taylor)
            series = (series * r) + Vector.Create(coefficient);
        Vector<long> power = (Vector.AsVectorInt64(rounded) + Vector.Create(1023L)) << 52;
        return series * Vector.AsVectorDouble(power);
    }
}
