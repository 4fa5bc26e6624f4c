using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Comparisons;

/// <summary>Reads what only fable's tables have.</summary>
internal static class FableColumns
{
    /// <summary>fable heads whole intervals 95%, as others head a quantile, so only the cells tell.</summary>
    public static bool HoldsIntervals(Grid grid, IEnumerable<int> rows, int column) =>
        rows.Any(row => grid[row, column].StartsWith('['));

    /// <summary>Takes a column for intervals if its cells are those of hilo(), and says whether it did.</summary>
    public static bool AddIntervals(SourceTable table, int column, ForecastColumn forecasts)
    {
        if (!HoldsIntervals(table.Grid, table.Rows, column))
            return false;
        (double Lower, double Upper, double Level)[] cells = Array.ConvertAll(table.Rows, row =>
            BoundHeading.ParseWhole(table.Grid.Text(row, column))
        );
        if (cells.Select(cell => cell.Level).Where(level => level > 0).Distinct().ToArray() is not [double level])
            return false;
        double[] lower = Array.ConvertAll(cells, cell => cell.Lower);
        forecasts.Bounds.Add(new GivenBounds(level, lower, Array.ConvertAll(cells, cell => cell.Upper)));
        return true;
    }

    /// <summary>Each fold forecasts the periods that follow its origin, so a date's rank is its horizon.</summary>
    public static double[] Horizons(string[] folds, string[]? targets, Stamps dates)
    {
        double[] horizons = new double[folds.Length];
        foreach (IEnumerable<int> fold in Enumerable.Range(0, folds.Length).GroupBy(at => (folds[at], targets?[at])))
        {
            long[] sorted = Spacing.SortedDistinct([.. fold.Select(at => dates.Ticks[at])]);
            foreach (int at in fold)
                horizons[at] = 1 + Array.BinarySearch(sorted, dates.Ticks[at]);
        }

        return horizons;
    }
}
