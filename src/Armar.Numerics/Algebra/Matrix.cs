using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>A view of row-major numbers. Rows are periods, so that vector lanes run across series.</summary>
internal readonly struct Matrix(double[] data, int offset, int rows, int columns, int stride)
{
    /// <summary>Numbers in a line of the processor's cache.</summary>
    public const int CacheLine = 8;

    public Matrix(int rows, int columns)
        : this(new double[checked(rows * columns)], 0, rows, columns, columns) { }

    public int Rows => rows;

    public int Columns => columns;

    public int Stride => stride;

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref data[offset + (row * stride) + column];
    }

    /// <summary>
    /// A stride of whole cache lines. Rows that lay a multiple of four lines apart would compete for a few of the
    /// cache's sets.
    /// </summary>
    public static int AlignedStride(int columns)
    {
        int lines = (columns + CacheLine - 1) / CacheLine;
        return CacheLine * (lines > 0 && lines % 4 == 0 ? lines + 1 : lines);
    }

    /// <summary>How far into an array its first whole cache line starts, for as long as it is not moved.</summary>
    public static unsafe int AlignedOffset(double[] data) =>
        CacheLine - (int)((nuint)Unsafe.AsPointer(ref data[0]) / sizeof(double) % CacheLine);

    /// <summary>
    /// For a caller that writes every entry before reading it, and reads them many times. If it is made within
    /// <see cref="Recycler.Run"/>, it lasts only until that returns.
    /// </summary>
    public static Matrix Uncleared(int rows, int columns)
    {
        int stride = AlignedStride(columns);
        double[] data = Recycler.Take(checked((rows * stride) + CacheLine));
        return new Matrix(data, AlignedOffset(data), rows, columns, stride);
    }

    /// <summary>It lasts as long as <see cref="Uncleared"/> says.</summary>
    public static Matrix FromColumns(IReadOnlyList<double[]> columns, int rows)
    {
        var matrix = Uncleared(rows, columns.Count);
        for (int j = 0; j < columns.Count; j++)
            matrix.SetColumn(j, columns[j]);
        return matrix;
    }

    /// <summary>A copy of blocks of one height, side by side.</summary>
    public static Matrix Beside(params Matrix[] blocks)
    {
        var all = new Matrix(blocks[0].Rows, blocks.Sum(block => block.Columns));
        CopyBeside(blocks, all);
        return all;
    }

    public static void CopyBeside(ReadOnlySpan<Matrix> blocks, Matrix target)
    {
        int first = 0;
        foreach (Matrix block in blocks)
        {
            block.CopyTo(target.SliceColumns(first, block.Columns));
            first += block.Columns;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Row(int row) => data.AsSpan(offset + (row * stride), columns);

    public Matrix SliceRows(int first, int count) => new(data, offset + (first * stride), count, columns, stride);

    public Matrix SliceColumns(int first, int count) => new(data, offset + first, rows, count, stride);

    public void CopyTo(Matrix target)
    {
        for (int i = 0; i < rows; i++)
            Row(i).CopyTo(target.Row(i));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CopyColumn(int column, Span<double> target)
    {
        double[] values = data;
        int step = stride;
        int at = offset + column;
        foreach (ref double value in target[..rows])
        {
            value = values[at];
            at += step;
        }
    }

    public double[] Column(int column)
    {
        double[] values = new double[rows];
        CopyColumn(column, values);
        return values;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetColumn(int column, ReadOnlySpan<double> values)
    {
        double[] targets = data;
        int step = stride;
        int at = offset + column;
        foreach (double value in values[..rows])
        {
            targets[at] = value;
            at += step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FillColumn(int column, double value)
    {
        for (int i = 0; i < rows; i++)
            this[i, column] = value;
    }

    /// <summary>It lasts as long as <see cref="Uncleared"/> says.</summary>
    public Matrix Transposed()
    {
        var transposed = Uncleared(columns, rows);
        TransposeTo(transposed);
        return transposed;
    }

    public void TransposeTo(Matrix target)
    {
        for (int j = 0; j < columns; j++)
            CopyColumn(j, target.Row(j));
    }

    /// <summary>A copy of some rows.</summary>
    public Matrix SelectRows(ReadOnlySpan<int> chosen)
    {
        var selected = new Matrix(chosen.Length, columns);
        for (int i = 0; i < chosen.Length; i++)
            Row(chosen[i]).CopyTo(selected.Row(i));
        return selected;
    }

    /// <summary>A copy of some columns.</summary>
    public Matrix SelectColumns(ReadOnlySpan<int> chosen)
    {
        var selected = Uncleared(rows, chosen.Length);
        var selection = new Selection(chosen);
        for (int i = 0; i < rows; i++)
            selection.Copy(Row(i), selected.Row(i));
        return selected;
    }
}
