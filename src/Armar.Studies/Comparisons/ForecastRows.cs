using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Comparisons;

/// <summary>Finds the rows of a table that hold forecasts.</summary>
internal static class ForecastRows
{
    private const string Baseline = "baseline";

    /// <summary>Files that were joined repeat their headings, and a remark below a table fills one cell.</summary>
    /// <exception cref="InputException">Some row has more cells than there are headings.</exception>
    public static int[] Of(ForecastColumns columns, ReadingNotes notes)
    {
        Grid grid = columns.Grid;
        int dated = Math.Max(columns.Date, columns.Origin);
        int first = columns.HeaderRow + 1;
        int end = grid.Height;
        while (end > first && grid.Filled(end - 1) == 1 && !DateText.IsDate(grid.Text(end - 1, dated)))
            end--;
        if (end < grid.Height)
            notes.Notes.Add($"Taken for remarks: the rows from {grid.NumberOf(end)} on.");

        int[] rows =
        [
            .. Enumerable
                .Range(first, end - first)
                .Where(row => grid.HasKnownHeader || !grid[row, dated].SequenceEqual(columns.Names[dated])),
        ];
        CheckWidths(grid, columns.HeaderRow, rows);
        int[] scored = columns.IsArmars ? [.. OfBaseline(grid, columns.HeaderRow, rows)] : rows;
        if (scored.Length < rows.Length)
            notes.Notes.Add("Only the baseline is scored, as a scenario rests on assumptions that need not come true.");
        return scored;
    }

    /// <summary>The rows of one of Armar's tables that are of no scenario.</summary>
    public static IEnumerable<int> OfBaseline(Grid grid, int headerRow, IEnumerable<int> rows)
    {
        int column = Enumerable.Range(0, grid.Width).FirstOrDefault(at => grid[headerRow, at] is "scenario", -1);
        return column < 0 ? rows : rows.Where(row => grid[row, column] is Baseline);
    }

    private static void CheckWidths(Grid grid, int headerRow, int[] rows)
    {
        int width = grid.WidthOf(headerRow);

        // R leaves out the heading above its row names.
        if (rows.Length > 0 && rows.All(row => grid.WidthOf(row) == width + 1 && !grid[row, width].IsEmpty))
        {
            throw new InputException(
                $"{grid.Place(headerRow)}: every row has one cell more than there are headings. "
                    + "Give the first column a heading, or write the file without row names."
            );
        }

        IEnumerable<int> beyond = Enumerable.Range(width, grid.Width - width);
        int ragged = rows.FirstOrDefault(row => beyond.Any(column => !grid[row, column].IsEmpty), -1);
        if (ragged >= 0)
        {
            throw new InputException(
                $"{grid.Place(ragged)}: the row has more cells than there are headings. "
                    + "Put quotes around any name or number that holds the separator."
            );
        }
    }
}
