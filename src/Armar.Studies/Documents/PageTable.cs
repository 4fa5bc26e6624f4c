using Armar.Studies.Core;

namespace Armar.Studies.Documents;

/// <summary>A table's cell, already rounded.</summary>
/// <param name="Text">The figure or the word.</param>
/// <param name="Pvalue">Shown as stars.</param>
/// <param name="Aside">A lesser figure beside it, such as a standard error.</param>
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
    public const string PapersStarsKey = "*** p < 0.001, ** p < 0.01, * p < 0.05, • p < 0.1";

    public bool HasPapersStars { get; init; }

    public string Marks =>
        (HasPapersStars ? Figures.PapersStars(Pvalue).Replace('.', '•') : Figures.Stars(Pvalue)) + (IsInSet ? "†" : "");

    public static implicit operator Entry(string text) => new(text);
}

/// <summary>
/// A column's longest text, marks and aside. Every cell leaves room for them, so that digits line up.
/// </summary>
internal readonly record struct ColumnRoom(int Text, string Marks, string Aside);

internal sealed record PageTable(string Name, string Title, string[] Columns, IReadOnlyList<Entry[]> Rows)
    : Display(Name, Title)
{
    /// <summary>How many leading columns hold words, and so align left.</summary>
    public int Labels { get; init; } = 1;

    /// <summary>How many closing rows are of another kind, and are ruled off.</summary>
    public int Footers { get; init; }

    /// <summary>Headings above the columns' own, each over this many of them, after the labels.</summary>
    public IReadOnlyList<(string Heading, int Columns)> Spans { get; init; } = [];

    public ColumnRoom[] Widest() => [.. Enumerable.Range(0, Columns.Length).Select(Widest)];

    public bool StartsFooter(int row) => row == Rows.Count - Footers;

    /// <summary>Whether a row opens a group: the rows above it left the first label blank, as a repeat.</summary>
    public bool StartsGroup(int row) =>
        row > 0 && Labels > 1 && Rows[row][0].Text.Length > 0 && Rows[row - 1][0].Text.Length == 0;

    /// <summary>A table that was made for the terminal, without its padding.</summary>
    public static PageTable From(Exhibit exhibit, string? name = null) =>
        new(
            name ?? exhibit.Name ?? exhibit.Title,
            exhibit.Title,
            exhibit.Columns,
            [.. exhibit.Rows.Select(row => Array.ConvertAll(row, cell => new Entry(cell.Trim())))]
        )
        {
            Labels = exhibit.Labels,
            Note = exhibit.Note,
        };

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
