using Armar.Studies.Core;

namespace Armar.Studies.Documents;

/// <summary>A table's cell, already rounded.</summary>
/// <param name="Text">The figure or the word.</param>
/// <param name="Pvalue">Shown as stars.</param>
/// <param name="Aside">A lesser figure beside it, such as a standard error. Only reports show it.</param>
/// <param name="IsBest">Set in bold.</param>
/// <param name="IsInSet">Shaded, and marked by a dagger for those who cannot see the shade.</param>
internal sealed record Entry(
    string Text,
    double? Pvalue = null,
    string Aside = "",
    bool IsBest = false,
    bool IsInSet = false
)
{
    public bool HasPapersStars { get; init; }

    /// <summary>
    /// What a workbook holds instead of the text: the number unrounded, or a label that is left blank.
    /// </summary>
    public Cell? Exact { get; init; }

    public string Stars => HasPapersStars ? Figures.PapersStars(Pvalue) : Figures.Stars(Pvalue);

    public string Marks => Stars + (IsInSet ? "†" : "");

    public static implicit operator Entry(string text) => new(text);
}

/// <summary>
/// A column's longest text, marks and aside. Every cell leaves room for them, so that digits line up.
/// </summary>
internal readonly record struct ColumnRoom(int Text, string Marks, string Aside);

/// <summary>A table for people to read, in a report or in the terminal. Its numbers are already rounded.</summary>
/// <param name="Title">What it shows. Its files are named after this, unless it is given a name.</param>
/// <param name="Columns">The headings.</param>
/// <param name="Rows">The cells.</param>
/// <param name="Labels">How many leading columns hold words, and so align left.</param>
/// <param name="Note">How to read it.</param>
internal sealed record Exhibit(
    string Title,
    string[] Columns,
    IReadOnlyList<Entry[]> Rows,
    int Labels = 1,
    string Note = ""
) : Display(Title, Title, Note)
{
    private const int MostRowsAtAGlance = 20;

    /// <summary>How many closing rows are of another kind, and are ruled off.</summary>
    public int Footers { get; init; }

    /// <summary>An upper row of headings, each over this many columns. It starts after the labels.</summary>
    public IReadOnlyList<(string Heading, int Columns)> Spans { get; init; } = [];

    /// <summary>What the columns hold, by their headings. A report lists those that the table has.</summary>
    public IReadOnlyList<(string Heading, string Meaning)> Meanings { get; init; } = [];

    /// <summary>
    /// Whether it has a row for each of so many series that a reader will want to search and sort them.
    /// </summary>
    public bool IsLongList => Columns is ["target" or "series", ..] && Rows.Count > MostRowsAtAGlance && Footers == 0;

    /// <summary>A table with a row for each item, whose columns are declared with their cells.</summary>
    public static Exhibit Of<T>(
        string title,
        IEnumerable<T> items,
        params (string Heading, Func<T, Entry> Cell)[] columns
    ) =>
        new(
            title,
            Array.ConvertAll(columns, column => column.Heading),
            [.. items.Select(item => Array.ConvertAll(columns, column => column.Cell(item)))]
        );

    /// <summary>The same table without the columns in which every cell is empty.</summary>
    public Exhibit WithoutEmptyColumns()
    {
        int[] kept = [.. Enumerable.Range(0, Columns.Length).Where(k => Rows.Any(row => row[k].Text.Length > 0))];
        return this with
        {
            Columns = Array.ConvertAll(kept, k => Columns[k]),
            Rows = [.. Rows.Select(row => Array.ConvertAll(kept, k => row[k]))],
            Labels = kept.Count(k => k < Labels),
        };
    }

    public ColumnRoom[] Widest() => [.. Enumerable.Range(0, Columns.Length).Select(Widest)];

    public bool StartsFooter(int row) => row == Rows.Count - Footers;

    /// <summary>Whether a row opens a group: the rows above it left the first label blank, as a repeat.</summary>
    public bool StartsGroup(int row) =>
        row > 0 && Labels > 1 && Rows[row][0].Text.Length > 0 && Rows[row - 1][0].Text.Length == 0;

    private ColumnRoom Widest(int column)
    {
        string Longest(Func<Entry, string> part) =>
            Rows.Select(row => part(row[column])).MaxBy(text => text.Length) ?? "";
        return new ColumnRoom(
            Longest(entry => entry.Text).Length,
            Longest(entry => entry.Marks),
            Longest(entry => entry.Aside)
        );
    }
}
