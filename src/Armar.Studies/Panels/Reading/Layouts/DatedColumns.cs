using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>
/// The columns of a table with dates across. Where a date heads several, another row tells them apart.
/// </summary>
/// <param name="Columns">The grid's columns that have a date.</param>
/// <param name="Dates">The date of each of the grid's columns.</param>
/// <param name="Measures">What each of the grid's columns measures, such as "Exports"; empty if no row says.</param>
internal sealed record DatedColumns(List<int> Columns, string[] Dates, string[] Measures)
{
    public static DatedColumns Find(Grid grid, DateHeader header, List<int> columns)
    {
        int first = columns.FindIndex(header.HasDate);
        int last = columns.FindLastIndex(header.HasDate);
        List<int> dated =
            first < 0 ? [] : columns[first..(last + 1)].FindAll(column => header.Cells[column].Length > 0);
        var plain = new DatedColumns(dated, header.Cells, [.. header.Cells.Select(_ => "")]);
        bool datesAllDiffer = dated.DistinctBy(column => header.Cells[column]).Count() > last - first;
        if (first < 0 || datesAllDiffer)
            return plain;

        int[] body = GridSearch.Sample(header.Last + 1, grid.Height);
        List<int> valued = columns[first..].FindAll(column => Array.Exists(body, row => grid.HasNumber(row, column)));
        return WithMeasures(grid, header, valued, header.Last + 1)
            ?? WithMeasures(grid, header, valued, header.First - 1)
            ?? plain;
    }

    private static DatedColumns? WithMeasures(Grid grid, DateHeader header, List<int> valued, int row)
    {
        if (row < 0 || row >= grid.Height || valued.Count == 0 || valued.Exists(column => grid.HasNumber(row, column)))
            return null;
        string[] dates = CarriedRight(header.Cells);
        string[] measures = CarriedRight(grid.Texts(row));
        var joined = new DateHeader(row, row, dates);
        List<int> dated = valued.FindAll(joined.HasDate);
        bool datesRepeat = 3 * dated.DistinctBy(column => dates[column]).Count() <= 2 * dated.Count;
        bool pairsDiffer = dated.DistinctBy(column => (dates[column], measures[column])).Count() == dated.Count;
        return dated.Count > 0 && datesRepeat && pairsDiffer ? new DatedColumns(dated, dates, measures) : null;
    }

    // A heading that is merged across columns stands in the first of them.
    private static string[] CarriedRight(string[] cells)
    {
        string[] carried = [.. cells];
        for (int column = 1; column < carried.Length; column++)
            carried[column] = carried[column].Length > 0 ? carried[column] : carried[column - 1];
        return carried;
    }
}
