using static Armar.Studies.Documents.PlainText;

namespace Armar.Studies.Documents.Reports;

/// <summary>Writes a table for \input into a document that loads booktabs.</summary>
internal static class LatexTable
{
    /// <summary>A float cannot break across pages, so a longer table is set with longtable.</summary>
    private const int MostRowsInFloat = 40;

    /// <summary>About what fits on a line of an article in the small font.</summary>
    private const int MostLettersAcross = 72;

    public static void Write(TextWriter writer, PageTable table, string slug)
    {
        string columns = new string('l', table.Labels) + new string('r', table.Columns.Length - table.Labels);
        string caption = $"\\caption{{{Latex(table.Title)}}}\\label{{tab:{slug}}}",
            headings = Headings(table);
        (int Text, string Marks, string Aside)[] widest = table.Widest();
        int letters = table
            .Columns.Select(
                (heading, k) =>
                    3 + Math.Max(heading.Length, widest[k].Text + widest[k].Marks.Length + widest[k].Aside.Length)
            )
            .Sum();
        bool isLong = table.Rows.Count > MostRowsInFloat,
            isWide = letters > MostLettersAcross;
        string shrink = isWide ? "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}" : "";
        writer.Write(
            isLong
                ? $"% Needs \\usepackage{{booktabs,longtable}}\n\\begingroup{(isWide ? "\\tiny\\setlength{\\tabcolsep}{2pt}" : "\\small")}\n"
                    + $"\\begin{{longtable}}{{{columns}}}\n{caption} \\\\\n{headings}\\endfirsthead\n{headings}\\endhead\n"
                : $"% Needs \\usepackage{{booktabs{(isWide ? ",graphicx" : "")}}}\n\\begin{{table}}[htbp]\n\\centering\\small\n{caption}\\smallskip\n{shrink}{{\\begin{{tabular}}{{{columns}}}\n{headings}"
        );
        for (int k = 0; k < table.Rows.Count; k++)
        {
            writer.Write(
                k == table.Rows.Count - table.Footers ? "\\midrule\n"
                : table.StartsGroup(k) ? "\\addlinespace\n"
                : ""
            );
            writer.Write(
                $"{string.Join(" & ", table.Rows[k].Select((entry, column) => Cell(entry, column >= table.Labels, widest[column].Marks, widest[column].Aside)))} \\\\\n"
            );
        }

        writer.Write(isLong ? "\\bottomrule\n\\end{longtable}\n" : "\\bottomrule\n\\end{tabular}}\n");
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

        return $"\\toprule\n{(table.Spans.Count > 0 ? $"{spans} \\\\\n{rules}\n" : "")}{string.Join(" & ", table.Columns.Select(Latex))} \\\\\n\\midrule\n";
    }

    private static string Cell(Entry entry, bool isFigure, string longestMarks, string longestAside)
    {
        string text = isFigure && entry.Text is ['-', _, ..] ? $"$-${Latex(entry.Text[1..])}" : Latex(entry.Text);
        return (entry.IsBest ? $"\\textbf{{{text}}}" : text)
            + (
                longestMarks.Length > 0
                    ? Padded(entry.Marks.Length > 0 ? Raised(entry.Marks) : "", Raised(longestMarks))
                    : ""
            )
            + (longestAside.Length > 0 ? $" {Padded(Latex(entry.Aside), Latex(longestAside))}" : "");

        static string Padded(string own, string longest) =>
            own == longest ? own : $"\\makebox[0pt][l]{{{own}}}\\phantom{{{longest}}}";

        static string Raised(string marks) =>
            $"$^{{{marks.Replace("•", "\\bullet", StringComparison.Ordinal).Replace("†", "\\dagger", StringComparison.Ordinal)}}}$";
    }
}
