using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// The QR factorisation of the columns in the model, X_A = QR, kept as Z = Q′X over all columns, so
/// that R is Z's active columns. Columns have unit length here: inner products are divided by T.
/// Z lies under X in one matrix, which makes its next row a single weighted sum of rows.
/// </summary>
internal sealed class ActiveSet
{
    /// <summary>A column with less than this share of its variance outside the model is collinear with it.</summary>
    private const double Collinear = 1e-11;

    private readonly int _rows;
    private readonly Matrix _stack,
        _triangle,
        _work;
    private readonly int[] _columns;

    public ActiveSet(Scratch scratch, int rows, int columns)
    {
        Capacity = Math.Min(rows - 1, columns);
        _rows = rows;
        _stack = scratch.UnclearedMatrix(rows + Capacity, columns);
        _triangle = scratch.UnclearedMatrix(Capacity, Capacity);
        _work = scratch.Matrix(1, rows + Capacity);
        _columns = new int[Capacity];
    }

    /// <summary>Where the caller writes the standardised design, before anything is added.</summary>
    public Matrix Design => _stack.SliceRows(0, _rows);

    public int Capacity { get; }

    public int Count { get; private set; }

    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, Count);

    /// <summary>Row k of Z: every column's inner product with the k-th orthonormal direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Projections(int k) => _stack.Row(_rows + k);

    /// <summary>False, with nothing changed, if the model already spans the column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(int column)
    {
        if (Count == Capacity)
            return false;
        Span<double> weights = _work.Row(0)[..(_rows + Count)];
        _stack.SliceRows(0, weights.Length).CopyColumn(column, weights);
        Span<double> values = weights[.._rows],
            inside = weights[_rows..];
        double outside = (Kernels.Dot(values, values) / _rows) - Kernels.Dot(inside, inside);
        if (!(outside > Collinear))
            return false;

        double pivot = Math.Sqrt(outside);
        inside.CopyTo(_triangle.Row(Count));
        Kernels.Scale(values, 1 / (_rows * pivot));
        Kernels.Scale(inside, -1 / pivot);
        Kernels.Combine(_stack, weights, Projections(Count));
        _triangle[Count, Count] = Projections(Count)[column] = pivot;
        _columns[Count++] = column;
        return true;
    }

    /// <summary>
    /// Takes a column out and rotates R back to a triangle, turning <paramref name="coordinates"/> in
    /// Q along with it. The direction that leaves the model is left in row <see cref="Count"/> of Z.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RemoveAt(int position, Span<double> coordinates)
    {
        Count--;
        for (int k = position; k < Count; k++)
        {
            int column = _columns[k] = _columns[k + 1];
            double upper = Projections(k)[column],
                lower = Projections(k + 1)[column];
            double length = Math.Sqrt((upper * upper) + (lower * lower)),
                cos = upper / length,
                sin = lower / length;
            Kernels.Rotate(Projections(k), Projections(k + 1), cos, sin);
            Kernels.Rotate(coordinates.Slice(k, 1), coordinates.Slice(k + 1, 1), cos, sin);
            _stack.SliceRows(_rows, k + 1).CopyColumn(column, _triangle.Row(k));
        }
    }

    /// <summary>Replaces coordinates in Q by coefficients on the active columns: v ← R⁻¹v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> vector)
    {
        for (int k = Count - 1; k >= 0; k--)
        {
            Span<double> column = _triangle.Row(k);
            Kernels.AddScaled(vector[..k], -(vector[k] /= column[k]), column);
        }
    }
}
