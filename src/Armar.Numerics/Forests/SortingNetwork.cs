using System.Numerics;
using System.Runtime.CompilerServices;

namespace Armar.Numerics.Forests;

/// <summary>
/// Batcher's merge exchange (Knuth's algorithm 5.2.2M). Which rows it compares does not depend on their values, so
/// it sorts several columns at once, each in its own lane.
/// </summary>
internal sealed class SortingNetwork
{
    /// <summary>The columns that are sorted together. Every vector width divides it.</summary>
    public const int Width = 8;

    /// <summary>The small networks, which nearly every node uses. Threads that race store equal ones.</summary>
    private static readonly SortingNetwork?[] Kept = new SortingNetwork[400];

    /// <summary>The pairs of rows to put in order, as offsets among the numbers.</summary>
    private readonly (int Low, int High)[] _pairs;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SortingNetwork(int rows)
    {
        List<(int, int)> pairs = [];
        int half = (int)BitOperations.RoundUpToPowerOf2((uint)rows) / 2;
        for (int bit = half; bit > 0; bit /= 2)
        {
            AddPass(pairs, rows, bit, wanted: 0, distance: bit);
            for (int reach = half; reach > bit; reach /= 2)
                AddPass(pairs, rows, bit, wanted: bit, distance: reach - bit);
        }

        _pairs = [.. pairs];
    }

    public static SortingNetwork For(int rows) => rows < Kept.Length ? Kept[rows] ??= new(rows) : new(rows);

    /// <summary>Sorts each column of a row-major table that is <see cref="Width"/> wide and has no NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sort(ref double table)
    {
        foreach ((int low, int high) in _pairs)
        {
            ref double first = ref Unsafe.Add(ref table, low);
            ref double second = ref Unsafe.Add(ref table, high);
            for (int lane = 0; lane < Width; lane += Vector<double>.Count)
            {
                var a = Vector.LoadUnsafe(ref first, (nuint)lane);
                var b = Vector.LoadUnsafe(ref second, (nuint)lane);
                Vector.MinNative(a, b).StoreUnsafe(ref first, (nuint)lane);
                Vector.MaxNative(a, b).StoreUnsafe(ref second, (nuint)lane);
            }
        }
    }

    /// <summary>Pairs each row whose index has this bit as wanted with the row a distance later.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddPass(List<(int, int)> pairs, int rows, int bit, int wanted, int distance)
    {
        for (int row = 0; row + distance < rows; row++)
        {
            if ((row & bit) == wanted)
                pairs.Add((row * Width, (row + distance) * Width));
        }
    }
}
