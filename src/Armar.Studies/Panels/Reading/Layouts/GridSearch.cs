using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Looks into a grid whose header row is not known yet.</summary>
internal static class GridSearch
{
    /// <summary>How far down a header may be.</summary>
    public const int TopRows = 200;

    private const int SampleRun = 40;

    /// <summary>A run of rows from the first one, and as many again spread over the rest.</summary>
    public static int[] Sample(int first, int end)
    {
        int count = Math.Min(end - first, 2 * SampleRun);
        int[] rows = new int[count];
        for (int at = 0; at < count; at++)
            rows[at] = first + (at < SampleRun ? at : SampleRun - 1 + Spread(at - SampleRun + 1));
        return rows;

        int Spread(long place) => (int)(place * (end - first - SampleRun) / (count - SampleRun));
    }

    /// <summary>The column that an option names by its heading or its number.</summary>
    public static int Column(this Grid grid, string name, string flag)
    {
        if (grid.FindColumn(name) is { } found)
            return found;
        int fullest = 0;
        for (int row = 0; row < Math.Min(grid.Height, TopRows); row++)
            fullest = grid.Filled(row) > grid.Filled(fullest) + 1 ? row : fullest;
        IEnumerable<string> headings = grid.Texts(fullest).Where(text => text.Length > 0);
        name = name.Trim();
        throw new InputException($"{flag}: {grid.Source} has no column '{name}'. {Spelling.Advice(name, headings)}");
    }

    public static int? FindColumn(this Grid grid, string name)
    {
        name = name.Trim();
        if (
            int.TryParse(name, out int number)
            && number > grid.ColumnsBefore
            && number <= grid.ColumnNumber(grid.Width - 1)
        )
        {
            return number - grid.ColumnNumber(0);
        }
        for (int row = 0; row < Math.Min(grid.Height, TopRows); row++)
        {
            for (int column = 0; column < grid.WidthOf(row); column++)
            {
                // A title that stands alone in its row heads no column.
                bool matches = NameComparer.Matches(grid[row, column], name);
                if (matches && (grid.Filled(row) > 1 || grid.Width <= 2))
                    return column;
            }
        }

        return null;
    }

    /// <summary>A row's cells, one for each of the grid's columns.</summary>
    public static string[] Texts(this Grid grid, int row)
    {
        string[] cells = new string[grid.Width];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = grid.Text(row, column);
        return cells;
    }

    public static bool HasNumber(this Grid grid, int row)
    {
        for (int column = grid.WidthOf(row) - 1; column >= 0; column--)
        {
            if (grid.HasNumber(row, column))
                return true;
        }

        return false;
    }

    public static bool Mentions(this Grid grid, string name) => grid.RowsThatMention(name).Any();

    public static IEnumerable<int> RowsThatMention(this Grid grid, string name) =>
        Enumerable
            .Range(0, grid.Height)
            .Where(row =>
                Enumerable.Range(0, grid.WidthOf(row)).Any(column => NameComparer.Matches(grid[row, column], name))
            );

    public static bool HasNumber(this Grid grid, int row, int column) =>
        grid.StoredNumber(row, column) is not null || Numeral.Read(grid[row, column]).IsNumber;

    public static bool HasText(this Grid grid, int row, int column) =>
        !grid.HasNumber(row, column) && !MissingMarkers.IsUsual(grid[row, column]);
}
