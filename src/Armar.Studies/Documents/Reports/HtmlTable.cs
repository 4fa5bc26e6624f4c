using static Armar.Studies.Documents.PlainText;

namespace Armar.Studies.Documents.Reports;

/// <summary>
/// Writes a table that scrolls where the screen is too small for it. page.js searches and sorts a long one.
/// </summary>
internal static class HtmlTable
{
    /// <summary>On a phone a longer label is wrapped, as it would leave no room for the figures.</summary>
    private const int MostOnOneLine = 24;

    public static void Write(TextWriter writer, Exhibit table)
    {
        ColumnRoom[] room = table.Widest();
        if (table.IsLongList)
        {
            string prompt = $"Find a {table.Columns[0]}";
            writer.Write(
                $"<p class=\"find\"><input type=\"search\" placeholder=\"{prompt}\" aria-label=\"{prompt}\"> "
                    + "<output></output> <span>Click a heading to sort by it.</span></p>\n"
            );
        }
        writer.Write($"<div class=\"scroll{(table.IsLongList ? " long" : "")}\" tabindex=\"0\"><table>\n<thead>\n");
        WriteSpans(writer, table);
        writer.Write("<tr>");
        foreach ((int column, string heading) in table.Columns.Index())
        {
            string kind = column < table.Labels ? " class=\"word\"" : "";
            string text = HtmlPage.Prose(heading);
            if (table.IsLongList)
                text = $"<button type=\"button\">{text}</button>";
            writer.Write($"<th scope=\"col\"{kind}>{text}{Marks("", room[column])}</th>");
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
        WriteMeanings(writer, table);
    }

    private static void WriteMeanings(TextWriter writer, Exhibit table)
    {
        string[] items =
        [
            .. from heading in table.Columns.Distinct()
            join one in table.Meanings on heading equals one.Heading
            select $"<dt>{Html(heading)}</dt><dd>{Html(one.Meaning)}</dd>",
        ];
        if (items.Length > 0)
            writer.Write($"<dl class=\"note\">\n{string.Join('\n', items)}\n</dl>\n");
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
            (true, _) when entry.Text.Length > MostOnOneLine => "<td class=\"word wraps\">",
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
