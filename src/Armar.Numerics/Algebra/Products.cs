using System.Numerics;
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

    /// <summary>Columns of the left matrix that stay in the second-level cache while the right matrix passes.</summary>
    private const int Panel = 16 * Band;

    /// <summary>Columns that are read this often are first copied, so that their rows lie end to end.</summary>
    private const int ReadsWorthACopy = 4;

    /// <summary>The inner product of every pair of rows: X X′.</summary>
    public static Matrix OfRows(Matrix x)
    {
        using var scratch = Scratch.Open();
        Matrix transposed = scratch.UnclearedMatrix(x.Columns, x.Rows);
        x.TransposeTo(transposed);
        return OfColumns(transposed);
    }

    /// <summary>X′X, which lasts as long as <see cref="Matrix.Uncleared"/> says.</summary>
    public static Matrix OfColumns(Matrix x)
    {
        var products = Matrix.Uncleared(x.Columns, x.Columns);
        OfColumns(x, 1, products);
        return products;
    }

    /// <summary>target = scale · X′X. Only the lower triangle is worked out, and then mirrored.</summary>
    public static void OfColumns(Matrix x, double scale, Matrix target)
    {
        Multiply(x, x, scale, target, isLowerOnly: true);
        Mirror(target);
    }

    /// <summary>target = scale · left′ right.</summary>
    public static void Across(Matrix left, Matrix right, double scale, Matrix target) =>
        Multiply(left, right, scale, target, isLowerOnly: false);

    /// <summary>target[j] += Σ left[t, j] · right[t, j], summed in order of t. It is quickest on a few rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOfLikeColumns(Span<double> target, Matrix left, Matrix right)
    {
        Span<Vector<double>> targets = Kernels.Vectors(target);
        int pairs = targets.Length / 2;
        fixed (double* lefts = &left[0, 0])
        fixed (double* rights = &right[0, 0])
        {
            for (int j = 0; j < 2 * pairs; j += 2)
            {
                Vector<double> low = targets[j];
                Vector<double> high = targets[j + 1];
                double* a = lefts + (j * Vector<double>.Count);
                double* b = rights + (j * Vector<double>.Count);
                for (int t = left.Rows; t > 0; t--, a += left.Stride, b += right.Stride)
                {
                    low += ((Vector<double>*)a)[0] * ((Vector<double>*)b)[0];
                    high += ((Vector<double>*)a)[1] * ((Vector<double>*)b)[1];
                }

                targets[j] = low;
                targets[j + 1] = high;
            }
        }

        for (int j = 2 * pairs * Vector<double>.Count; j < target.Length; j++)
        {
            double sum = target[j];
            for (int t = 0; t < left.Rows; t++)
                sum += left[t, j] * right[t, j];
            target[j] = sum;
        }
    }

    private static void Multiply(Matrix left, Matrix right, double scale, Matrix target, bool isLowerOnly)
    {
        if (left.Rows == 0 || left.Columns < Band || right.Columns < 2 * PortableLanes.Count)
            ColumnByColumn(left, right, scale, target);
        else if (Vector512.IsHardwareAccelerated && right.Columns >= 2 * WideLanes.Count)
            PanelByPanel<WideLanes>(left, right, scale, target, isLowerOnly);
        else
            PanelByPanel<PortableLanes>(left, right, scale, target, isLowerOnly);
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

    /// <summary>
    /// A strip of the right matrix stays in the nearest cache while each band of a panel of the left passes it. The
    /// last strip and the last band overlap the ones before them.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PanelByPanel<T>(Matrix left, Matrix right, double scale, Matrix target, bool isLowerOnly)
        where T : unmanaged, ILanes<T>
    {
        int width = 2 * T.Count;
        int count = left.Rows;
        using var scratch = Scratch.Open();
        T* stripCopy = scratch.UnclearedLanes<T>(2 * count);
        var bandCopies = (Vector256<double>*)scratch.UnclearedLanes<T>(count * (Panel / T.Count));
        Rows* bands = stackalloc Rows[Panel / Band];
        fixed (double* lefts = &left[0, 0])
        fixed (double* rights = &right[0, 0])
        fixed (double* targets = &target[0, 0])
        {
            for (int panel = 0; panel < left.Columns; panel += Panel)
            {
                int panelEnd = Math.Min(panel + Panel, left.Columns);
                int stripsEnd = isLowerOnly ? panelEnd : right.Columns;
                int bandCount = (panelEnd - panel + Band - 1) / Band;
                for (int k = 0; k < bandCount; k++)
                {
                    bands[k] = new Rows(lefts + Math.Min(panel + (k * Band), left.Columns - Band), left.Stride);
                    if (stripsEnd >= ReadsWorthACopy * width)
                        bands[k] = bands[k].CopyTo(bandCopies + (k * count), count, 1);
                }

                for (int nextStrip = 0; nextStrip < stripsEnd; nextStrip += width)
                {
                    Cancellation.Check();
                    int column = Math.Min(nextStrip, right.Columns - width);
                    var strip = new Rows(rights + column, right.Stride);
                    if (bandCount >= ReadsWorthACopy)
                        strip = strip.CopyTo(stripCopy, count, 2);
                    for (int k = isLowerOnly ? Math.Max(0, nextStrip - panel) / Band : 0; k < bandCount; k++)
                    {
                        nint row = Math.Min(panel + (k * Band), left.Columns - Band);
                        var tile = new Rows(targets + (row * target.Stride) + column, target.Stride);
                        Tile<T>(bands[k], strip, count, scale, tile);
                    }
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

        /// <summary>Copies the first one or two vectors of some rows, end to end.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Rows CopyTo<TVector>(TVector* copy, int count, int vectors)
            where TVector : unmanaged
        {
            double* row = First;
            for (TVector* next = copy; count > 0; count--, next += vectors, row += Stride)
            {
                next[0] = ((TVector*)row)[0];
                if (vectors > 1)
                    next[1] = ((TVector*)row)[1];
            }

            return new Rows((double*)copy, vectors * sizeof(TVector) / sizeof(double));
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
        public readonly void Store(double scale, double* target)
        {
            ((T*)target)[0] = T.All(scale) * _low;
            ((T*)target)[1] = T.All(scale) * _high;
        }
    }
}
