using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>
/// A + λI = U′U, with U upper triangular. The leading block of U is the factor of A's leading block, so one
/// factorisation solves systems of every smaller size too: a vector's length says which.
/// </summary>
internal sealed class Cholesky
{
    private readonly Matrix _upper;

    /// <summary>
    /// Reads the upper triangle of a symmetric matrix, with <paramref name="shift"/> added to its diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky(Matrix symmetric, double shift = 0)
    {
        int size = symmetric.Rows;
        _upper = new Matrix(size, size);
        using var scratch = Scratch.Open();
        Span<double> above = scratch.Vector(size);
        for (int i = 0; i < size; i++)
        {
            Cancellation.Check();
            Matrix earlier = _upper.SliceRows(0, i);
            earlier.CopyColumn(i, above);

            // Kernels.Combine is at its best on 32 columns or more. What it writes left of the diagonal is never read.
            int first = Math.Max(0, Math.Min(i, size - 32));
            Kernels.Combine(earlier.SliceColumns(first, size - first), above[..i], _upper.Row(i)[first..]);
            Span<double> row = _upper.Row(i)[i..];
            Kernels.AddScaled(row, -1, symmetric.Row(i)[i..]);
            double pivot = Math.Sqrt(shift - row[0]);
            IsPositiveDefinite &= pivot > 0;
            Kernels.Scale(row, -1 / pivot);
            row[0] = pivot;
        }
    }

    /// <summary>If it is not, solutions are not finite.</summary>
    public bool IsPositiveDefinite { get; } = true;

    /// <summary>U⁻¹, which is upper triangular too. It lasts as long as <see cref="Matrix.Uncleared"/> says.</summary>
    public Matrix InverseFactor()
    {
        const int Band = 64;
        int size = _upper.Rows;
        var inverse = Matrix.Uncleared(size, size);
        for (int i = size - 1; i >= 0; i--)
        {
            inverse.Row(i)[..i].Clear();
            int later = size - 1 - i;
            Span<double> row = inverse.Row(i)[(i + 1)..];
            // The later rows form a triangle, so each band of columns needs only the rows down to its end.
            for (int first = 0; first < later; first += Band)
            {
                int end = Math.Min(later, first + Band);
                Matrix band = inverse.SliceRows(i + 1, end).SliceColumns(i + 1 + first, end - first);
                Kernels.Combine(band, _upper.Row(i).Slice(i + 1, end), row[first..end]);
            }
            Kernels.Scale(row, -1 / _upper[i, i]);
            inverse[i, i] = 1 / _upper[i, i];
        }
        return inverse;
    }

    /// <summary>v ← (A + λI)⁻¹v.</summary>
    public void Solve(Span<double> vector)
    {
        SolveLower(vector);
        SolveUpper(vector);
    }

    /// <summary>v ← U⁻ᵀv, which whitens a vector whose covariance is A + λI.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveLower(Span<double> vector)
    {
        for (int i = 0; i < vector.Length; i++)
        {
            vector[i] /= _upper[i, i];
            Kernels.AddScaled(vector[(i + 1)..], -vector[i], _upper.Row(i)[(i + 1)..]);
        }
    }

    /// <summary>v ← U⁻¹v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SolveUpper(Span<double> vector)
    {
        for (int i = vector.Length - 1; i >= 0; i--)
            vector[i] = (vector[i] - Kernels.Dot(vector[(i + 1)..], _upper.Row(i)[(i + 1)..])) / _upper[i, i];
    }
}
