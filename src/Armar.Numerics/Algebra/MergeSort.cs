using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Armar.Numerics.Algebra;

/// <summary>
/// Sorts numbers without branching on them. The runtime's own sort of doubles is not precompiled, so a short run would
/// spend a fifth of its time in unoptimised code.
/// </summary>
internal static class MergeSort
{
    /// <summary>In rising order. There must be no NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sort(Span<double> values)
    {
        using var scratch = Scratch.Open();
        Span<long> bits = MemoryMarshal.Cast<double, long>(values);
        Span<long> source = bits;
        Span<long> target = MemoryMarshal.Cast<double, long>(scratch.UnclearedMatrix(1, values.Length).Row(0));
        foreach (ref long key in bits)
            key = Flipped(key);

        for (int width = 1; width < bits.Length; width *= 2)
        {
            for (int first = 0; first < bits.Length; first += 2 * width)
            {
                int length = Math.Min(2 * width, bits.Length - first);
                Merge(source.Slice(first, length), Math.Min(width, length), target.Slice(first, length));
            }

            Span<long> merged = target;
            target = source;
            source = merged;
        }

        for (int i = 0; i < bits.Length; i++)
            bits[i] = Flipped(source[i]);
    }

    /// <summary>Takes a double's bits to an integer that sorts as it does, and back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Flipped(long bits) => bits ^ ((bits >> 63) & long.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Merge(ReadOnlySpan<long> runs, int middle, Span<long> target)
    {
        int left = 0;
        int right = middle;
        int next = 0;
        while (left < middle && right < runs.Length)
        {
            long ofLeft = runs[left];
            long ofRight = runs[right];
            int takesRight = ofRight < ofLeft ? 1 : 0;
            target[next++] = ofLeft ^ ((ofLeft ^ ofRight) & -takesRight);
            right += takesRight;
            left += 1 - takesRight;
        }

        while (left < middle)
            target[next++] = runs[left++];
        while (right < runs.Length)
            target[next++] = runs[right++];
    }
}
