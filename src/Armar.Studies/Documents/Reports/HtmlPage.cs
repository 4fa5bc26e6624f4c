using Armar.Studies.Core;
using static Armar.Studies.Documents.PlainText;

namespace Armar.Studies.Documents.Reports;

/// <summary>Writes a report as one file with no script, which forbids itself every request.</summary>
internal sealed class HtmlPage(TextWriter writer, Report report)
{
    private const string Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

    public void Write()
    {
        writer.Write(
            $"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="{Policy}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html(report.Title)}</title>
            <link rel="icon" href="data:,">
            <style>
            {Embedded.Text("page.css")}</style>
            </head>
            <body>
            <main>
            <h1>{Html(report.Title)}</h1>

            """
        );
        foreach (string alert in report.Alerts)
            writer.Write($"<p class=\"alert\" role=\"alert\">{Html(alert)}</p>\n");
        writer.Write("<div class=\"answer\">\n");
        foreach (string paragraph in report.Answer)
            writer.Write($"<p>{Html(paragraph)}</p>\n");
        writer.Write("</div>\n");
        if (report.Cautions.Count > 0)
        {
            writer.Write(
                $"<aside>\n<h2>What to distrust</h2>\n<ul>\n{string.Concat(report.Cautions.Select(caution => $"<li>{Html(caution)}</li>\n"))}</ul>\n</aside>\n"
            );
        }

        writer.Write(
            $"<nav>{string.Join(' ', report.Sections.Select((section, k) => $"<a href=\"#part-{k + 1}\">{Html(section.Title)}</a>"))}</nav>\n"
        );
        for (int k = 0; k < report.Sections.Count; k++)
            Write(report.Sections[k], level: 2, $" id=\"part-{k + 1}\"");
        writer.Write("</main>\n</body>\n</html>\n");
    }

    /// <summary>Two of these fit side by side on a wide screen.</summary>
    private static bool IsSmall(Block block) =>
        block is Chart
        || (
            block is PageTable { Columns.Length: <= 4, Rows.Count: <= 25 } table
            && table.Widest().Sum(column => column.Text) <= 50
        );

    private void Write(Section section, int level, string id = "")
    {
        string heading = $"<h{level}>{Html(section.Title)}</h{level}>";
        writer.Write(
            section.IsFolded ? $"<details{id}>\n<summary>{heading}</summary>\n" : $"<section{id}>\n{heading}\n"
        );
        IReadOnlyList<Block> blocks = section.Blocks;
        for (int k = 0; k < blocks.Count; k++)
        {
            bool isSmall = IsSmall(blocks[k]);
            writer.Write(isSmall && (k == 0 || !IsSmall(blocks[k - 1])) ? "<div class=\"abreast\">\n" : "");
            Write(blocks[k], level);
            writer.Write(isSmall && (k + 1 == blocks.Count || !IsSmall(blocks[k + 1])) ? "</div>\n" : "");
        }

        writer.Write(section.IsFolded ? "</details>\n" : "</section>\n");
    }

    private void Write(Block block, int level)
    {
        switch (block)
        {
            case Section { Blocks.Count: > 0 } inner:
                Write(inner, level + 1);
                break;
            case Paragraph paragraph:
                writer.Write($"<p>{Html(paragraph.Text)}</p>\n");
                break;
            case Listing listing:
                writer.Write($"<pre>{string.Join('\n', listing.Text.Split('\n').Select(Html))}</pre>\n");
                break;
            case FactList list:
                writer.Write(
                    $"<dl>\n{string.Concat(list.Facts.Select(fact => $"<dt>{Html(fact.Label)}</dt><dd>{Html(fact.Value)}</dd>\n"))}</dl>\n"
                );
                break;
            case Display display:
                writer.Write($"<figure>\n<figcaption>{Html(display.Title)}</figcaption>\n");
                if (display is PageTable table)
                    Write(table);
                else
                    writer.Write(report.Svg((Chart)display));
                writer.Write(
                    $"<p class=\"note\">{Html(display.Note)} <span class=\"file\">{report.Stem(display)}{(display is Chart ? ".svg" : ".tex, .md")}</span></p>\n</figure>\n"
                );
                break;
        }
    }

    private void Write(PageTable table)
    {
        writer.Write("<div class=\"scroll\" tabindex=\"0\"><table>\n<thead>\n");
        if (table.Spans.Count > 0)
        {
            writer.Write($"<tr>{(table.Labels > 0 ? $"<td colspan=\"{table.Labels}\"></td>" : "")}");
            writer.Write(
                $"{string.Concat(table.Spans.Select(span => $"<th class=\"span\" colspan=\"{span.Columns}\"><div>{Html(span.Heading)}</div></th>"))}</tr>\n"
            );
        }

        (int Text, string Marks, string Aside)[] room = table.Widest();
        writer.Write("<tr>");
        for (int column = 0; column < room.Length; column++)
        {
            writer.Write(
                $"<th scope=\"col\"{(column < table.Labels ? " class=\"word\"" : "")}>{Html(table.Columns[column])}{Marks("", room[column].Marks)}</th>"
            );
        }
        writer.Write("</tr>\n</thead>\n<tbody>\n");
        for (int k = 0; k < table.Rows.Count; k++)
        {
            writer.Write(
                k == table.Rows.Count - table.Footers ? "<tr class=\"footer\">"
                : table.StartsGroup(k) ? "<tr class=\"group\">"
                : "<tr>"
            );
            for (int column = 0; column < room.Length; column++)
                Write(table.Rows[k][column], column < table.Labels, room[column].Marks, room[column].Aside);
            writer.Write("</tr>\n");
        }

        writer.Write("</tbody>\n</table></div>\n");
    }

    private static string Marks(string marks, string longest) =>
        longest.Length == 0 ? "" : $"<sup class=\"m{longest.Length}\">{marks}</sup>";

    private void Write(Entry entry, bool isWord, string longestMarks, string longestAside)
    {
        writer.Write(
            isWord ? "<td class=\"word\">"
            : entry.IsInSet ? "<td class=\"set\">"
            : "<td>"
        );
        writer.Write(entry.IsBest ? $"<b>{Html(entry.Text)}</b>" : Html(entry.Text));
        writer.Write(Marks(entry.Marks, longestMarks));
        writer.Write(
            longestAside.Length > 0
                ? $" <small style=\"min-width:{(longestAside.Length * 85 / 100) + 1}ch\">{Html(entry.Aside)}</small></td>"
                : "</td>"
        );
    }
}
