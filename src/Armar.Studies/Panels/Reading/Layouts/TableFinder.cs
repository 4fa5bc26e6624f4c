using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Finds the table in a grid, turning the grid first if its dates run across.</summary>
internal static class TableFinder
{
    public static SourceTable Find(Grid grid, ReadOptions options, ReadingNotes readingNotes)
    {
        Limits.CheckCells(
            grid.Source,
            (double)grid.Height * grid.Width,
            "with every row as long as the longest, the table has"
        );
        var search = new DateSearch(grid, options);
        if (options.DateColumn is { } named)
            return Frame(grid, search, GridSearch.IsNone(named) ? null : search.Named(named), options, readingNotes);

        DateColumns? dates = search.Find();
        if (dates is null && DatesAcross.FindRow(grid) is { } dateRow)
        {
            readingNotes.Describe("dates run", $"across row {grid.NumberOf(dateRow)}");
            return Find(DatesAcross.Transpose(grid, dateRow, search.Columns, options), Reshaped(options), readingNotes);
        }

        SourceTable table = Frame(grid, search, dates ?? search.FindSteps(), options, readingNotes);
        if (table.Dates is null)
            RefuseUnreadDates(table);
        else
            RefuseRivalDates(table, search);
        return PeriodsAcross.Stack(table, readingNotes) is { } stacked
            ? Find(stacked, Reshaped(options), readingNotes)
            : table;
    }

    // A reshaped grid has its dates first, and none of the skipped columns.
    private static ReadOptions Reshaped(ReadOptions options) => options with { DateColumn = "1", SkipColumns = [] };

    private static SourceTable Frame(
        Grid grid,
        DateSearch search,
        DateColumns? dates,
        ReadOptions options,
        ReadingNotes readingNotes
    )
    {
        var columns = new List<int>();
        foreach (ColumnSample column in search.Columns)
        {
            if (dates is null || Array.IndexOf(dates.Indexes, column.Index) < 0)
                columns.Add(column.Index);
        }

        var body = new Body(grid, dates, columns);
        var header = new Header(body, options);
        int[] rows = body.Rows(header.Row);
        var margins = new Margins(body, header, readingNotes);
        margins.CheckWidths(rows);
        return new SourceTable(grid, dates, rows, columns, header.Names(readingNotes))
        {
            CodeRow = margins.Read(rows),
            HasLabels = body.Numeric.Count < columns.Count,
        };
    }

    // Were unread dates dropped as text, a file with the newest row first would be read backwards.
    private static void RefuseUnreadDates(SourceTable table)
    {
        foreach (int column in table.Columns)
        {
            string key = Headings.Key(table.Names[column]);
            ReadOnlySpan<char> cell = table.Grid[table.Rows[0], column];
            bool hasText = table.Grid.HasText(table.Rows[0], column);
            if (
                hasText
                    ? Headings.Part(key) != DatePart.None
                        || (column == 0 && cell.ContainsAnyInRange('0', '9') && !Headings.IsKey(key))
                    : key == "date"
            )
            {
                throw new InputException(
                    $"{table.Place(0, column)}: {ReadingNotes.Quote(cell)} is not a date in a known form. "
                        + "Write dates like 2008-01-31, or give --date-column none to take the rows in the file's order."
                );
            }
        }
    }

    // Terminals export each series beside its own dates. Read by the first dates alone, the others would be shifted.
    private static void RefuseRivalDates(SourceTable table, DateSearch search)
    {
        if (table.Dates!.Indexes is not [int chosen])
            return;
        foreach (ColumnSample rival in search.Columns)
        {
            bool mayDate =
                rival.HoldsDates || (rival.Part == DatePart.Whole && table.Names[rival.Index] == table.Names[chosen]);
            if (!mayDate || rival.Index == chosen || rival.IsRemark)
                continue;
            int left = Math.Min(rival.Index, chosen),
                right = Math.Max(rival.Index, chosen);
            if (!HasNumbers(table, left + 1, right) || !HasNumbers(table, right + 1, table.Grid.Width))
                continue;
            int position = Array.FindIndex(table.Rows, row =>
                !table.Grid[row, rival.Index].IsEmpty
                && !table.Grid[row, rival.Index].SequenceEqual(table.Grid[row, chosen])
            );
            if (position >= 0 && !HasNumbers(table, rival.Index, rival.Index + (rival.HoldsDates ? 1 : 0)))
            {
                throw new InputException(
                    $"{table.Grid.Place(table.Rows[position])}: columns {left + 1} and {right + 1} hold different dates. "
                        + $"If one of them dates every series, name it with --date-column {chosen + 1}; otherwise put the series on common dates."
                );
            }
        }
    }

    private static bool HasNumbers(SourceTable table, int first, int end) =>
        Enumerable
            .Range(first, end - first)
            .Any(column =>
                GridSearch
                    .Sample(0, table.Rows.Length)
                    .Any(position => table.Grid.HasNumber(table.Rows[position], column))
            );
}
