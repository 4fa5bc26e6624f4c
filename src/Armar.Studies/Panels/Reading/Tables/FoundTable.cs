using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Tables;

/// <summary>One of a file's tables.</summary>
/// <param name="Grid">Its cells.</param>
/// <param name="Sheet">The cells of the whole sheet or file that it is on.</param>
/// <param name="Title">The line of text above it, if any.</param>
internal sealed record FoundTable(Grid Grid, Grid Sheet, string Title)
{
    public bool IsWholeSheet => Grid == Sheet;

    /// <summary>Its first row, not counting a header that it shares with a table above.</summary>
    public int FirstRow { get; init; } = Grid.NumberOf(0);

    /// <summary>Where it stands, in words.</summary>
    public string Place
    {
        get
        {
            string? sheet = Grid.Sheet is null ? null : $"sheet {ReadingNotes.Quote(Grid.Sheet)}";
            string? columns =
                Grid.Width < Sheet.Width && IsBeside
                    ? $"columns {Grid.ColumnNumber(0)} to {Grid.ColumnNumber(Grid.Width - 1)}"
                    : null;
            string? rows = IsStacked ? $"rows {FirstRow} to {Grid.NumberOf(Grid.Height - 1)}" : null;
            return string.Join(", ", new[] { sheet, columns, rows }.OfType<string>());
        }
    }

    public bool IsBeside { get; init; }

    public bool IsStacked { get; init; }

    /// <summary>What a user would know it by.</summary>
    public string Name => Title.Length > 0 && !IsWholeSheet ? ReadingNotes.Quote(Title) : Place;

    /// <summary>The options, without those columns to skip that belong to the sheet's other tables.</summary>
    public ReadOptions Applicable(ReadOptions options) =>
        IsWholeSheet
            ? options
            : options with
            {
                SkipColumns = [.. options.SkipColumns.Where(name => Has(name) || Sheet.FindColumn(name) is null)],
            };

    public bool Has(string column) => Grid.FindColumn(column) is not null;
}
