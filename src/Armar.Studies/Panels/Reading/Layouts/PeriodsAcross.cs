using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A table that has a row for each year and a column for each month or quarter.</summary>
internal sealed class PeriodsAcross(DateSearch search, DateColumns years, int perYear, ReadOptions options)
    : DatesDown(search, years, options)
{
    public override string Description => $"{base.Description}, with the year's periods across";

    public override string Option => "--dates-run down";

    public override int SeriesLength => perYear * base.SeriesLength;

    public static new IEnumerable<Layout> Propose(DateSearch search, ReadOptions options)
    {
        if (options.DateColumn is not null || options.DatesRun == DatesRun.Across)
            return [];
        Grid grid = search.Grid;
        for (int row = 0; row < Math.Min(grid.Height, GridSearch.TopRows); row++)
        {
            if (PeriodColumns(search.Columns.Select(column => column.Index), grid.Texts(row)) is { } periods)
            {
                DateColumns? years = search.Candidates().Find(dates => AreYears(dates, row + 1, grid));
                return years is null ? [] : [new PeriodsAcross(search, years, periods.Count, options)];
            }
            if (grid.Filled(row) > 4 && grid.HasNumber(row, 0) && grid.HasNumber(row, 1))
                break;
        }

        return [];
    }

    public override SourceTable Frame(ReadingNotes readingNotes)
    {
        SourceTable table = base.Frame(readingNotes);
        return PeriodColumns(table.Columns, table.Names) is { } periods
            ? TableFrame.OfRearranged(Stack(table, periods, readingNotes), Options, readingNotes)
            : table;
    }

    private static bool AreYears(DateColumns dates, int below, Grid grid)
    {
        string? first = Enumerable
            .Range(below, grid.Height - below)
            .Where(dates.Dates)
            .Select(dates.Text)
            .FirstOrDefault();
        return dates.Indexes.Length == 1 && first is { Length: 4 } && NumericDates.IsBare(first);
    }

    /// <summary>The columns that are headed by a year's twelve months, or else by its four quarters.</summary>
    private static List<int>? PeriodColumns(IEnumerable<int> columns, string[] names)
    {
        if (NumberedMonths([.. columns], names) is { } months)
            return months;
        var headed = new List<(int Column, WrittenDate Date)>();
        foreach (int column in columns)
        {
            if (DateText.PeriodOfYear(names[column]) is { } date)
                headed.Add((column, date));
        }

        foreach (Frequency frequency in headed.Count < 4 ? [] : (Frequency[])[Frequency.Monthly, Frequency.Quarterly])
        {
            var periods = headed.FindAll(heading => heading.Date.Stated == frequency);
            int distinct = periods.DistinctBy(heading => heading.Date.Month).Count();
            if (periods.Count != Periods.PerYear(frequency) || distinct != periods.Count)
                continue;

            // Nothing says whether a fiscal year is named by its start or its end, so its columns stay annual series.
            bool isFiscal = FiscalOrder.CrossesNewYear(periods.Select(heading => heading.Date.Month));
            return isFiscal ? null : periods.ConvertAll(heading => heading.Column);
        }

        return null;
    }

    /// <summary>The columns that are headed 1 to 12, if no other has a number above it.</summary>
    private static List<int>? NumberedMonths(List<int> columns, string[] names)
    {
        List<int> numbered = columns.FindAll(column => NumericDates.IsBare(names[column]));
        bool areMonths =
            numbered.Count == 12
            && numbered.Index().All(month => NumericDates.Value(names[month.Item]) == month.Index + 1);
        return areMonths ? numbered : null;
    }

    private static TextGrid Stack(SourceTable table, List<int> periods, ReadingNotes readingNotes)
    {
        Grid grid = table.Grid;
        List<int> rest = [.. table.Columns.Except(periods)];
        List<int> labels = rest.FindAll(column => column < periods[0] && grid.HasText(table.Rows[0], column));
        string[] others = [.. rest.Except(labels).Select(column => table.Names[column]).Where(name => name.Length > 0)];
        readingNotes.Notes.Add(
            "The table has years down and their periods across, and was read as one run of values. "
                + "If each column is an annual series, give --date-column "
                + $"{grid.ColumnNumber(table.Dates!.Indexes[0])}."
                + (others.Length > 0 ? $" Left out: {ReadingNotes.List(others)}." : "")
        );

        var stacked = new TextGrid(grid.Source);
        foreach (string name in (string[])["date", .. labels.Select(column => table.Names[column]), "value"])
            stacked.Add(name);
        stacked.EndRow(0);
        foreach (int row in table.Rows)
        {
            foreach (int period in periods)
            {
                stacked.Add($"{table.Dates.Text(row)} {DateColumns.Whole(table.Names[period])}");
                foreach (int column in labels.Append(period))
                    stacked.AddCell(grid, row, column);
                stacked.EndRow(grid.NumberOf(row));
            }
        }

        return stacked;
    }
}
