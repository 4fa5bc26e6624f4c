using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Armar.Numerics.Algebra;

/// <summary>Matrix products. Each entry is summed in one order, so no processor changes its bits.</summary>
internal static unsafe class Products
{
    /// <summary>Rows that are worked out together, so that each number loaded serves them all.</summary>
    private const int Band = 4;

    /// <summary>The inner product of every pair of rows: X X′.</summary>
    public static Matrix OfRows(Matrix x)
    {
        using var scratch = Scratch.Open();
        var products = new Matrix(x.Rows, x.Rows);
        Symmetric(x, Transposed(scratch, x), products);
        return products;
    }

    /// <summary>The inner product of every pair of columns: X′X.</summary>
    public static Matrix OfColumns(Matrix x)
    {
        using var scratch = Scratch.Open();
        var products = new Matrix(x.Columns, x.Columns);
        Symmetric(Transposed(scratch, x), x, products);
        return products;
    }

    /// <summary>target = left · right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Matrix left, Matrix right, Matrix target)
    {
        int row = 0;
        bool hasBands = left.Columns > 0 && right.Columns >= 2 * PortableLanes.Count;
        bool isWide = Vector512.IsHardwareAccelerated && right.Columns >= 2 * WideLanes.Count;
        for (; hasBands && row + Band <= left.Rows; row += Band)
        {
            Cancellation.Check();
            if (isWide)
                MultiplyBand<WideLanes>(left.SliceRows(row, Band), right, target.SliceRows(row, Band));
            else
                MultiplyBand<PortableLanes>(left.SliceRows(row, Band), right, target.SliceRows(row, Band));
        }

        for (; row < left.Rows; row++)
            Kernels.Combine(right, left.Row(row), target.Row(row));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Matrix Transposed(Scratch scratch, Matrix x)
    {
        Matrix transposed = scratch.UnclearedMatrix(x.Columns, x.Rows);
        for (int j = 0; j < x.Columns; j++)
            x.CopyColumn(j, transposed.Row(j));
        return transposed;
    }

    /// <summary>
    /// Works out the lower triangle a strip of columns at a time, which stays in cache, and mirrors it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Symmetric(Matrix left, Matrix right, Matrix target)
    {
        const int strip = 16;
        int size = target.Rows;
        int width = Math.Min(strip, size);
        for (int next = 0; next < size; next += strip)
        {
            int first = Math.Min(next, size - width);
            Matrix part = target.SliceRows(first, size - first).SliceColumns(first, width);
            Multiply(left.SliceRows(first, size - first), right.SliceColumns(first, width), part);
        }

        for (int i = 1; i < size; i++)
            target.SliceRows(0, i).SetColumn(i, target.Row(i));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyBand<T>(Matrix left, Matrix right, Matrix target)
        where T : unmanaged, ILanes<T>
    {
        int width = 2 * T.Count;
        fixed (double* weights = &left[0, 0])
        fixed (double* rows = &right[0, 0])
        fixed (double* results = &target[0, 0])
        {
            // The last block overlaps the one before it.
            for (int next = 0; next < right.Columns; next += width)
            {
                int start = Math.Min(next, right.Columns - width);
                Pair<T> first = default;
                Pair<T> second = default;
                Pair<T> third = default;
                Pair<T> fourth = default;
                double* row = rows + start;
                for (int k = 0; k < left.Columns; k++, row += right.Stride)
                {
                    T low = ((T*)row)[0];
                    T high = ((T*)row)[1];
                    first.Add(weights[k], low, high);
                    second.Add(weights[k + left.Stride], low, high);
                    third.Add(weights[k + (2 * left.Stride)], low, high);
                    fourth.Add(weights[k + (3 * left.Stride)], low, high);
                }

                first.Store(results + start);
                second.Store(results + start + target.Stride);
                third.Store(results + start + (2 * target.Stride));
                fourth.Store(results + start + (3 * target.Stride));
            }
        }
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
        public readonly void Store(double* target)
        {
            ((T*)target)[0] = _low;
            ((T*)target)[1] = _high;
        }
    }
}
