using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Extraction;

/// <summary>Numbers the series that share a name, as NAME#1 and NAME#2. Asking for the bare name is refused.</summary>
internal static class Namesakes
{
    public static List<Observed> MakeDistinct(
        SourceTable table,
        List<Observed> series,
        ReadOptions options,
        ReadingNotes readingNotes
    )
    {
        var taken = new HashSet<string>(series.Select(one => one.Name), StringComparer.OrdinalIgnoreCase);
        if (taken.Count == series.Count)
            return series;

        // A copy of another series becomes null.
        Observed?[] renamed = [.. series];
        List<string> numbered = [];
        List<string> copies = [];
        foreach (IGrouping<string, int> namesakes in Enumerable.Range(0, series.Count).GroupBy(at => series[at].Name))
        {
            if (namesakes.Count() == 1)
                continue;
            Observed first = series[namesakes.First()];
            if (namesakes.All(at => AreSame(series[at], first)))
            {
                copies.Add(ReadingNotes.Quote(first.Name));
                foreach (int at in namesakes.Skip(1))
                    renamed[at] = null;
                continue;
            }

            int number = 0;
            foreach (int at in namesakes)
            {
                string name;
                do name = $"{first.Name}#{++number}";
                while (!taken.Add(name));
                renamed[at] = series[at] with { Name = name };
                numbered.Add(ReadingNotes.Quote(name));
            }
        }

        foreach (string wanted in options.Wanted)
            RefuseIfShared(wanted.Trim(), table, series, renamed);
        readingNotes.NoteAny("Series that share a name were numbered in the file's order", numbered);
        readingNotes.NoteAny("Read only once, since the file repeats them with the same values", copies);
        return [.. renamed.OfType<Observed>()];
    }

    private static bool AreSame(Observed one, Observed other) =>
        one.Positions == other.Positions && one.Code == other.Code && one.Values.SequenceEqual(other.Values);

    private static void RefuseIfShared(string wanted, SourceTable table, List<Observed> series, Observed?[] renamed)
    {
        List<Observed> meant =
        [
            .. renamed.Where((_, at) => NameComparer.AnyCase.Equals(series[at].Name, wanted)).OfType<Observed>(),
        ];
        if (meant.Count < 2 || meant.Exists(one => one.Name == wanted))
            return;

        // Skipping a column would not remove a series that is a row, or a key of a long table.
        bool areColumns = !table.Grid.IsTransposed && meant.DistinctBy(one => one.Column).Count() == meant.Count;
        IEnumerable<string> choices = meant.Select(one =>
            ReadingNotes.Quote(one.Name) + (areColumns ? $" (column {table.Grid.ColumnNumber(one.Column)})" : "")
        );
        string alternative = areColumns ? ", or leave the others out with --skip-columns and their numbers" : "";
        throw new InputException(
            $"{table.Grid.Source}: {meant.Count} series are named '{wanted}'. "
                + $"Ask for {string.Join(" or ", choices)} instead{alternative}."
        );
    }
}
