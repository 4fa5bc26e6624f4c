namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Gives every series a name of its own.</summary>
internal static class SeriesNames
{
    /// <summary>A heading without the line breaks, control characters and no-break spaces that nobody could type.</summary>
    public static string OnOneLine(string name) =>
        name.AsSpan().ContainsAnyInRange('\0', '\u001F')
            ? string.Join(
                ' ',
                string.Concat(name.Select(c => char.IsControl(c) ? ' ' : c))
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            )
            : name.Replace('\u00A0', ' ');

    /// <summary>Numbers the series that share a name, as NAME#1 and NAME#2. Asking for the bare name is refused.</summary>
    public static List<Observed> MakeDistinct(
        SourceTable table,
        List<Observed> series,
        ReadOptions options,
        ReadingNotes readingNotes
    )
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        return series.FindAll(one => !taken.Add(one.Name)).Count == 0
            ? series
            : Renumber(table, series, taken, options, readingNotes);
    }

    private static List<Observed> Renumber(
        SourceTable table,
        List<Observed> series,
        HashSet<string> taken,
        ReadOptions options,
        ReadingNotes readingNotes
    )
    {
        Observed?[] renamed = [.. series];
        List<string> numbered = [],
            copies = [];
        foreach (
            int[] namesakes in Enumerable
                .Range(0, series.Count)
                .GroupBy(at => series[at].Name)
                .Select(group => group.ToArray())
                .Where(group => group.Length > 1)
        )
        {
            Observed first = series[namesakes[0]];
            if (
                namesakes.All(at =>
                    series[at].Positions == first.Positions
                    && series[at].Code == first.Code
                    && series[at].Values.SequenceEqual(first.Values)
                )
            )
            {
                copies.Add(ReadingNotes.Quote(first.Name));
                Array.ForEach(namesakes[1..], at => renamed[at] = null);
                continue;
            }

            int number = 0;
            foreach (int at in namesakes)
            {
                while (!taken.Add($"{first.Name}#{++number}"))
                    continue;
                renamed[at] = series[at] with { Name = $"{first.Name}#{number}" };
                numbered.Add(ReadingNotes.Quote(renamed[at]!.Name));
            }
        }

        foreach (string wanted in options.Wanted.Select(name => name.Trim()))
        {
            List<int> meant =
            [
                .. Enumerable
                    .Range(0, series.Count)
                    .Where(at =>
                        renamed[at] is not null && series[at].Name.Equals(wanted, StringComparison.OrdinalIgnoreCase)
                    ),
            ];
            if (meant.Count > 1 && !meant.Exists(at => renamed[at]!.Name == wanted))
            {
                IEnumerable<string> choices = meant.Select(at =>
                    ReadingNotes.Quote(renamed[at]!.Name)
                    + (table.Grid.IsTransposed ? "" : $" (column {series[at].Column + 1})")
                );
                throw new InputException(
                    $"{table.Grid.Source}: {meant.Count} series are named '{wanted}'. "
                        + $"Ask for {string.Join(" or ", choices)} instead, or leave the others out with --skip-columns and their numbers."
                );
            }
        }

        if (numbered.Count > 0)
        {
            readingNotes.Notes.Add(
                $"Series that share a name were numbered in the file's order: {ReadingNotes.List(numbered)}."
            );
        }
        if (copies.Count > 0)
        {
            readingNotes.Notes.Add(
                $"Read only once, since the file repeats them with the same values: {ReadingNotes.List(copies)}."
            );
        }
        return [.. renamed.OfType<Observed>()];
    }
}
