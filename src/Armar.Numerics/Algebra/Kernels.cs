using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Armar.Numerics.Algebra;

/// <summary>Vector operations whose every sum has one order, whatever the processor. NaN propagates.</summary>
internal static unsafe class Kernels
{
    /// <summary>target[j] = Σ weights[k] · rows[k, j], summed in order of k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Matrix rows, ReadOnlySpan<double> weights, Span<double> target)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(weights.Length, rows.Rows);
        target = target[..rows.Columns];
        if (weights.IsEmpty || target.IsEmpty)
        {
            target.Clear();
            return;
        }

        fixed (
            double* first = &rows[0, 0],
                result = target
        )
        {
            if (Vector512.IsHardwareAccelerated && target.Length >= 4 * WideLanes.Count)
                CombineBlocks<WideLanes>(first, rows.Stride, weights, result, target.Length);
            else if (target.Length >= 4 * PortableLanes.Count)
                CombineBlocks<PortableLanes>(first, rows.Stride, weights, result, target.Length);
            else
                CombineNarrow(rows, weights, target);
        }
    }

    /// <summary>target += weight · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> target, double weight, ReadOnlySpan<double> source)
    {
        source = source[..target.Length];
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> sources = MemoryMarshal.Cast<double, Vector<double>>(source);
        for (int i = 0; i < targets.Length; i++)
            targets[i] += weight * sources[i];
        for (int i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += weight * source[i];
    }

    /// <summary>target += a · first + b · second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTwoScaled(
        Span<double> target,
        double a,
        ReadOnlySpan<double> first,
        double b,
        ReadOnlySpan<double> second
    )
    {
        Span<Vector<double>> targets = MemoryMarshal.Cast<double, Vector<double>>(target);
        ReadOnlySpan<Vector<double>> firsts = MemoryMarshal.Cast<double, Vector<double>>(first),
            seconds = MemoryMarshal.Cast<double, Vector<double>>(second);
        for (int i = 0; i < targets.Length; i++)
            targets[i] += (a * firsts[i]) + (b * seconds[i]);
        for (int i = targets.Length * Vector<double>.Count; i < target.Length; i++)
            target[i] += (a * first[i]) + (b * second[i]);
    }

    /// <summary>Turns each pair (first[j], second[j]) through the angle of this cosine and sine.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Rotate(Span<double> first, Span<double> second, double cos, double sin)
    {
        Span<Vector<double>> a = MemoryMarshal.Cast<double, Vector<double>>(first);
        Span<Vector<double>> b = MemoryMarshal.Cast<double, Vector<double>>(second);
        for (int i = 0; i < a.Length; i++)
            (a[i], b[i]) = ((cos * a[i]) + (sin * b[i]), (cos * b[i]) - (sin * a[i]));
        for (int i = a.Length * Vector<double>.Count; i < first.Length; i++)
            (first[i], second[i]) = ((cos * first[i]) + (sin * second[i]), (cos * second[i]) - (sin * first[i]));
    }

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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        Span<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        foreach (ref Vector<double> vector in vectors)
            vector *= factor;
        foreach (ref double value in values[(vectors.Length * Vector<double>.Count)..])
            value *= factor;
    }

    /// <summary>Subtracts the mean and returns it. A constant series becomes exactly zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Centre(Span<double> values)
    {
        double first = values[0],
            sum = 0;
        foreach (double value in values)
            sum += value - first;
        double mean = first + (sum / values.Length);
        foreach (ref double value in values)
            value -= mean;
        return mean;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void CombineBlocks<T>(
        double* rows,
        int stride,
        ReadOnlySpan<double> weights,
        double* target,
        int columns
    )
        where T : unmanaged, ILanes<T>
    {
        // Four sums at once hide the latency of addition. The last block overlaps the one before it.
        int width = 4 * T.Count;
        for (int next = 0; next < columns; next += width)
        {
            int start = Math.Min(next, columns - width);
            T a = default,
                b = default,
                c = default,
                d = default;
            double* row = rows + start;
            foreach (double scalar in weights)
            {
                T weight = T.All(scalar);
                a += weight * ((T*)row)[0];
                b += weight * ((T*)row)[1];
                c += weight * ((T*)row)[2];
                d += weight * ((T*)row)[3];
                row += stride;
            }

            var sums = (T*)(target + start);
            (sums[0], sums[1], sums[2], sums[3]) = (a, b, c, d);
        }
    }

    private static void CombineNarrow(Matrix rows, ReadOnlySpan<double> weights, Span<double> target)
    {
        target.Clear();
        for (int k = 0; k < weights.Length; k++)
            AddScaled(target, weights[k], rows.Row(k));
    }
}
