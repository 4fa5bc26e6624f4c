using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Cli.Terminal;

/// <summary>Lays an exhibit out in columns of text.</summary>
internal static class TextTable
{
    private const string Gutter = "  ";
    private const int ShortestLabel = 24;
    private const int MostNoteLines = 3;

    /// <summary>Every row and column, however wide.</summary>
    public static List<string> Whole(Exhibit exhibit) =>
        [.. TextLines.Wrap(exhibit.Title), .. Grid(exhibit, Widths(exhibit)), .. Note(exhibit.Note)];

    /// <summary>As many of the first rows and columns as fit, and a line that says what is left out.</summary>
    public static List<string> Fitted(Exhibit exhibit, int mostLines)
    {
        List<string> title = TextLines.First(TextLines.Wrap(exhibit.Title), 2);
        List<string> note = TextLines.First(Note(exhibit.Note), MostNoteLines);

        // The headings and their rule take two lines, and one is kept to say what is left out.
        int room = Math.Max(1, mostLines - title.Count - note.Count - 3);
        Exhibit shown = exhibit with { Rows = [.. exhibit.Rows.Take(room)] };
        int[] widths = Narrowed(Widths(shown), exhibit.Labels);
        List<string> omitted = Omitted(exhibit.Rows.Count - shown.Rows.Count, exhibit.Columns.Length - widths.Length);
        return [.. title, .. Grid(shown, widths), .. omitted, .. note];
    }

    private static int[] Widths(Exhibit exhibit) =>
        [
            .. exhibit.Columns.Select(
                (heading, column) => exhibit.Rows.Select(row => row[column].Length).Append(heading.Length).Max()
            ),
        ];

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

    private static IEnumerable<string> Grid(Exhibit exhibit, int[] widths)
    {
        string[] rule = Array.ConvertAll(widths, width => new string('-', width));
        foreach (string[] row in exhibit.Rows.Prepend(rule).Prepend(exhibit.Columns))
        {
            IEnumerable<string> cells = widths.Select(
                (width, column) =>
                    column < exhibit.Labels
                        ? TextLines.Shorten(row[column], width).PadRight(width)
                        : row[column].PadLeft(width)
            );
            yield return (Gutter + string.Join(Gutter, cells)).TrimEnd();
        }
    }

    private static List<string> Note(string text) => text.Length == 0 ? [] : TextLines.Wrap(text, Gutter);

    private static List<string> Omitted(int rows, int columns)
    {
        (int Count, string Noun)[] parts = [(rows, "more row"), (columns, "more column")];
        string[] counts = [.. parts.Where(part => part.Count > 0).Select(part => Figures.Count(part.Count, part.Noun))];
        return counts.Length == 0 ? [] : [$"{Gutter}... and {string.Join(" and ", counts)}, which --full prints."];
    }
}
