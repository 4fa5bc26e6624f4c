using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>
/// A + λI = U′U, with U upper triangular. The leading block of U is the factor of A's leading block, so one
/// factorisation solves systems of every smaller size too: a vector's length says which. It lasts as long as
/// <see cref="Matrix.Uncleared"/> says.
/// </summary>
internal sealed class Cholesky
{
    private const int Block = 16;

    private readonly Matrix _upper;

    /// <summary>
    /// Reads the upper triangle of a symmetric matrix, with <paramref name="shift"/> added to its diagonal.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Cholesky(Matrix symmetric, double shift = 0)
    {
        int size = symmetric.Rows;
        _upper = Matrix.Uncleared(size, size);
        for (int i = 0; i < size; i++)
        {
            // A row needs the inner products of the columns above it. Most of those rows are shared by its whole block.
            int first = i - (i % Block);
            Span<double> row = _upper.Row(i)[i..];
            if (first == 0)
                row.Clear();
            else if (i == first)
                StartBlock(first);
            for (int k = first; k < i; k++)
                Kernels.AddScaled(row, _upper[k, i], _upper.Row(k)[i..]);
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

    /// <summary>Fills a block with products of the rows above it. Those left of the diagonal are never read.</summary>
    private void StartBlock(int first)
    {
        Cancellation.Check();
        int columns = _upper.Columns - first;
        int rows = Math.Min(Block, columns);
        Matrix above = _upper.SliceRows(0, first).SliceColumns(first, columns);
        Products.Across(
            above.SliceColumns(0, rows),
            above,
            1,
            _upper.SliceRows(first, rows).SliceColumns(first, columns)
        );
    }
}
