using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Tables;

/// <summary>Picks one of a file's tables: the one that is named, the one with the target, or a sheet's first.</summary>
internal sealed class TableChoice(string source, List<FoundTable> tables, ReadOptions options)
{
    /// <summary>Whether nothing chooses between tables on different sheets.</summary>
    public bool IsOpen => Likely.Exists(table => table.Sheet != Likely[0].Sheet);

    private List<FoundTable> Likely => field ??= options.Table is { } named ? [Named(named.Trim())] : Narrow();

    public FoundTable Choose(ReadingNotes readingNotes)
    {
        if (IsOpen)
        {
            List<string> sheets = [.. Likely.Select(table => ReadingNotes.Quote(table.Grid.Sheet)).Distinct()];
            throw new InputException(
                $"{source}: the data could be on several sheets: {ReadingNotes.List(sheets)}. Name one with --sheet."
            );
        }

        FoundTable chosen = Likely[0];
        if (chosen.Grid.Sheet is { } sheet)
            readingNotes.Describe("sheet", sheet);
        if (!chosen.IsWholeSheet)
            readingNotes.Describe("table", $"{Number(chosen)} of {tables.Count}, {chosen.Place}");
        if (tables.Count > 1 && options.Table is null)
            readingNotes.Notes.Add(NoteOnOthers(chosen));
        return chosen;
    }

    /// <summary>
    /// One table of each sheet that may be joined: the likely ones, and then the rest.
    /// None if the options name a table.
    /// </summary>
    public (List<FoundTable> Needed, List<FoundTable> Others) Sheets()
    {
        if (options.Table is not null || tables.TrueForAll(table => table.Sheet == tables[0].Sheet))
            return ([], []);
        List<FoundTable> needed = [.. Likely.DistinctBy(table => table.Sheet)];
        IEnumerable<FoundTable> others = tables
            .Where(table => !needed.Exists(one => one.Sheet == table.Sheet))
            .Where(table => !options.Wanted.Any(name => Lists(table, name.Trim())))
            .OrderByDescending(WantedLetters);
        return (needed, [.. others.DistinctBy(table => table.Sheet)]);
    }

    public void NoteJoined(List<FoundTable> joined, ReadingNotes readingNotes)
    {
        string sheets = ReadingNotes.List(joined.ConvertAll(table => ReadingNotes.Quote(table.Grid.Sheet)));
        string others = ReadingNotes.List([.. tables.Except(joined).Select(Entry)]);
        string without = others.Length > 0 ? $", without table {others}" : "";
        readingNotes.Describe("sheets", sheets);
        readingNotes.Notes.Add($"Sheets {sheets} were joined{without}. To read one alone, give --sheet.");
    }

    /// <summary>
    /// Whether a table has just one dated row for a name. It then lists the series and when each begins, and does not
    /// hold them.
    /// </summary>
    private static bool Lists(FoundTable table, string name)
    {
        var plain = new ReadOptions();
        return table.Grid.RowsThatMention(name).Take(2).ToArray() is [> 0 and int row]
            && LayoutChoice.Likeliest(new DateSearch(table.Grid, plain), plain) is DatesDown layout
            && layout.IsBody(row);
    }

    private string NoteOnOthers(FoundTable chosen)
    {
        List<FoundTable> others = tables.FindAll(table => table != chosen);
        if (tables.TrueForAll(table => table.IsWholeSheet))
        {
            string sheets = ReadingNotes.List(others.ConvertAll(table => ReadingNotes.Quote(table.Grid.Sheet)));
            return $"Only sheet {ReadingNotes.Quote(chosen.Grid.Sheet)} was read, not {sheets}.";
        }

        return $"The file holds {tables.Count} tables. Only table {Entry(chosen)} was read, "
            + $"not {ReadingNotes.List(others.ConvertAll(Entry))}. Choose another as in --table {Number(others[0])}.";
    }

    private int Number(FoundTable table) => tables.IndexOf(table) + 1;

    private string Entry(FoundTable table) =>
        table.Name.Length > 0 ? $"{Number(table)} ({table.Name})" : $"{Number(table)}";

    private FoundTable Named(string name)
    {
        if (int.TryParse(name, out int number) && number >= 1 && number <= tables.Count)
            return tables[number - 1];
        List<FoundTable> matches = tables
            .FindAll(table => Names(table).Any(title => NameComparer.Contains(title, name)))
            .NarrowedTo(table => Names(table).Contains(name, NameComparer.AnyCase));
        if (matches is [var only])
            return only;
        string fault = matches.Count == 0 ? "has no table" : "has several tables that match";
        string choices = ReadingNotes.List((matches.Count == 0 ? tables : matches).ConvertAll(Entry));
        throw new InputException($"--table: {source} {fault} '{name}'. Give the number of one: {choices}.");

        static string[] Names(FoundTable table) => [table.Title, table.Grid.Sheet ?? ""];
    }

    private List<FoundTable> Narrow()
    {
        if (tables.Count == 1)
            return tables;
        string?[] named = [.. options.DateColumn?.Split(',') ?? [], options.ValueColumn, .. options.KeyColumns];
        string[] columns = [.. named.OfType<string>().Where(name => !ReadOptions.IsNone(name))];
        List<FoundTable> fitting = tables.NarrowedTo(table => columns.All(table.Has));
        List<int> scores = fitting.ConvertAll(WantedLetters);
        int best = scores.Max();
        return [.. fitting.Where((_, at) => scores[at] == best)];
    }

    /// <summary>
    /// How much of the wanted names a table has. By length, "Oil, Brent" counts for more than its parts.
    /// </summary>
    private int WantedLetters(FoundTable table) =>
        options
            .Wanted.Select(name => name.Trim())
            .Where(name =>
                (table.Grid.Mentions(name) && !Lists(table, name))
                || (
                    name.AsSpan().ContainsAny('#', '.')
                    && name.Split('#')[0].Split('.').All(part => part.Length > 0 && table.Grid.Mentions(part))
                )
            )
            .Sum(name => name.Length);
}
