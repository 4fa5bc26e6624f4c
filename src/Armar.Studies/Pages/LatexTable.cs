using static Armar.Studies.Pages.PlainText;

namespace Armar.Studies.Pages;

/// <summary>Writes a table for \input into a document that loads booktabs.</summary>
internal static class LatexTable
{
    /// <summary>A float cannot break across pages, so a longer table is set with longtable.</summary>
    private const int MostRowsInFloat = 40;

    public static void Write(TextWriter writer, PageTable table, string slug)
    {
        string columns = new string('l', table.Labels) + new string('r', table.Columns.Length - table.Labels);
        string caption = $"\\caption{{{Latex(table.Title)}}}\\label{{tab:{slug}}}";
        bool isLong = table.Rows.Count > MostRowsInFloat;
        writer.Write(isLong
            ? $"% Needs \\usepackage{{booktabs,longtable}}\n\\begingroup\\small\n\\begin{{longtable}}{{{columns}}}\n{caption} \\\\\n\\toprule\n{Headings(table)}\\endfirsthead\n\\toprule\n{Headings(table)}\\endhead\n"
            : $"% Needs \\usepackage{{booktabs}}\n\\begin{{table}}[htbp]\n\\centering\\small\n{caption}\n\\begin{{tabular}}{{{columns}}}\n\\toprule\n{Headings(table)}");

        string[] widest = [.. table.Columns.Select((_, column) => table.Rows.Select(row => row[column].Marks).Append("").MaxBy(marks => marks.Length)!)];
        foreach (Entry[] row in table.Rows)
            writer.Write($"{string.Join(" & ", row.Select((entry, column) => Cell(entry, column >= table.Labels, widest[column])))} \\\\\n");
        writer.Write(isLong ? "\\bottomrule\n\\end{longtable}\n" : "\\bottomrule\n\\end{tabular}\n");
        if (table.Note.Length > 0)
            writer.Write($"\\par\\smallskip\\noindent\\parbox{{\\linewidth}}{{\\footnotesize {Latex(table.Note)}}}\n");
        writer.Write(isLong ? "\\endgroup\n" : "\\end{table}\n");
    }

    private static string Headings(PageTable table)
    {
        (string spans, string rules, int next) = (new string('&', Math.Max(0, table.Labels - 1)), "", table.Labels + 1);
        foreach ((string heading, int columns) in table.Spans)
        {
            spans += $"{(next > 1 ? " & " : "")}\\multicolumn{{{columns}}}{{c}}{{{Latex(heading)}}}";
            rules += $"\\cmidrule(lr){{{next}-{next + columns - 1}}}";
            next += columns;
        }

        return $"{(table.Spans.Count > 0 ? $"{spans} \\\\\n{rules}\n" : "")}{string.Join(" & ", table.Columns.Select(Latex))} \\\\\n\\midrule\n";
    }

    /// <summary>Every cell leaves room for its column's longest marks, so that the digits line up.</summary>
    private static string Cell(Entry entry, bool isFigure, string widest)
    {
        string text = isFigure && entry.Text is ['-', _, ..] ? $"$-${Latex(entry.Text[1..])}" : Latex(entry.Text);
        return (entry.IsBest ? $"\\textbf{{{text}}}" : text)
            + (entry.Marks.Length > 0 ? $"\\rlap{{{Raised(entry.Marks)}}}" : "")
            + (widest.Length > 0 ? $"\\phantom{{{Raised(widest)}}}" : "")
            + (entry.Aside.Length > 0 ? $" {{\\footnotesize {Latex(entry.Aside)}}}" : "");

        static string Raised(string marks) => $"$^{{{marks.Replace("•", "\\bullet", StringComparison.Ordinal).Replace("†", "\\dagger", StringComparison.Ordinal)}}}$";
    }
}
