using System.Runtime.InteropServices;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>A division of the data rows into groups, numbered in order of appearance.</summary>
internal sealed record Grouping(int[] Ids, int Count)
{
    public static Grouping Of<TKey>(int length, Func<int, TKey> key, IEqualityComparer<TKey>? comparer = null)
        where TKey : notnull
    {
        var known = new Dictionary<TKey, int>(comparer);
        int[] ids = new int[length];
        for (int position = 0; position < length; position++)
        {
            ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(known, key(position), out bool isKnown);
            ids[position] = id = isKnown ? id : known.Count - 1;
        }

        return new Grouping(ids, known.Count);
    }

    /// <summary>The first position in each group.</summary>
    public int[] Firsts()
    {
        int[] firsts = new int[Count];
        for (int position = Ids.Length - 1; position >= 0; position--)
            firsts[Ids[position]] = position;
        return firsts;
    }

    /// <summary>The groups of rows that are together in both groupings.</summary>
    public Grouping Cross(Grouping other)
    {
        if (other.Count == 1)
            return this;
        long pairs = (long)Count * other.Count;
        if (pairs > 4L * Ids.Length)
            return Of(Ids.Length, position => ((long)Ids[position] * other.Count) + other.Ids[position]);

        // Where most pairs occur, as keys and dates do, a table of them all is far smaller than a dictionary.
        int[] numberOfPair = new int[pairs];
        int[] ids = new int[Ids.Length];
        int count = 0;
        for (int position = 0; position < ids.Length; position++)
        {
            ref int number = ref numberOfPair[(Ids[position] * other.Count) + other.Ids[position]];
            number = number == 0 ? ++count : number;
            ids[position] = number - 1;
        }

        return new Grouping(ids, count);
    }

    public int[] Sizes()
    {
        int[] sizes = new int[Count];
        foreach (int id in Ids)
            sizes[id]++;
        return sizes;
    }

    /// <summary>The positions in each group.</summary>
    public int[][] Members()
    {
        int[] sizes = Sizes();
        int[][] members = Array.ConvertAll(sizes, size => new int[size]);
        for (int position = Ids.Length - 1; position >= 0; position--)
            members[Ids[position]][--sizes[Ids[position]]] = position;
        return members;
    }
}
