using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Finds the body and the header of a table that has a row for each date.</summary>
internal static class TableFrame
{
    public static SourceTable Of(DateSearch search, DateColumns? dates, ReadOptions options, ReadingNotes readingNotes)
    {
        var columns = new List<int>();
        foreach (ColumnSample column in search.Columns)
        {
            if (dates is null || Array.IndexOf(dates.Indexes, column.Index) < 0)
                columns.Add(column.Index);
        }

        var body = new Body(search.Grid, dates, columns);
        var header = new Header(body, options);
        var names = new HeaderNames(body, header);
        int[] rows = body.Rows(header.Row);
        var margins = new Margins(body, header, names.Rows, readingNotes);
        margins.CheckWidths(rows);
        readingNotes.Describe("names", names.Place);
        return new SourceTable(search.Grid, dates, rows, columns, names.Names)
        {
            CodeRow = margins.Read(rows),
            HasLabels = body.Numeric.Count < columns.Count,
            Descriptions = HeaderDescriptions.Find(body, header, names),
        };
    }

    /// <summary>
    /// The same for a grid that a layout has rearranged, with its dates first and no skipped columns.
    /// </summary>
    public static SourceTable OfRearranged(Grid grid, ReadOptions options, ReadingNotes readingNotes)
    {
        var search = new DateSearch(grid, options with { SkipColumns = [] });
        return Of(search, search.Named("1"), options, readingNotes);
    }
}
