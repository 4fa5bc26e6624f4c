using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>The part of a grid that holds data. A position counts the data rows from zero.</summary>
/// <param name="Grid">The cells.</param>
/// <param name="Dates">The columns that date the rows, if any do.</param>
/// <param name="Rows">The grid's row at each position.</param>
/// <param name="Columns">The columns that are neither dates nor skipped.</param>
/// <param name="Names">The heading of every column of the grid; empty where there is none.</param>
internal sealed record SourceTable(Grid Grid, DateColumns? Dates, int[] Rows, List<int> Columns, string[] Names)
{
    /// <summary>The grid's row of transform codes.</summary>
    public int? CodeRow { get; init; }

    /// <summary>Whether some column holds no numbers, and so may tell series apart.</summary>
    public bool HasLabels { get; init; }

    /// <summary>What the file says that each column is; it may say so of none.</summary>
    public IReadOnlyList<string> Descriptions { get; init; } = [];

    public ReadOnlySpan<char> Cell(int position, int column) => Grid[Rows[position], column];

    public string DescriptionOf(int column) => column < Descriptions.Count ? Descriptions[column] : "";

    /// <summary>A column's heading, or the likes of "column3" if it has none.</summary>
    public string NameOf(int column) =>
        Names[column] is { Length: > 0 } name ? name : $"column{Grid.ColumnNumber(column)}";

    public InputException Unnamed(int position, int column) =>
        new(
            $"{Place(position, column)}: the row does not name its series. "
                + "Fill in the name, or choose other --key-columns."
        );

    public string Title(int column) =>
        $"{Grid.ColumnWord} "
        + $"{(Names[column].Length > 0 ? ReadingNotes.Quote(Names[column]) : Grid.ColumnNumber(column))}";

    public string RowTitle(int position) => $"{Grid.RowWord} {Grid.NumberOf(Rows[position])}";

    public string Place(int position, int column) => $"{Grid.Source}, {RowTitle(position)}, {Title(column)}";
}
