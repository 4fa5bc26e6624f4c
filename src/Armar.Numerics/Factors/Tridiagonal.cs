using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Factors;

/// <summary>
/// A symmetric tridiagonal matrix. <paramref name="beside"/>[k] joins rows k and k + 1; its last entry is zero.
/// </summary>
internal sealed class Tridiagonal(double[] diagonal, double[] beside)
{
    private const double Rounding = 2.2e-16;

    private readonly double _tiny = Math.Max(
        Rounding * (diagonal.Sum(Math.Abs) + beside.Sum(Math.Abs)) / Math.Max(1, diagonal.Length),
        1e-150
    );

    /// <summary>Largest first, by implicit QR steps with Wilkinson's shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Eigenvalues()
    {
        double[] d = [.. diagonal],
            e = [.. beside];
        for (int last = d.Length - 1, stepsLeft = 50 * d.Length; last > 0 && stepsLeft > 0; stepsLeft--)
        {
            int first = last;
            while (first > 0 && Math.Abs(e[first - 1]) > _tiny)
                first--;
            if (first == last)
                last--;
            else
                ChaseBulge(d.AsSpan(first..(last + 1)), e.AsSpan(first..last));
        }

        Array.Sort(d);
        Array.Reverse(d);
        return d;
    }

    /// <summary>By inverse iteration, kept orthogonal so that equal eigenvalues get distinct vectors.</summary>
    public Matrix Eigenvectors(ReadOnlySpan<double> values)
    {
        var vectors = new Matrix(values.Length, diagonal.Length);
        for (int i = 0; i < values.Length; i++)
        {
            // Any irregular start will do; a regular one could be orthogonal to the answer.
            Span<double> vector = vectors.Row(i);
            for (int k = 0; k < vector.Length; k++)
                vector[k] = ((k + 1) * (k + i + 1.0) * 0.6180339887498949 % 1) - 0.5;
            for (int round = 0; round < 3; round++)
            {
                SolveShifted(values[i], vector);
                for (int j = 0; j < i; j++)
                    Kernels.AddScaled(vector, -Kernels.Dot(vector, vectors.Row(j)), vectors.Row(j));
                Kernels.Scale(vector, 1 / Math.Sqrt(Kernels.Dot(vector, vector)));
            }
        }

        return vectors;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ChaseBulge(Span<double> d, Span<double> e)
    {
        double half = (d[^2] - d[^1]) / 2,
            square = e[^1] * e[^1];
        double shift = d[^1] - (square / (half + Math.CopySign(Math.Sqrt((half * half) + square), half)));
        double x = d[0] - shift,
            bulge = e[0];
        for (int k = 0; k < e.Length; k++)
        {
            double length = Math.Sqrt((x * x) + (bulge * bulge));
            (double cos, double sin) = length > 0 ? (x / length, bulge / length) : (1, 0);
            if (k > 0)
                e[k - 1] = length;
            double turn = (sin * (d[k + 1] - d[k])) + (2 * cos * e[k]);
            (d[k], d[k + 1], e[k]) = (d[k] + (sin * turn), d[k + 1] - (sin * turn), (cos * turn) - e[k]);
            if (k + 1 < e.Length)
                (x, bulge, e[k + 1]) = (e[k], sin * e[k + 1], cos * e[k + 1]);
        }
    }

    /// <summary>
    /// x ← (T − shift I)⁻¹x, by Gaussian elimination with row exchanges, which add a second band above the diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveShifted(double shift, Span<double> x)
    {
        var rows = new (double Pivot, double Next, double Far)[x.Length];
        rows[0] = (diagonal[0] - shift, beside[0], 0);
        for (int k = 0; k + 1 < x.Length; k++)
        {
            (double Pivot, double Next, double Far) below = (beside[k], diagonal[k + 1] - shift, beside[k + 1]);
            if (Math.Abs(below.Pivot) > Math.Abs(rows[k].Pivot))
                (rows[k], below, x[k], x[k + 1]) = (below, rows[k], x[k + 1], x[k]);
            double factor = below.Pivot / NonZero(rows[k].Pivot);
            rows[k + 1] = (below.Next - (factor * rows[k].Next), below.Far - (factor * rows[k].Far), 0);
            x[k + 1] -= factor * x[k];
        }

        double next = 0,
            far = 0;
        for (int k = x.Length - 1; k >= 0; k--)
            (next, far) = (x[k] = (x[k] - (rows[k].Next * next) - (rows[k].Far * far)) / NonZero(rows[k].Pivot), next);
    }

    private double NonZero(double pivot) => Math.Abs(pivot) > _tiny ? pivot : _tiny;
}
