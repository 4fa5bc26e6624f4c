namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Reads a table in which no layout finds dates, or whose dates the user has ruled out.</summary>
internal static class UndatedTable
{
    private const string AcrossAdvice = "If each row is a series, give --dates-run across.";

    public static SourceTable Frame(DateSearch search, ReadOptions options, ReadingNotes readingNotes)
    {
        bool isAskedFor = ReadOptions.IsNone(options.DateColumn);
        SourceTable table = TableFrame.Of(search, isAskedFor ? null : search.FindSteps(), options, readingNotes);
        if (table is { Dates: null, Rows.Length: 1, Grid.Height: not 2 })
        {
            throw new InputException(
                $"{table.Grid.Place(table.Rows[0])}: no other row has numbers, and a series needs several."
            );
        }
        if (table.Dates is null && !isAskedFor)
        {
            table.Columns.ForEach(column => RefuseUnreadDates(table, column));
            if (search.Columns.FirstOrDefault(column => column.HoldsDoubtfulDates) is { } index)
            {
                readingNotes.Notes.Add(
                    $"The index in column {table.Grid.ColumnNumber(index.Index)} was taken for row numbers. If it "
                        + $"holds dates, give --date-column {table.Grid.ColumnNumber(index.Index)}."
                );
            }

            if (MayHaveSeriesInRows(table))
                readingNotes.Notes.Add(AcrossAdvice);
        }

        return table;
    }

    private static bool MayHaveSeriesInRows(SourceTable table) =>
        table.Grid.Width > table.Grid.Height && table.Rows.Length > 0 && table.Grid.HasText(table.Rows[0], 0);

    // Were unread dates dropped as text, a file with the newest row first would be read backwards.
    private static void RefuseUnreadDates(SourceTable table, int column)
    {
        string key = Headings.Key(table.Names[column]);
        ReadOnlySpan<char> cell = table.Cell(0, column);
        bool leadsWithDigits = column == 0 && cell.ContainsAnyInRange('0', '9') && !Headings.IsKey(key);
        bool seemsDates = table.Grid.HasText(table.Rows[0], column)
            ? Headings.Part(key) != DatePart.None || leadsWithDigits
            : key is "date" or "yyyymm" or "yyyymmdd";
        if (seemsDates)
        {
            throw new InputException(
                $"{table.Place(0, column)}: {ReadingNotes.Quote(cell)} is not a date in a known form. Write dates like "
                    + "2008-01-31, or give --date-column none if the rows run from oldest to newest."
                    + (MayHaveSeriesInRows(table) ? $" {AcrossAdvice}" : "")
            );
        }
    }
}
