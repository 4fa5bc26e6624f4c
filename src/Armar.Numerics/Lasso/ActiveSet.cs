using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// The factorisation X_A = QR of the columns in the model, found from their inner products. Columns have unit length
/// here: inner products are divided by T.
/// <para>
/// It has a row for each direction q of Q. An idle column's entry there is x′q. An active column's is its coefficient
/// in q = X_A w, an entry of R⁻¹. Both kinds obey the same recurrence, so the next row is one weighted sum of the
/// earlier ones, and no triangular system is ever solved.
/// </para>
/// </summary>
internal sealed class ActiveSet
{
    /// <summary>A column with less than this share of its variance outside the model is collinear with it.</summary>
    private const double Collinear = 1e-11;

    private readonly StandardDesign _design;

    /// <summary>The entering column's inner products, and below them the directions' rows.</summary>
    private readonly Matrix _stack;
    private readonly Matrix _directions;

    /// <summary>R. Each active column keeps one slot in its rows, so that none moves when another leaves.</summary>
    private readonly Matrix _triangle;

    /// <summary>The active columns' slots, and after them the free ones.</summary>
    private readonly int[] _slots;
    private readonly double[] _weights;
    private readonly int[] _columns;
    private int _slotsUsed;
    private bool _rightToLeft;

    public ActiveSet(Scratch scratch, StandardDesign design)
    {
        _design = design;
        Capacity = Math.Min(design.Rows - 1, design.Columns);
        Width = Kernels.WholeLines(design.Columns);
        _stack = scratch.UnclearedMatrix(1 + Capacity, Width);
        _stack.Row(0).Clear();
        _directions = _stack.SliceRows(1, Capacity);
        _triangle = scratch.UnclearedMatrix(Capacity, Kernels.WholeLines(Capacity));
        _slots = [.. Enumerable.Range(0, Capacity)];
        _weights = new double[1 + Capacity];
        _columns = new int[Capacity];
    }

    public int Capacity { get; }

    /// <summary>The number of columns, padded with zeros to whole cache lines.</summary>
    public int Width { get; }

    public int Count { get; private set; }

    public ReadOnlySpan<int> Columns => _columns.AsSpan(0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Direction(int k) => _directions.Row(k);

    /// <summary>False, with nothing changed, if the model already spans the idle column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryAdd(int column)
    {
        if (Count == Capacity)
            return false;
        Span<double> products = _stack.Row(0);
        _design.ProductsOf(column, products);
        Span<double> inside = _weights.AsSpan(1, Count);
        double outside = products[column] - Kernels.CopyAndSquare(_directions, column, inside);
        if (!(outside > Collinear))
            return false;

        // The new direction is (x − Σ inside[k] q[k]) / pivot, and x is itself times one and no other active column.
        double pivot = Math.Sqrt(outside);
        double inverse = 1 / pivot;
        _weights[0] = inverse;
        products[column] = 1;
        int slot = AddToTriangle(pivot);
        Matrix triangle = _triangle;
        Matrix directions = _directions;
        ReadOnlySpan<int> active = Columns;
        for (int k = 0; k < inside.Length; k++)
        {
            triangle[k, slot] = inside[k];
            inside[k] *= -inverse;
            products[active[k]] = 0;
            directions[k, column] = 0;
        }

        _rightToLeft = !_rightToLeft;
        Kernels.Combine(_stack, _weights.AsSpan(0, 1 + Count), Direction(Count), _rightToLeft);
        _columns[Count++] = column;
        return true;
    }

    /// <summary>
    /// Makes a column idle and rotates R back to a triangle, turning <paramref name="coordinates"/> in Q along with
    /// it. The direction that leaves the model is left as <see cref="Direction"/> number <see cref="Count"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Remove(int column, Span<double> coordinates)
    {
        int position = Columns.IndexOf(column);
        int slot = _slots[position];
        Matrix triangle = _triangle.SliceColumns(0, _slotsUsed);
        for (int k = position; k + 1 < Count; k++)
        {
            _columns[k] = _columns[k + 1];
            _slots[k] = _slots[k + 1];
            double upper = triangle[k, _slots[k]];
            double lower = triangle[k + 1, _slots[k]];
            double length = Math.Sqrt((upper * upper) + (lower * lower));
            double cos = upper / length;
            double sin = lower / length;
            Kernels.Rotate(triangle.Row(k), triangle.Row(k + 1), cos, sin);
            Kernels.Rotate(Direction(k), Direction(k + 1), cos, sin);
            Kernels.Rotate(ref coordinates[k], ref coordinates[k + 1], cos, sin);
        }

        // An idle column's entries are its column of R.
        triangle.SliceRows(0, Count).CopyColumn(slot, _weights);
        _directions.SliceRows(0, Count).SetColumn(column, _weights);
        _slots[--Count] = slot;
    }

    /// <summary>Writes the entering column's row of R, and returns its slot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddToTriangle(double pivot)
    {
        int slot = _slots[Count];
        _slotsUsed = Math.Max(_slotsUsed, Kernels.WholeLines(slot + 1));
        _triangle.Row(Count).Clear();
        _triangle[Count, slot] = pivot;
        return slot;
    }
}
