using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Armar.Numerics.Algebra;

/// <summary>
/// Inner products of columns. Each is summed in order of the rows, as by <see cref="Kernels.Combine"/>, so its bits
/// depend on its two columns alone: not on the processor, nor on which others are worked out with it.
/// </summary>
internal static unsafe class Products
{
    /// <summary>
    /// Columns of the left matrix that are taken together, so that each number loaded serves them all.
    /// </summary>
    private const int Band = 4;

    /// <summary>The inner product of every pair of rows: X X′.</summary>
    public static Matrix OfRows(Matrix x)
    {
        using var scratch = Scratch.Open();
        Matrix transposed = scratch.UnclearedMatrix(x.Columns, x.Rows);
        x.TransposeTo(transposed);
        return OfColumns(transposed);
    }

    /// <summary>The inner product of every pair of columns: X′X.</summary>
    public static Matrix OfColumns(Matrix x)
    {
        var products = new Matrix(x.Columns, x.Columns);
        OfColumns(x, 1, products);
        return products;
    }

    /// <summary>target = scale · X′X. Only the lower triangle is worked out, and then mirrored.</summary>
    public static void OfColumns(Matrix x, double scale, Matrix target)
    {
        int size = x.Columns;
        int width = Math.Min(2 * (Vector512.IsHardwareAccelerated ? WideLanes.Count : PortableLanes.Count), size);
        for (int next = 0; next < size; next += width)
        {
            int first = Math.Min(next, size - width);
            Matrix strip = target.SliceRows(first, size - first).SliceColumns(first, width);
            Across(x.SliceColumns(first, size - first), x.SliceColumns(first, width), scale, strip);
        }

        Mirror(target);
    }

    /// <summary>target = scale · left′ right.</summary>
    public static void Across(Matrix left, Matrix right, double scale, Matrix target)
    {
        if (left.Rows == 0 || left.Columns < Band || right.Columns < 2 * PortableLanes.Count)
            ColumnByColumn(left, right, scale, target);
        else if (Vector512.IsHardwareAccelerated && right.Columns >= 2 * WideLanes.Count)
            TileByTile<WideLanes>(left, right, scale, target);
        else
            TileByTile<PortableLanes>(left, right, scale, target);
    }

    /// <summary>Copies the lower triangle to the upper, four rows at a time so that it is written in vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Mirror(Matrix square)
    {
        int whole = square.Rows - (square.Rows % 4);
        for (int i = 0; i < whole; i += 4)
        {
            ReadOnlySpan<double> first = square.Row(i)[..i];
            ReadOnlySpan<double> second = square.Row(i + 1)[..i];
            ReadOnlySpan<double> third = square.Row(i + 2)[..i];
            ReadOnlySpan<double> fourth = square.Row(i + 3)[..i];
            for (int j = 0; j < first.Length; j++)
                Vector256.Create(first[j], second[j], third[j], fourth[j]).StoreUnsafe(ref square[j, i]);
        }

        for (int i = 0; i < square.Rows; i++)
        {
            for (int j = i < whole ? i - (i % 4) : 0; j < i; j++)
                square[j, i] = square[i, j];
        }
    }

    private static void ColumnByColumn(Matrix left, Matrix right, double scale, Matrix target)
    {
        using var scratch = Scratch.Open();
        Span<double> column = scratch.Vector(left.Rows);
        for (int j = 0; j < left.Columns; j++)
        {
            left.CopyColumn(j, column);
            Kernels.Combine(right, column, target.Row(j));
            Kernels.Scale(target.Row(j), scale);
        }
    }

    /// <summary>A strip of the right matrix stays in cache while every band of the left passes it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TileByTile<T>(Matrix left, Matrix right, double scale, Matrix target)
        where T : unmanaged, ILanes<T>
    {
        int width = 2 * T.Count;
        fixed (double* lefts = &left[0, 0])
        fixed (double* rights = &right[0, 0])
        fixed (double* targets = &target[0, 0])
        {
            // The last strip and the last band overlap the ones before them.
            for (int nextStrip = 0; nextStrip < right.Columns; nextStrip += width)
            {
                Cancellation.Check();
                int strip = Math.Min(nextStrip, right.Columns - width);
                for (int nextBand = 0; nextBand < left.Columns; nextBand += Band)
                {
                    int band = Math.Min(nextBand, left.Columns - Band);
                    var tile = new Rows(targets + ((nint)band * target.Stride) + strip, target.Stride);
                    Tile<T>(
                        new Rows(lefts + band, left.Stride),
                        new Rows(rights + strip, right.Stride),
                        left.Rows,
                        scale,
                        tile
                    );
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Tile<T>(Rows left, Rows right, int count, double scale, Rows target)
        where T : unmanaged, ILanes<T>
    {
        Pair<T> first = default;
        Pair<T> second = default;
        Pair<T> third = default;
        Pair<T> fourth = default;
        double* weights = left.First;
        double* values = right.First;
        for (; count > 0; count--, weights += left.Stride, values += right.Stride)
        {
            T low = ((T*)values)[0];
            T high = ((T*)values)[1];
            first.Add(weights[0], low, high);
            second.Add(weights[1], low, high);
            third.Add(weights[2], low, high);
            fourth.Add(weights[3], low, high);
        }

        first.Store(scale, target.First);
        second.Store(scale, target.First + target.Stride);
        third.Store(scale, target.First + (2 * target.Stride));
        fourth.Store(scale, target.First + (3 * target.Stride));
    }

    /// <summary>Where a tile's first row starts, and how far apart its rows are.</summary>
    private readonly struct Rows(double* first, nint stride)
    {
        public readonly double* First = first;
        public readonly nint Stride = stride;
    }

    /// <summary>Running sums for two vectors' worth of neighbouring entries.</summary>
    private struct Pair<T>
        where T : unmanaged, ILanes<T>
    {
        private T _low;
        private T _high;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(double weight, T low, T high)
        {
            T weights = T.All(weight);
            _low += weights * low;
            _high += weights * high;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(double scale, double* target)
        {
            ((T*)target)[0] = T.All(scale) * _low;
            ((T*)target)[1] = T.All(scale) * _high;
        }
    }
}
