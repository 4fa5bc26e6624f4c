using System.Numerics;
using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Factors;

/// <summary>
/// A symmetric tridiagonal matrix. <paramref name="beside"/>[k] joins rows k and k + 1; its last entry is zero.
/// </summary>
internal sealed class Tridiagonal(double[] diagonal, double[] beside)
{
    private const double Rounding = 2.2e-16;

    /// <summary>Each halves the interval that holds an eigenvalue, down to the rounding error of the largest.</summary>
    private const int Bisections = 54;

    /// <summary>No eigenvalue is further from zero, by Gershgorin's theorem.</summary>
    private readonly double _radius = LargestRowSum(diagonal, beside);

    private double Tiny => Math.Max(Rounding * _radius, 1e-150);

    /// <summary>
    /// The largest few, in falling order, by bisection. Each has a lane of its own, so none depends on how many are
    /// asked for.
    /// </summary>
    public double[] Eigenvalues(int count)
    {
        int padded = Kernels.WholeLines(count);
        double[] guesses = new double[padded];
        double[] above = new double[padded];
        double[] pivots = new double[padded];
        double step = _radius / 2;
        for (int round = 0; round < Bisections; round++, step /= 2)
        {
            Cancellation.Check();
            CountAbove(Kernels.Vectors(guesses), Kernels.Vectors(above.AsSpan()), Kernels.Vectors(pivots.AsSpan()));
            for (int k = 0; k < count; k++)
                guesses[k] += above[k] > k ? step : -step;
        }

        return guesses[..count];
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
            {
                (rows[k], below) = (below, rows[k]);
                (x[k], x[k + 1]) = (x[k + 1], x[k]);
            }
            double factor = below.Pivot / NonZero(rows[k].Pivot);
            rows[k + 1] = (below.Next - (factor * rows[k].Next), below.Far - (factor * rows[k].Far), 0);
            x[k + 1] -= factor * x[k];
        }

        double next = 0;
        double far = 0;
        for (int k = x.Length - 1; k >= 0; k--)
        {
            x[k] = (x[k] - (rows[k].Next * next) - (rows[k].Far * far)) / NonZero(rows[k].Pivot);
            far = next;
            next = x[k];
        }
    }

    private static double LargestRowSum(double[] diagonal, double[] beside)
    {
        double largest = 0;
        for (int k = 0; k < diagonal.Length; k++)
        {
            double before = k > 0 ? Math.Abs(beside[k - 1]) : 0;
            largest = Math.Max(largest, before + Math.Abs(diagonal[k]) + Math.Abs(beside[k]));
        }

        return largest;
    }

    /// <summary>
    /// T − xI has as many positive pivots as T has eigenvalues above x. A zero pivot makes the next one infinite, which
    /// keeps the count right.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CountAbove(ReadOnlySpan<Vector<double>> x, Span<Vector<double>> counts, Span<Vector<double>> pivots)
    {
        for (int i = 0; i < x.Length; i++)
        {
            counts[i] = Vector<double>.Zero;
            pivots[i] = Vector<double>.One;
        }

        double least = Tiny * Tiny;
        Vector<double> square = Vector<double>.Zero;
        for (int k = 0; k < diagonal.Length; k++)
        {
            Vector<double> entry = Vector.Create(diagonal[k]);
            for (int i = 0; i < x.Length; i++)
            {
                Vector<double> pivot = entry - x[i] - (square / pivots[i]);
                pivots[i] = pivot;
                counts[i] += Vector.IsPositive(pivot) & Vector<double>.One;
            }

            square = Vector.Create(Math.Max(beside[k] * beside[k], least));
        }
    }

    private double NonZero(double pivot) => Math.Abs(pivot) > Tiny ? pivot : Tiny;
}
