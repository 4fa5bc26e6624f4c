using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>A view of row-major numbers. Rows are periods, so that vector lanes run across series.</summary>
internal readonly struct Matrix(double[] data, int offset, int rows, int columns, int stride)
{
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

    public static Matrix FromColumns(IReadOnlyList<double[]> columns, int rows)
    {
        var matrix = new Matrix(rows, columns.Count);
        for (int j = 0; j < columns.Count; j++)
            matrix.SetColumn(j, columns[j]);
        return matrix;
    }

    /// <summary>A copy of blocks of one height, side by side.</summary>
    public static Matrix Beside(params Matrix[] blocks)
    {
        var all = new Matrix(blocks[0].Rows, blocks.Sum(block => block.Columns));
        int first = 0;
        foreach (Matrix block in blocks)
        {
            block.CopyTo(all.SliceColumns(first, block.Columns));
            first += block.Columns;
        }

        return all;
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
        for (int i = 0; i < rows; i++)
            target[i] = this[i, column];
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
        for (int i = 0; i < rows; i++)
            this[i, column] = values[i];
    }

    public Matrix Transposed()
    {
        var transposed = new Matrix(columns, rows);
        for (int j = 0; j < columns; j++)
            CopyColumn(j, transposed.Row(j));
        return transposed;
    }

    /// <summary>A copy of some rows.</summary>
    public Matrix SelectRows(ReadOnlySpan<int> chosen)
    {
        var selected = new Matrix(chosen.Length, columns);
        for (int i = 0; i < chosen.Length; i++)
            Row(chosen[i]).CopyTo(selected.Row(i));
        return selected;
    }

    /// <summary>A copy of some columns. Each run of neighbours is copied at once.</summary>
    public Matrix SelectColumns(ReadOnlySpan<int> chosen)
    {
        var selected = new Matrix(rows, chosen.Length);
        for (int first = 0; first < chosen.Length; )
        {
            int count = 1;
            while (first + count < chosen.Length && chosen[first + count] == chosen[first] + count)
                count++;
            SliceColumns(chosen[first], count).CopyTo(selected.SliceColumns(first, count));
            first += count;
        }

        return selected;
    }
}
