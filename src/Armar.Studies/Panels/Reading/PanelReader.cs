using System.Globalization;

namespace Armar.Studies.Panels.Reading;

/// <summary>Takes a file through the stages of reading.</summary>
internal static class PanelReader
{
    public static Panel Read(string path, ReadOptions options)
    {
        var findings = new Findings();
        Grid grid = DelimitedText.Read(FileBytes.Read(path), path, options, findings);
        int first = 1, codes = -1;
        for (; first < grid.Height && Date(grid, first) is null; first++)
            codes = grid[first, 0].StartsWith("transform", StringComparison.OrdinalIgnoreCase) ? first : codes;
        if (grid.Height - first < 2)
            throw new InputException($"{path}: no rows with a date in the first column were found.");

        int[] rows = [.. Enumerable.Range(first, grid.Height - first)];
        Series[] series = [.. Enumerable.Range(1, grid.Width - 1).Select(column => new Series(
            grid.Text(0, column), [.. rows.Select(row => Number(grid, row, column))], codes < 0 ? null : (int)Number(grid, codes, column)))];
        return new Panel(Dates(grid, rows), series, findings.Notes) { Description = findings.Description };
    }

    private static Timeline Dates(Grid grid, int[] rows)
    {
        DateTime[] dates = [.. rows.Select(row => Date(grid, row) ?? throw new InputException($"{grid.Place(row)}: {Findings.Quote(grid[row, 0])} is not a date."))];
        int months = dates[0].AddMonths(3) == dates[1] ? 3 : 1;
        for (int at = 1; at < dates.Length; at++)
        {
            if (dates[at] != dates[at - 1].AddMonths(months))
                throw new InputException($"{grid.Place(rows[at])}: this date does not follow the one before.");
        }

        var start = new DateTime(dates[0].Year, dates[0].Month - ((dates[0].Month - 1) % months), 1);
        return Timeline.Regular(months == 3 ? Frequency.Quarterly : Frequency.Monthly, start, dates.Length);
    }

    private static DateTime? Date(Grid grid, int row) =>
        DateTime.TryParseExact(grid[row, 0], ["yyyy-MM", "yyyy-MM-dd", "M/d/yyyy"], CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date) ? date : null;

    private static double Number(Grid grid, int row, int column)
    {
        ReadOnlySpan<char> cell = grid[row, column];
        if (cell is "" or "." or "NA")
            return double.NaN;
        return double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
            : throw new InputException($"{grid.Place(row)}, column '{grid.Text(0, column)}': {Findings.Quote(cell)} is not a number. Correct it, or empty the cell if the value is missing.");
    }
}
