using static Armar.Studies.Documents.PlainText;

namespace Armar.Studies.Documents.Reports;

/// <summary>Writes a table for \input into a document that loads booktabs.</summary>
internal static class LatexTable
{
    /// <summary>A float cannot break across pages, so a longer table is set with longtable.</summary>
    private const int MostRowsInFloat = 40;

    /// <summary>About what fits on a line of an article in the small font.</summary>
    private const int MostLettersAcross = 72;

    private const string ShrinkToLine = @"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}";

    public static void Write(TextWriter writer, Exhibit table, string slug)
    {
        ColumnRoom[] room = table.Widest();
        bool isLong = table.Rows.Count > MostRowsInFloat;
        bool isWide = table.Columns.Zip(room, Letters).Sum() > MostLettersAcross;
        string caption = $@"\caption{{{Latex(table.Title)}}}\label{{tab:{slug}}}";
        string[] lines =
        [
            .. isLong ? LongOpening(table, caption, isWide) : FloatOpening(table, caption, isWide),
            .. Rows(table, room),
            @"\bottomrule",
            isLong ? @"\end{longtable}" : @"\end{tabular}}",
            .. Note(table.Note),
            isLong ? @"\endgroup" : @"\end{table}",
        ];
        foreach (string line in lines)
            writer.Write($"{line}\n");
    }

    private static int Letters(string heading, ColumnRoom room) =>
        3 + Math.Max(heading.Length, room.Text + room.Marks.Length + room.Aside.Length);

    private static string Alignments(Exhibit table) =>
        new string('l', table.Labels) + new string('r', table.Columns.Length - table.Labels);

    private static string[] LongOpening(Exhibit table, string caption, bool isWide) =>
        [
            @"% Needs \usepackage{booktabs,longtable}",
            isWide ? @"\begingroup\tiny\setlength{\tabcolsep}{2pt}" : @"\begingroup\small",
            $@"\begin{{longtable}}{{{Alignments(table)}}}",
            $@"{caption} \\",
            .. Headings(table),
            @"\endfirsthead",
            .. Headings(table),
            @"\endhead",
        ];

    private static string[] FloatOpening(Exhibit table, string caption, bool isWide) =>
        [
            isWide ? @"% Needs \usepackage{booktabs,graphicx}" : @"% Needs \usepackage{booktabs}",
            @"\begin{table}[htbp]",
            @"\centering\small",
            $@"{caption}\smallskip",
            $@"{(isWide ? ShrinkToLine : "")}{{\begin{{tabular}}{{{Alignments(table)}}}",
            .. Headings(table),
        ];

    private static string[] Headings(Exhibit table) =>
        [@"\toprule", .. Spans(table), Row(table.Columns.Select(Latex)), @"\midrule"];

    private static string[] Spans(Exhibit table)
    {
        string spans = new('&', Math.Max(0, table.Labels - 1));
        string rules = "";
        int next = table.Labels + 1;
        foreach ((string heading, int columns) in table.Spans)
        {
            spans += $@"{(next > 1 ? " & " : "")}\multicolumn{{{columns}}}{{c}}{{{Latex(heading)}}}";
            rules += $@"\cmidrule(lr){{{next}-{next + columns - 1}}}";
            next += columns;
        }

        return table.Spans.Count == 0 ? [] : [$@"{spans} \\", rules];
    }

    private static IEnumerable<string> Rows(Exhibit table, ColumnRoom[] room)
    {
        foreach ((int k, Entry[] row) in table.Rows.Index())
        {
            if (table.StartsFooter(k))
                yield return @"\midrule";
            else if (table.StartsGroup(k))
                yield return @"\addlinespace";
            yield return Row(row.Select((entry, column) => Cell(entry, column >= table.Labels, room[column])));
        }
    }

    private static string Row(IEnumerable<string> cells) => $@"{string.Join(" & ", cells)} \\";

    private static string[] Note(string note) =>
        note.Length == 0 ? [] : [$@"\par\smallskip\noindent\parbox{{\linewidth}}{{\footnotesize {Latex(note)}}}"];

    private static string Cell(Entry entry, bool isFigure, ColumnRoom room)
    {
        string text = isFigure && entry.Text is ['-', _, ..] ? $"$-${Latex(entry.Text[1..])}" : Latex(entry.Text);
        string marks = Padded(Raised(entry.Marks), Raised(room.Marks));
        string aside = room.Aside.Length == 0 ? "" : $" {Padded(Latex(entry.Aside), Latex(room.Aside))}";
        return (entry.IsBest ? $@"\textbf{{{text}}}" : text) + marks + aside;
    }

    private static string Padded(string marks, string longest)
    {
        if (marks == longest)
            return marks;
        string overhang = marks.Length == 0 ? "" : $@"\rlap{{{marks}}}";
        return $@"{overhang}\phantom{{{longest}}}";
    }

    private static string Raised(string marks)
    {
        string symbols = marks
            .Replace("•", @"\bullet", StringComparison.Ordinal)
            .Replace("†", @"\dagger", StringComparison.Ordinal);
        return marks.Length == 0 ? "" : $"$^{{{symbols}}}$";
    }
}
