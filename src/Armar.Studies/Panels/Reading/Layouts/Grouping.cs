namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A division of the data rows into groups, numbered in order of appearance.</summary>
internal sealed record Grouping(int[] Ids, int Count)
{
    public static Grouping Of(int length, Func<int, long> key)
    {
        var known = new Dictionary<long, int>();
        int[] ids = new int[length];
        for (int position = 0; position < length; position++)
        {
            if (!known.TryGetValue(key(position), out ids[position]))
                known[key(position)] = ids[position] = known.Count;
        }

        return new Grouping(ids, known.Count);
    }

    /// <summary>The groups of rows that are together in both groupings.</summary>
    public Grouping Cross(Grouping other) =>
        other.Count == 1 ? this : Of(Ids.Length, position => ((long)Ids[position] * other.Count) + other.Ids[position]);

    /// <summary>The positions in each group.</summary>
    public int[][] Members()
    {
        int[] sizes = new int[Count];
        foreach (int id in Ids)
            sizes[id]++;
        int[][] members = Array.ConvertAll(sizes, size => new int[size]);
        for (int position = Ids.Length - 1; position >= 0; position--)
            members[Ids[position]][--sizes[Ids[position]]] = position;
        return members;
    }
}
