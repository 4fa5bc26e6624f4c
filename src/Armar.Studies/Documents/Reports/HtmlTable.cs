using static Armar.Studies.Documents.PlainText;

namespace Armar.Studies.Documents.Reports;

/// <summary>Writes a table that scrolls sideways where the screen is too narrow for it.</summary>
internal static class HtmlTable
{
    public static void Write(TextWriter writer, Exhibit table)
    {
        ColumnRoom[] room = table.Widest();
        writer.Write("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead>\n");
        WriteSpans(writer, table);
        writer.Write("<tr>");
        foreach ((int column, string heading) in table.Columns.Index())
        {
            string kind = column < table.Labels ? " class=\"word\"" : "";
            writer.Write($"<th scope=\"col\"{kind}>{Html(heading)}{Marks("", room[column])}</th>");
        }

        writer.Write("</tr>\n</thead>\n<tbody>\n");
        foreach ((int k, Entry[] row) in table.Rows.Index())
        {
            writer.Write(RowTag(table, k));
            for (int column = 0; column < room.Length; column++)
                writer.Write(Cell(row[column], column < table.Labels, room[column]));
            writer.Write("</tr>\n");
        }

        writer.Write("</tbody>\n</table></div>\n");
    }

    private static void WriteSpans(TextWriter writer, Exhibit table)
    {
        if (table.Spans.Count == 0)
            return;
        writer.Write(table.Labels > 0 ? $"<tr><td colspan=\"{table.Labels}\"></td>" : "<tr>");
        foreach ((string heading, int columns) in table.Spans)
            writer.Write($"<th class=\"span\" colspan=\"{columns}\"><div>{Html(heading)}</div></th>");
        writer.Write("</tr>\n");
    }

    private static string RowTag(Exhibit table, int row)
    {
        if (table.StartsFooter(row))
            return "<tr class=\"footer\">";
        return table.StartsGroup(row) ? "<tr class=\"group\">" : "<tr>";
    }

    private static string Cell(Entry entry, bool isWord, ColumnRoom room)
    {
        string tag = (isWord, entry.IsInSet) switch
        {
            (true, _) => "<td class=\"word\">",
            (_, true) => "<td class=\"set\">",
            _ => "<td>",
        };
        string text = entry.IsBest ? $"<b>{Html(entry.Text)}</b>" : Html(entry.Text);
        return $"{tag}{text}{Marks(entry.Marks, room)}{Aside(entry.Aside, room)}</td>";
    }

    private static string Marks(string marks, ColumnRoom room) =>
        room.Marks.Length == 0 ? "" : $"<sup class=\"m{room.Marks.Length}\">{marks}</sup>";

    private static string Aside(string aside, ColumnRoom room)
    {
        int letters = (room.Aside.Length * 85 / 100) + 1;
        return room.Aside.Length == 0 ? "" : $" <small style=\"min-width:{letters}ch\">{Html(aside)}</small>";
    }
}
