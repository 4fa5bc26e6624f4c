using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Stacks a table that has a row for each year and a column for each month or quarter.</summary>
internal static class PeriodsAcross
{
    /// <summary>A grid with a row for each period, or null if the table is not of this kind.</summary>
    public static Grid? Stack(SourceTable table, ReadingNotes readingNotes) =>
        table.Dates is { Indexes.Length: 1 } dates
        && dates.Text(table.Rows[0]) is { Length: 4 } year
        && NumericDates.IsBare(year)
        && PeriodColumns(table) is { } periods
            ? Stack(table, periods, readingNotes)
            : null;

    private static List<int>? PeriodColumns(SourceTable table)
    {
        var named = table
            .Columns.Where(column => table.Names[column].Any(char.IsLetter))
            .Select(column =>
                (Column: column, Date: DateText.Split($"2000 {table.Names[column]}")?.Read(DateOrder.YearFirst))
            )
            .ToList();
        foreach (Frequency frequency in (Frequency[])[Frequency.Monthly, Frequency.Quarterly])
        {
            var periods = named.FindAll(heading => heading.Date?.Stated == frequency);
            if (
                periods.Count == 12 / Periods.Months(frequency)
                && periods.DistinctBy(heading => heading.Date!.Month).Count() == periods.Count
            )
            {
                return periods.ConvertAll(heading => heading.Column);
            }
        }

        return null;
    }

    private static Grid Stack(SourceTable table, List<int> periods, ReadingNotes readingNotes)
    {
        Grid grid = table.Grid;
        List<int> labels =
        [
            .. table
                .Columns.Except(periods)
                .Where(column => column < periods[0] && grid.HasText(table.Rows[0], column)),
        ];
        string[] others =
        [
            .. table
                .Columns.Except(periods)
                .Except(labels)
                .Select(column => table.Names[column])
                .Where(name => name.Length > 0),
        ];
        readingNotes.Notes.Add(
            "The table has years down and their periods across, and was read as one run of values."
                + (others.Length > 0 ? $" Left out: {ReadingNotes.List(others)}." : "")
        );

        var stacked = new Grid(grid.Source);
        foreach (string name in (string[])["date", .. labels.Select(column => table.Names[column]), "value"])
            stacked.Add(name);
        stacked.EndRow(0);
        foreach (int row in table.Rows)
        {
            foreach (int period in periods)
            {
                stacked.Add($"{table.Dates!.Text(row)} {table.Names[period]}");
                foreach (int column in labels.Append(period))
                    stacked.Add(grid[row, column], grid.IsExact(row, column));
                stacked.EndRow(grid.NumberOf(row));
            }
        }

        return stacked;
    }
}
