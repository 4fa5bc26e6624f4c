using System.Text.RegularExpressions;
using Armar.Numerics.Processes;
using Armar.Studies.Core;
using static Armar.Studies.Documents.PlainText;

namespace Armar.Studies.Documents.Reports;

/// <summary>
/// Writes a report as one file, whose security policy blocks all network requests. It allows one script, which only a
/// report with a long table has, and without which everything can still be read.
/// </summary>
internal sealed partial class HtmlPage(TextWriter writer, Report report)
{
    private readonly string? _script = report.HasLongList ? Embedded.Text("page.js").ReplaceLineEndings("\n") : null;

    private string Policy =>
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
        + (_script is null ? "" : $"; script-src 'sha256-{Convert.ToBase64String(Sha256.Of(_script))}'");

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
        if (report.Subtitle.Length > 0)
            Line($"<p class=\"subtitle\">{Html(report.Subtitle)}</p>");
        foreach (string alert in report.Alerts)
            Line($"<p class=\"alert\" role=\"alert\">{Html(alert)}</p>");
        WriteAnswer();
        WriteCautions();

        IEnumerable<string> links = report.Sections.Select(
            (section, k) => $"<a href=\"#part-{k + 1}\">{Html(section.Title)}</a>"
        );
        Line($"<nav>{string.Join(' ', links)}</nav>");
        foreach ((int k, Section section) in report.Sections.Index())
            Write(section, level: 2, $" id=\"part-{k + 1}\"");
        Line(_script is null ? "</main>" : $"</main>\n<script>{_script}</script>");
        Line("</body>\n</html>");
    }

    /// <summary>Two of these fit side by side on a wide screen.</summary>
    private static bool IsSmall(Block block) =>
        block switch
        {
            Exhibit { Columns.Length: <= 4, Rows.Count: <= 25 } table => table.Widest().Sum(column => column.Text)
                <= 50,
            _ => block is Chart,
        };

    /// <summary>Text as HTML, with its short phrases kept on one line.</summary>
    public static string Prose(string text) => Unbreakable().Replace(Html(text), "<span class=\"whole\">$0</span>");

    /// <summary>A flag, a date or a phrase such as "p = 0.04", each short enough for a phone's line.</summary>
    [GeneratedRegex(@"(?<!\S)--[a-z-]{1,24}|\b\d{4}-(\d\d-\d\d|\d\d|[QH]\d)\b|\b[hp] (=|&lt;) \d{1,6}(\.\d{1,6})?")]
    private static partial Regex Unbreakable();

    private void Line(string html)
    {
        writer.Write(html);
        writer.Write('\n');
    }

    /// <summary>The chart follows the first paragraph, so that a phone's first screen has both.</summary>
    private void WriteAnswer()
    {
        Line(report.Lead is null ? "<div class=\"answer\">" : "<div class=\"answer charted\">");
        foreach (string paragraph in report.Answer.Take(1))
            Line($"<p class=\"first\">{Prose(paragraph)}</p>");
        if (report.Lead is { } chart)
            WriteFigure(chart);
        Line("<div>");
        foreach (string paragraph in report.Answer.Skip(1))
            Line($"<p>{Prose(paragraph)}</p>");
        Line("</div>\n</div>");
    }

    private void WriteCautions()
    {
        if (report.Cautions.Count == 0)
            return;
        Line("<aside>\n<h2>What to distrust</h2>\n<ul>");
        foreach (string caution in report.Cautions)
            Line($"<li>{string.Join('\n', caution.Split('\n').Select(Prose))}</li>");
        Line("</ul>\n</aside>");
    }

    private void Write(Section section, int level, string id = "")
    {
        string heading = $"<h{level}>{Html(section.Title)}</h{level}>";
        Line(section.IsFolded ? $"<details{id}>\n<summary>{heading}</summary>" : $"<section{id}>\n{heading}");
        bool isAbreast = false;
        foreach (Block block in section.Blocks.Where(block => !ReferenceEquals(block, report.Lead)))
        {
            if (IsSmall(block) != isAbreast)
                Line(isAbreast ? "</div>" : "<div class=\"abreast\">");
            isAbreast = IsSmall(block);
            Write(block, level);
        }

        if (isAbreast)
            Line("</div>");
        Line(section.IsFolded ? "</details>" : "</section>");
    }

    private void Write(Block block, int level)
    {
        switch (block)
        {
            case Section { Blocks.Count: > 0 } inner:
                Write(inner, level + 1);
                break;
            case Paragraph paragraph:
                Line($"<p>{Prose(paragraph.Text)}</p>");
                break;
            case Listing listing:
                Line($"<pre>{string.Join('\n', listing.Text.Split('\n').Select(Html))}</pre>");
                break;
            case FactList list:
                Line("<dl>");
                foreach ((string label, string value) in list.Facts)
                    Line($"<dt>{Html(label)}</dt><dd>{Html(value)}</dd>");
                Line("</dl>");
                break;
            case Display display:
                WriteFigure(display);
                break;
        }
    }

    private void WriteFigure(Display display)
    {
        Line($"<figure>\n<figcaption>{Html(display.Title)}</figcaption>");
        if (display is Exhibit table)
            HtmlTable.Write(writer, table);
        else
            writer.Write(report.Svg((Chart)display));
        string files = report.Stem(display) + (display is Chart ? ".svg" : ".tex, .md");
        Line($"<p class=\"note\">{Html(display.Note)} <span class=\"file\">{files}</span></p>\n</figure>");
    }
}
