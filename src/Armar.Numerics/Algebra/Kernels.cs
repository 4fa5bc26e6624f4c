using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Armar.Numerics.Algebra;

/// <summary>Vector operations whose every sum has one order, whatever the processor. NaN propagates.</summary>
internal static unsafe class Kernels
{
    /// <summary>target[j] = Σ weights[k] · rows[k, j], summed in order of k.</summary>
    /// <param name="rows">At least as many as there are weights.</param>
    /// <param name="weights">One for each of the leading rows.</param>
    /// <param name="target">None of those rows.</param>
    /// <param name="rightToLeft">
    /// Changes no result. A caller that alternates it starts each pass on the columns that the last left in cache.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Matrix rows, ReadOnlySpan<double> weights, Span<double> target, bool rightToLeft = false)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Length, rows.Rows);
        target = target[..rows.Columns];
        if (weights.IsEmpty || target.Length < 4 * PortableLanes.Count)
            CombineNarrow(rows, weights, target);
        else if (Vector512.IsHardwareAccelerated && target.Length >= 4 * WideLanes.Count)
            CombineBlocks<WideLanes>(rows, weights, target, rightToLeft);
        else
            CombineBlocks<PortableLanes>(rows, weights, target, rightToLeft);
    }

    /// <summary>target += weight · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double weight, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        Span<Vector<double>> targets = Vectors(target);
        ReadOnlySpan<Vector<double>> sources = Vectors(source)[..targets.Length];
        for (int i = 0; i < targets.Length; i++)
            targets[i] += weight * sources[i];
        for (int i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += weight * source[i];
    }

    /// <summary>target += weight · left · right, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProducts(
        Span<double> target,
        double weight,
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right
    )
    {
        Span<Vector<double>> targets = Vectors(target);
        ReadOnlySpan<Vector<double>> lefts = Vectors(left)[..targets.Length];
        ReadOnlySpan<Vector<double>> rights = Vectors(right)[..targets.Length];
        for (int i = 0; i < targets.Length; i++)
            targets[i] += weight * lefts[i] * rights[i];
        for (int i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += weight * left[i] * right[i];
    }

    /// <summary>A ← A − vw′ − wv′.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SubtractBothProducts(Matrix square, ReadOnlySpan<double> v, ReadOnlySpan<double> w)
    {
        ReadOnlySpan<Vector<double>> vs = Vectors(v);
        ReadOnlySpan<Vector<double>> ws = Vectors(w)[..vs.Length];
        for (int i = 0; i < v.Length; i++)
        {
            Span<double> row = square.Row(i);
            Span<Vector<double>> entries = Vectors(row)[..vs.Length];
            Vector<double> ofW = Vector.Create(v[i]);
            Vector<double> ofV = Vector.Create(w[i]);
            for (int j = 0; j < vs.Length; j++)
                entries[j] -= (ofW * ws[j]) + (ofV * vs[j]);
            for (int j = vs.Length * Vector<double>.Count; j < v.Length; j++)
                row[j] -= (ofW[0] * w[j]) + (ofV[0] * v[j]);
        }
    }

    /// <summary>Turns each pair (first[j], second[j]) through an angle. The rows fill whole cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(Span<double> first, Span<double> second, double cos, double sin)
    {
        if (Vector512.IsHardwareAccelerated)
            RotateLanes(first, second, WideLanes.All(cos), WideLanes.All(sin));
        else
            RotateLanes(first, second, PortableLanes.All(cos), PortableLanes.All(sin));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Rotate(ref double first, ref double second, double cos, double sin) =>
        (first, second) = ((cos * first) + (sin * second), (cos * second) - (sin * first));

    /// <summary>Σ left[i] · right[i], always in four interleaved partial sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        right = right[..left.Length];
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        ReadOnlySpan<Vector256<double>> b = MemoryMarshal.Cast<double, Vector256<double>>(right);
        Vector256<double> sums = Vector256<double>.Zero;
        for (int i = 0; i < a.Length; i++)
            sums += a[i] * b[i];
        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (int i = a.Length * 4; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>Copies a column's leading values, and returns their <see cref="Dot"/> with themselves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double CopyAndSquare(Matrix rows, int column, Span<double> target)
    {
        Span<Vector256<double>> fours = MemoryMarshal.Cast<double, Vector256<double>>(target);
        Vector256<double> sums = Vector256<double>.Zero;
        int k = 0;
        foreach (ref Vector256<double> four in fours)
        {
            Vector256<double> values = Vector256.Create(
                rows[k, column],
                rows[k + 1, column],
                rows[k + 2, column],
                rows[k + 3, column]
            );
            four = values;
            sums += values * values;
            k += 4;
        }

        double sum = sums[0] + sums[1] + (sums[2] + sums[3]);
        for (; k < target.Length; k++)
        {
            double value = target[k] = rows[k, column];
            sum += value * value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        Span<Vector<double>> vectors = Vectors(values);
        foreach (ref Vector<double> vector in vectors)
            vector *= factor;
        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
            value *= factor;
    }

    /// <summary>Multiplies each value by its own factor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> values, ReadOnlySpan<double> factors)
    {
        Span<Vector<double>> vectors = Vectors(values);
        ReadOnlySpan<Vector<double>> multipliers = Vectors(factors)[..vectors.Length];
        for (int i = 0; i < vectors.Length; i++)
            vectors[i] *= multipliers[i];
        for (int i = vectors.Length * Vector<double>.Count; i < values.Length; i++)
            values[i] *= factors[i];
    }

    /// <summary>Subtracts the mean and returns it. A constant series becomes exactly zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(Span<double> values)
    {
        double first = values[0];
        double sum = 0;
        foreach (double value in values)
            sum += value - first;
        double mean = first + (sum / values.Length);
        foreach (ref double value in values)
            value -= mean;
        return mean;
    }

    /// <summary>A length, rounded up to fill whole cache lines, and so whole vectors of any width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int WholeLines(int length) => (length + Matrix.CacheLine - 1) & -Matrix.CacheLine;

    /// <summary>The leading values that fill whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<double>> Vectors(Span<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<Vector<double>> Vectors(ReadOnlySpan<double> values) =>
        MemoryMarshal.Cast<double, Vector<double>>(values);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RotateLanes<T>(Span<double> first, Span<double> second, T cos, T sin)
        where T : unmanaged, ILanes<T>
    {
        Span<T> firsts = MemoryMarshal.Cast<double, T>(first);
        Span<T> seconds = MemoryMarshal.Cast<double, T>(second)[..firsts.Length];
        for (int i = 0; i < firsts.Length; i++)
        {
            T a = firsts[i];
            T b = seconds[i];
            firsts[i] = (cos * a) + (sin * b);
            seconds[i] = (cos * b) - (sin * a);
        }
    }

    /// <summary>Several sums at once hide the latency of addition. The last block overlaps the one before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineBlocks<T>(
        Matrix rows,
        ReadOnlySpan<double> weights,
        Span<double> target,
        bool rightToLeft
    )
        where T : unmanaged, ILanes<T>
    {
        int half = 4 * T.Count;
        int blocks = (target.Length + (2 * half) - 1) / (2 * half);
        nint stride = rows.Stride;
        fixed (double* first = &rows[0, 0])
        fixed (double* results = target)
        {
            for (int block = 0; block < blocks; block++)
            {
                int start = 2 * half * (rightToLeft ? blocks - 1 - block : block);
                int low = Math.Min(start, target.Length - half);
                int high = Math.Min(start + half, target.Length - half);
                FourSums<T> lows = default;
                FourSums<T> highs = default;
                double* row = first + low;
                if (high == low)
                {
                    foreach (double weight in weights)
                    {
                        lows.Add(T.All(weight), (T*)row);
                        row += stride;
                    }
                }
                else
                {
                    double* further = first + high;
                    foreach (double weight in weights)
                    {
                        T scale = T.All(weight);
                        lows.Add(scale, (T*)row);
                        highs.Add(scale, (T*)further);
                        row += stride;
                        further += stride;
                    }

                    highs.Store((T*)(results + high));
                }

                lows.Store((T*)(results + low));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineNarrow(Matrix rows, ReadOnlySpan<double> weights, Span<double> target)
    {
        Span<Vector<double>> targets = Vectors(target);
        for (int j = 0; j < targets.Length; j++)
        {
            Vector<double> sums = default;
            for (int k = 0; k < weights.Length; k++)
                sums += weights[k] * Vector.LoadUnsafe(ref rows[k, j * Vector<double>.Count]);
            targets[j] = sums;
        }

        for (int j = targets.Length * Vector<double>.Count; j < target.Length; j++)
        {
            double sum = 0;
            for (int k = 0; k < weights.Length; k++)
                sum += weights[k] * rows[k, j];
            target[j] = sum;
        }
    }

    /// <summary>Running sums for four vectors' worth of neighbouring columns.</summary>
    private struct FourSums<T>
        where T : unmanaged, ILanes<T>
    {
        private T _first;
        private T _second;
        private T _third;
        private T _fourth;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T weight, T* values)
        {
            _first += weight * values[0];
            _second += weight * values[1];
            _third += weight * values[2];
            _fourth += weight * values[3];
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* target)
        {
            target[0] = _first;
            target[1] = _second;
            target[2] = _third;
            target[3] = _fourth;
        }
    }
}
