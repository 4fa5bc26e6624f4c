using static Armar.Studies.Documents.PlainText;

namespace Armar.Studies.Documents.Reports;

/// <summary>Writes a pipe table, as GitHub and Pandoc read it.</summary>
internal static class MarkdownTable
{
    public static void Write(TextWriter writer, Exhibit table)
    {
        // Markdown has one row of headings, so each takes in the one that spans it.
        string[] above =
        [
            .. Enumerable.Repeat("", table.Labels),
            .. table.Spans.SelectMany(span => Enumerable.Repeat($"{span.Heading}: ", span.Columns)),
        ];
        writer.Write($"**{Markdown(table.Title.Trim())}**\n\n");
        Row(table.Columns.Select((heading, column) => Markdown(above.ElementAtOrDefault(column) + heading)));
        Row(table.Columns.Select((_, column) => column < table.Labels ? ":--" : "--:"));
        foreach (Entry[] row in table.Rows)
            Row(row.Select(Cell));
        if (table.Note.Length > 0)
            writer.Write($"\n{Markdown(table.Note)}\n");

        void Row(IEnumerable<string> cells) => writer.Write($"| {string.Join(" | ", cells)} |\n");
    }

    private static string Cell(Entry entry)
    {
        string text = entry.IsBest ? $"**{Markdown(entry.Text)}**" : Markdown(entry.Text);
        return $"{text}{Markdown($"{entry.Marks} {entry.Aside}")}".TrimEnd();
    }
}
