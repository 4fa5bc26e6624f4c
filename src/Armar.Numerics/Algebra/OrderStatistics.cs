using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Armar.Numerics.Algebra;

/// <summary>Finds the values of a few ranks by quickselect, without branching on them.</summary>
internal static class OrderStatistics
{
    /// <summary>Puts at each of these places the value that <see cref="MergeSort"/> would.</summary>
    /// <param name="values">There must be no NaN.</param>
    /// <param name="places">In rising order.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Place(Span<double> values, ReadOnlySpan<int> places)
    {
        Span<long> keys = MemoryMarshal.Cast<double, long>(values);
        Flip(keys);
        Place(keys, 0, places, splitsLeft: 8 + (2 * BitOperations.Log2((uint)keys.Length)));
        Flip(keys);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Place(Span<long> keys, int first, ReadOnlySpan<int> places, int splitsLeft)
    {
        while (keys.Length > 1 && !places.IsEmpty)
        {
            // Bad pivots, one after another, would take quadratic time.
            if (splitsLeft-- == 0)
            {
                keys.Sort();
                return;
            }

            (int below, int above) = Split(keys);
            int lower = CountBelow(places, first + below);
            if (lower > 0)
                Place(keys[..below], first, places[..lower], splitsLeft);
            keys = keys[above..];
            first += above;
            places = places[CountBelow(places, first)..];
        }
    }

    /// <summary>Splits the keys about a pivot. Those from Below up to Above equal it, and so are in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (int Below, int Above) Split(Span<long> keys)
    {
        long middle = keys[keys.Length / 2];
        long pivot = Math.Max(Math.Min(keys[0], middle), Math.Min(Math.Max(keys[0], middle), keys[^1]));
        int below = MoveToFront(keys, pivot);
        return below > 0 ? (below, below) : (0, MoveToFront(keys, pivot + 1));
    }

    /// <summary>Moves the keys that are below a bound, and counts them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MoveToFront(Span<long> keys, long bound)
    {
        int count = 0;
        for (int i = 0; i < keys.Length; i++)
        {
            long key = keys[i];
            keys[i] = keys[count];
            keys[count] = key;
            count += key < bound ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountBelow(ReadOnlySpan<int> places, int bound)
    {
        int count = 0;
        foreach (int place in places)
            count += place < bound ? 1 : 0;
        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Flip(Span<long> keys)
    {
        foreach (ref long key in keys)
            key = MergeSort.Flipped(key);
    }
}
