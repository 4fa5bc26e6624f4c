using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Cli.Terminal;

/// <summary>Lays an exhibit out in columns of text.</summary>
internal static class TextTable
{
    private const string Gutter = "  ";
    private const int ShortestLabel = 24;
    private const int MostNoteLines = 3;
    private const int MostStars = 3;

    /// <summary>Every row and column, however wide.</summary>
    public static List<string> Whole(Exhibit exhibit) =>
        [.. TextLines.Wrap(exhibit.Title), .. Grid(Texts(exhibit), exhibit.Labels), .. Note(exhibit.Note)];

    /// <summary>As many of the first rows and columns as fit, and a line that says what is left out.</summary>
    /// <param name="exhibit">The table.</param>
    /// <param name="mostLines">With its title and its note.</param>
    /// <param name="flagged">Rows that are labelled by these names may take up to half of the room from others.</param>
    public static List<string> Fitted(Exhibit exhibit, int mostLines, HashSet<string>? flagged = null)
    {
        List<string> title = TextLines.First(TextLines.Wrap(exhibit.Title), 2);
        List<string> note = TextLines.First(Note(exhibit.Note), MostNoteLines);

        // The headings and their rule take two lines, and one is kept to say what is left out.
        int room = Math.Max(1, mostLines - title.Count - note.Count - 3);
        string[][] shown = Texts(exhibit with { Rows = Kept(exhibit, room, flagged ?? []) });
        int[] widths = Narrowed(Widths(shown), exhibit.Labels);
        List<string> omitted = Omitted(Math.Max(0, exhibit.Rows.Count - room), exhibit.Columns.Length - widths.Length);
        return [.. title, .. Grid(shown, exhibit.Labels, widths), .. omitted, .. note];
    }

    private static Entry[][] Kept(Exhibit exhibit, int room, HashSet<string> flagged)
    {
        int Flags(Entry[] row) => row.Take(exhibit.Labels).Count(cell => flagged.Contains(cell.Text));
        int most = exhibit.Rows.Select(Flags).DefaultIfEmpty().Max();
        int fewest = exhibit.Rows.Select(Flags).DefaultIfEmpty().Min();
        IEnumerable<Entry[]> marked = most == fewest ? [] : exhibit.Rows.Where(row => Flags(row) == most);
        return [.. exhibit.Rows.Intersect(marked.TakeLast(room / 2).Union(exhibit.Rows).Take(room))];
    }

    /// <summary>The headings and then the rows. All of a column leaves room for its marks, so digits line up.</summary>
    private static string[][] Texts(Exhibit exhibit)
    {
        int[] room =
        [
            .. exhibit.Columns.Select((_, k) => exhibit.Rows.Select(row => Room(row[k])).DefaultIfEmpty().Max()),
        ];
        Entry[][] rows =
        [
            [.. exhibit.Columns],
            .. exhibit.Rows,
        ];
        return [.. rows.Select(row => row.Zip(room, Text).ToArray())];

        static int Room(Entry entry) => (entry.Pvalue is null ? 0 : MostStars) + (entry.IsInSet ? 1 : 0);
        static string Text(Entry entry, int room) =>
            entry.Text + (entry.Stars + (entry.IsInSet ? "+" : "")).PadRight(room);
    }

    private static int[] Widths(string[][] rows) => [.. rows[0].Select((_, k) => rows.Max(row => row[k].Length))];

    /// <summary>Long words give way first, and then whole columns from the right. A figure is never cut.</summary>
    private static int[] Narrowed(int[] natural, int labels)
    {
        for (int columns = natural.Length; ; columns--)
        {
            int[] widths = natural[..columns];
            int excess = widths.Sum(width => Gutter.Length + width) - TextLines.Width;
            while (excess > 0 && WidestLabel(widths, labels) is { } widest)
            {
                widths[widest]--;
                excess--;
            }

            if (excess <= 0 || columns == 1)
                return widths;
        }
    }

    private static int? WidestLabel(int[] widths, int labels)
    {
        int widest = widths.Take(labels).DefaultIfEmpty().Max();
        return widest > ShortestLabel ? Array.IndexOf(widths, widest) : null;
    }

    private static IEnumerable<string> Grid(string[][] rows, int labels, int[]? widths = null)
    {
        widths ??= Widths(rows);
        string[] rule = Array.ConvertAll(widths, width => new string('-', width));
        foreach (string[] row in rows.Skip(1).Prepend(rule).Prepend(rows[0]))
        {
            IEnumerable<string> cells = widths.Select(
                (width, column) =>
                    column < labels ? TextLines.Shorten(row[column], width).PadRight(width) : row[column].PadLeft(width)
            );
            yield return (Gutter + string.Join(Gutter, cells)).TrimEnd();
        }
    }

    private static List<string> Note(string text) =>
        text.Length == 0 ? [] : TextLines.Wrap(text.Replace('†', '+'), Gutter);

    private static List<string> Omitted(int rows, int columns)
    {
        (int Count, string Noun)[] parts = [(rows, "more row"), (columns, "more column")];
        string[] counts = [.. parts.Where(part => part.Count > 0).Select(part => Figures.Count(part.Count, part.Noun))];
        return counts.Length == 0 ? [] : [$"{Gutter}... and {string.Join(" and ", counts)}, which --full prints."];
    }
}
