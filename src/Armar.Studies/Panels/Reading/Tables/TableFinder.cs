using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Tables;

/// <summary>
/// Finds a file's tables: on each sheet that has data, those side by side and those one below another.
/// </summary>
internal static class TableFinder
{
    public static List<FoundTable> Find(List<Grid> sheets, ReadOptions options)
    {
        List<Grid> withData = sheets.NarrowedTo(HasNumbers).NarrowedTo(HasDates);
        var tables = new List<FoundTable>();
        foreach (Grid sheet in withData)
        {
            double cells = (double)sheet.Height * sheet.Width;
            Limits.CheckCells(sheet.Source, cells, "with every row as long as the longest, the table has");
            var whole = new FoundTable(sheet, sheet, "");
            if (SeriesInRows.Find(sheet, Applicable(options, whole) with { KeyColumns = [] }) is not null)
            {
                tables.Add(whole);
                continue;
            }

            foreach (FoundTable table in AdjacentTables.Split(whole, Applicable(options, whole)))
                tables.AddRange(StackedTables.Split(table, Applicable(options, table)));
        }

        return tables;
    }

    /// <summary>The items that pass a test, unless none does or there is no choice.</summary>
    public static List<T> NarrowedTo<T>(this List<T> items, Predicate<T> test) =>
        items.Count > 1 && items.FindAll(test) is { Count: > 0 } passing ? passing : items;

    // A column that an option names may be on another sheet. If it is on none, reading the chosen table says so.
    private static ReadOptions Applicable(ReadOptions options, FoundTable table)
    {
        if (options.SkipColumns.Count == 0 && options.DateColumn is null)
            return options;
        bool hasDates = ReadOptions.IsNone(options.DateColumn) || options.DateColumn?.Split(',').All(table.Has) == true;
        return options with
        {
            SkipColumns = [.. options.SkipColumns.Where(table.Has)],
            DateColumn = hasDates ? options.DateColumn : null,
        };
    }

    private static bool HasNumbers(Grid sheet) => GridSearch.Sample(0, sheet.Height).Any(sheet.HasNumber);

    // A sheet that describes the series may list when each begins, but those dates do not follow each other.
    private static bool HasDates(Grid sheet)
    {
        var options = new ReadOptions();
        var search = new DateSearch(sheet, options);
        if (search.Find() is { } dates && 4 * dates.Sample.Distinct > Math.Min(sheet.Height, 40))
            return true;
        return DatesAcross.Propose(search, options).Any();
    }
}
