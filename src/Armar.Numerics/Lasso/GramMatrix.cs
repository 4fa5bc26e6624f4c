using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>
/// Standardised columns and their correlations, X′X/T. A row of these is worked out when it is asked for, unless so
/// many are expected that the whole matrix is cheaper. Its bits are the same either way. Not thread-safe.
/// </summary>
internal sealed class GramMatrix
{
    /// <summary>The whole matrix costs about as much as one in this many of its rows, each on its own.</summary>
    private const int RowsForTheCostOfOne = 4;

    /// <summary>Keeps the whole matrix within 32 MB.</summary>
    private const int MostColumnsKept = 2048;

    private readonly Matrix _storage;
    private readonly double[] _column;
    private Matrix? _whole;
    private long _expectedRows;

    /// <param name="storage">For the standardised values: as wide as all the columns, and at least as tall.</param>
    public GramMatrix(Matrix storage)
    {
        _storage = storage;
        _column = new double[storage.Rows];
        Standardized = storage;
        Means = new double[storage.Columns];
        InverseScales = new double[storage.Columns];
    }

    public Matrix Standardized { get; private set; }

    public double[] Means { get; }

    public double[] InverseScales { get; }

    public int Size => Standardized.Columns;

    /// <summary>The most numbers that one of this shape holds.</summary>
    public static long Footprint(int rows, int columns) =>
        (long)columns * (rows + (columns <= MostColumnsKept ? columns : 0));

    /// <summary>Takes the leading rows of these blocks, side by side, in place of those that it had.</summary>
    public void Fill(ReadOnlySpan<Matrix> blocks, int rows)
    {
        Standardized = _storage.SliceRows(0, rows);
        int first = 0;
        foreach (Matrix block in blocks)
        {
            Matrix place = Standardized.SliceColumns(first, block.Columns);
            Standardizer.Standardize(block.SliceRows(0, rows), place, Means.AsSpan(first), InverseScales.AsSpan(first));
            first += block.Columns;
        }

        _expectedRows = 0;
        if (_whole is { } storage)
            KeepWhole(storage);
    }

    /// <summary>
    /// Counts rows that are about to be asked for. True if it is now time to <see cref="KeepWhole"/>.
    /// </summary>
    public bool Expect(int rows)
    {
        _expectedRows += rows;
        return _whole is null && Size <= Math.Min(MostColumnsKept, RowsForTheCostOfOne * _expectedRows);
    }

    public void KeepWhole(Matrix storage)
    {
        Products.OfColumns(Standardized, 1.0 / Standardized.Rows, storage);
        _whole = storage;
    }

    /// <summary>A column's correlation with each column. It may be written to the buffer.</summary>
    public ReadOnlySpan<double> Row(int column, Span<double> buffer)
    {
        if (_whole is { } whole)
            return whole.Row(column);
        Standardized.CopyColumn(column, _column);
        return MeanProducts(_column.AsSpan(0, Standardized.Rows), buffer);
    }

    /// <summary>X′s/T, written to the buffer.</summary>
    public ReadOnlySpan<double> MeanProducts(ReadOnlySpan<double> series, Span<double> buffer)
    {
        Span<double> products = buffer[..Size];
        Kernels.Combine(Standardized, series, products);
        Kernels.Scale(products, 1.0 / Standardized.Rows);
        return products;
    }
}
