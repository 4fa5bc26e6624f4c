using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A column read as categories.</summary>
/// <param name="Column">The grid's column.</param>
/// <param name="Texts">Its distinct texts, in order of appearance.</param>
/// <param name="Groups">Which of them each data row has.</param>
internal sealed record Labels(int Column, List<string> Texts, Grouping Groups)
{
    public static Labels Of(Grid grid, int[] rows, int column)
    {
        var texts = new List<string>();
        var known = new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();
        int[] ids = new int[rows.Length];
        for (int position = 0; position < rows.Length; position++)
        {
            ReadOnlySpan<char> cell = grid[rows[position], column];
            if (known.TryGetValue(cell, out ids[position]))
                continue;
            known[cell] = ids[position] = texts.Count;
            texts.Add(cell.ToString());
        }

        return new Labels(column, texts, new Grouping(ids, texts.Count));
    }

    /// <summary>The same column, with texts that differ only in letter case, kinds of space or a final point merged under the commonest spelling.</summary>
    public Labels Folded()
    {
        int[][] members = Groups.Members();
        List<string> spellings = [];
        int[] merged = new int[Texts.Count];
        foreach (
            IGrouping<string, int> alike in Enumerable
                .Range(0, Texts.Count)
                .GroupBy(id => SeriesNames.OnOneLine(Texts[id]).TrimEnd('.'), StringComparer.OrdinalIgnoreCase)
        )
        {
            foreach (int id in alike)
                merged[id] = spellings.Count;
            spellings.Add(Texts[alike.MaxBy(id => members[id].Length)]);
        }

        return spellings.Count == Texts.Count
            ? this
            : new Labels(
                Column,
                spellings,
                new Grouping(Array.ConvertAll(Groups.Ids, id => merged[id]), spellings.Count)
            );
    }

    /// <summary>The name that key columns give a row's series: their texts joined by points, as in SDMX.</summary>
    public static string Name(List<Labels> keys, int position) =>
        SeriesNames.OnOneLine(
            string.Join('.', keys.Select(key => key.Texts[key.Groups.Ids[position]]).Where(text => text.Length > 0))
        );

    public static Grouping Cross(IEnumerable<Labels> keys, Grouping start) =>
        keys.Aggregate(start, (groups, key) => groups.Cross(key.Groups));

    /// <summary>The order in which to give columns up: long labels before short codes, and last those that the user names series by.</summary>
    public static List<Labels> LeastUsefulFirst(List<Labels> keys, ReadOptions options) =>
        [
            .. keys.OrderBy(key =>
                    key.Texts.Exists(text =>
                        options.Wanted.Any(wanted =>
                            $".{wanted}.".Contains($".{text}.", StringComparison.OrdinalIgnoreCase)
                        )
                    )
                )
                .ThenByDescending(key => key.Texts.Sum(text => (double)text.Length) / Math.Max(1, key.Texts.Count))
                .ThenByDescending(key => key.Column),
        ];

    /// <summary>Drops the columns that tell no more series apart, such as a country's name beside its code. One always stays.</summary>
    public static List<Labels> WithoutRedundant(List<Labels> keys, ReadOptions options)
    {
        List<Labels> kept = [.. keys];
        int series = Count(kept);
        foreach (Labels key in LeastUsefulFirst(keys, options))
        {
            if (kept.Count > 1 && Count(kept.FindAll(other => other != key)) == series)
                kept.Remove(key);
        }

        return kept;

        static int Count(List<Labels> keys) => keys.Count == 0 ? 1 : Cross(keys.Skip(1), keys[0].Groups).Count;
    }
}
