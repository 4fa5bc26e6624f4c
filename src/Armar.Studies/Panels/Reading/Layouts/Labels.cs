using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A column read as categories.</summary>
/// <param name="Column">The grid's column.</param>
/// <param name="Texts">Its distinct texts, in order of appearance.</param>
/// <param name="Groups">Which of them each data row has.</param>
internal sealed record Labels(int Column, List<string> Texts, Grouping Groups)
{
    /// <summary>The mean length of its distinct texts.</summary>
    private double Length => Texts.Sum(text => (double)text.Length) / Math.Max(1, Texts.Count);

    public static Labels Of(Grid grid, int[] rows, int column)
    {
        Grouping groups = grid.Group(rows, column);
        return new Labels(column, [.. groups.Firsts().Select(position => grid.Text(rows[position], column))], groups);
    }

    /// <summary>
    /// The same column, with texts that differ only in letter case, the encoding of accents, kinds of space or a final
    /// point merged under the commonest spelling.
    /// </summary>
    private Labels Folded()
    {
        int[] sizes = Groups.Sizes();
        List<string> spellings = [];
        int[] merged = new int[Texts.Count];
        foreach (
            IGrouping<string, int> alike in Enumerable
                .Range(0, Texts.Count)
                .GroupBy(id => SeriesNames.OnOneLine(Texts[id]).TrimEnd('.'), NameComparer.AnyCase)
        )
        {
            foreach (int id in alike)
                merged[id] = spellings.Count;
            spellings.Add(Texts[alike.MaxBy(id => sizes[id])]);
        }

        return spellings.Count == Texts.Count
            ? this
            : new Labels(
                Column,
                spellings,
                new Grouping(Array.ConvertAll(Groups.Ids, id => merged[id]), spellings.Count)
            );
    }

    /// <summary>
    /// The keys with their spellings merged, as "de" and "DE". They stay apart if that would join two rows that the
    /// rest of the table does not tell apart.
    /// </summary>
    public static List<Labels> FoldedUnlessDistinct(List<Labels> keys, Func<Grouping> byRest)
    {
        List<Labels> folded = keys.ConvertAll(key => key.Folded());
        if (folded.SequenceEqual(keys))
            return keys;
        Grouping rest = byRest();
        return Cross(folded, rest).Count < Cross(keys, rest).Count ? keys : folded;
    }

    /// <summary>
    /// Printed tables give an outer label only where it changes. Its blanks are filled from above if only that tells
    /// all rows apart.
    /// </summary>
    public static List<Labels> CarriedDown(List<Labels> columns)
    {
        if (columns.Count < 2 || TellApart(columns))
            return columns;
        List<Labels> carried = [.. columns.SkipLast(1).Select(labels => labels.CarriedDown()), columns[^1]];
        return TellApart(carried) ? carried : columns;

        static bool TellApart(List<Labels> keys) =>
            Cross(keys.Skip(1), keys[0].Groups).Count == keys[0].Groups.Ids.Length;
    }

    /// <summary>The name that key columns give a row's series.</summary>
    public static string Name(List<Labels> keys, int position) => SeriesNames.Join(TextsAt(keys, position));

    /// <summary>
    /// The keys, each replaced by a longer column that says the same, such as a country's name for its code.
    /// Empty if no key has one.
    /// </summary>
    public static List<Labels> InWords(List<Labels> keys, List<Labels> columns)
    {
        List<Labels> words = keys.ConvertAll(key =>
            columns
                .Where(other => other.Groups.Ids.SequenceEqual(key.Groups.Ids) && other.Length > key.Length)
                .MaxBy(other => other.Length)
            ?? key
        );
        return words.SequenceEqual(keys) ? [] : words;
    }

    public static string Describe(List<Labels> words, int position) =>
        SeriesNames.OnOneLine(string.Join(", ", TextsAt(words, position)));

    public static Grouping Cross(IEnumerable<Labels> keys, Grouping start) =>
        keys.Aggregate(start, (groups, key) => groups.Cross(key.Groups));

    /// <summary>The order in which to give columns up: long labels before short codes, and the target's last.</summary>
    public static List<Labels> LeastUsefulFirst(List<Labels> keys, ReadOptions options) =>
        [
            .. keys.OrderBy(key => key.NamesPartOf(options.Wanted))
                .ThenByDescending(key => key.Length)
                .ThenByDescending(key => key.Column),
        ];

    /// <summary>Drops the columns that tell no more series apart, such as a name beside its code. One stays.</summary>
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

    private static IEnumerable<string> TextsAt(List<Labels> columns, int position) =>
        columns.Select(labels => labels.Texts[labels.Groups.Ids[position]]).Where(text => text.Length > 0);

    private Labels CarriedDown()
    {
        int blank = Texts.IndexOf("");
        if (blank <= 0)
            return this;
        int[] ids = [.. Groups.Ids];
        for (int position = 1; position < ids.Length; position++)
        {
            // Without the blank, the texts after it move up by one.
            int id = ids[position];
            ids[position] = id == blank ? ids[position - 1] : id - (id > blank ? 1 : 0);
        }
        return new Labels(Column, Texts.FindAll(text => text.Length > 0), new Grouping(ids, Texts.Count - 1));
    }

    private bool NamesPartOf(IReadOnlyList<string> names) =>
        Texts.Exists(text => names.Any(name => NameComparer.Contains($".{name}.", $".{text}.")));
}
