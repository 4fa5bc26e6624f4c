using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Finds what the rows above a table say that each of its series is.</summary>
internal static class HeaderDescriptions
{
    /// <summary>A text for each of the grid's columns, or none at all.</summary>
    public static IReadOnlyList<string> Find(Body body, Header header, HeaderNames names)
    {
        Grid grid = body.Grid;
        if (grid.ColumnLabels.Count > 0)
            return grid.ColumnLabels;
        var rows = new List<int>();
        for (int row = Math.Max(0, body.First - GridSearch.TopRows); row < body.First; row++)
        {
            if (!names.Rows.Contains(row) && !body.HasNumber(row))
                rows.Add(row);
        }

        if (rows.Count == 0)
            return [];
        int found = rows.FindIndex(row => row >= header.BlockStart && Headings.IsDescription(body.LabelKey(row)));
        if (found < 0)
        {
            found = rows.FindIndex(row =>
                row >= header.BlockStart && !header.HoldsUnits(row) && HoldsPhrases(body, row)
            );
        }
        return found >= 0
            ? Array.ConvertAll(grid.Texts(rows[found]), SeriesNames.OnOneLine)
            : FromLegend(grid, rows, names.Names);
    }

    // Units and sources repeat, and codes have no spaces.
    private static bool HoldsPhrases(Body body, int row)
    {
        List<string> cells = body.Numeric.ConvertAll(column => body.Grid.Text(row, column));
        return body.Label(row).Length == 0
            && cells.Count > 1
            && cells.Distinct().Count() == cells.Count
            && 2 * cells.Count(cell => cell.Contains(' ')) >= cells.Count;
    }

    /// <summary>FRED's workbooks list each series' name above the table, with its description beside it.</summary>
    private static string[] FromLegend(Grid grid, List<int> rows, string[] names)
    {
        var legend = new Dictionary<string, string>();
        foreach (int row in rows.Where(row => grid.Filled(row) == 2 && !grid[row, 0].IsEmpty))
            legend.TryAdd(grid.Text(row, 0), SeriesNames.OnOneLine(grid.Text(row, 1)));
        return Array.ConvertAll(names, name => legend.GetValueOrDefault(name, ""));
    }
}
