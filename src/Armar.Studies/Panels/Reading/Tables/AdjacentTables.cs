using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Tables;

/// <summary>Separates tables that stand side by side, each with its dates.</summary>
internal static class AdjacentTables
{
    public static List<FoundTable> Split(FoundTable sheet, ReadOptions options)
    {
        Grid grid = sheet.Grid;
        var search = new DateSearch(grid, options);
        if (search.Columns.Count < 4 || ReadOptions.IsNone(options.DateColumn))
            return [sheet];

        // A user who names the date column says that it dates its neighbours, but not what lies beyond a gap.
        int[] rows = GridSearch.Sample(0, grid.Height);
        List<DateSearch> tables = Split(search, column => FollowsGap(grid, rows, column.Index), (_, _) => true);
        if (options.DateColumn is null)
        {
            bool IsTable(DateColumns left, DateColumns right) => LooksLikeTable(left, right, options.Table is not null);
            tables = [.. tables.SelectMany(table => Split(table, MayBeDates, IsTable))];
        }

        List<int> starts = [0, .. tables.Skip(1).Select(table => table.Columns[0].Index), grid.Width];
        for (int at = 0; at + 1 < starts.Count; at++)
        {
            if (StartOfLabelledTable(grid, rows, starts[at], starts[at + 1]) is { } start)
                starts.Insert(at + 1, start);
        }

        return starts.Count == 2 ? [sheet] : [.. starts.Skip(1).Select((end, at) => Cut(sheet, starts[at]..end))];
    }

    /// <summary>
    /// The first column beyond a gap that labels separate rows: those of a table with its dates across, or of a
    /// short list such as a mean and a maximum.
    /// </summary>
    private static int? StartOfLabelledTable(Grid grid, int[] rows, int start, int end)
    {
        for (int column = start + 3; column < end - 1; column++)
        {
            if (!FollowsGap(grid, rows, column) || !HasNumbers(start + 1, column))
                continue;
            int next = column + 1;
            while (next < end && !FollowsGap(grid, rows, next))
                next++;
            if (HasNumbers(column + 1, next) && LabelsSeparateRows(grid, start..column, column..next))
                return column;
        }

        return null;

        bool HasNumbers(int first, int last) =>
            Array.Exists(rows, row => Enumerable.Range(first, last - first).Any(column => grid.HasNumber(row, column)));
    }

    private static bool LabelsSeparateRows(Grid grid, Range left, Range right)
    {
        Grid part = grid.Part(Enumerable.Range(0, grid.Height), right);
        int[] valued = [.. Enumerable.Range(0, part.Height).Where(row => part.HasNumber(row))];
        int labels = valued.Where(row => part.HasText(row, 0)).DistinctBy(row => part.Text(row, 0)).Count();
        if (labels == 0 || labels < valued.Length - 2)
            return false;
        if (DateHeader.Find(part) is { } header)
            return !header.HasDate(0);
        Grid main = grid.Part(Enumerable.Range(0, grid.Height), left);
        return labels == valued.Length && labels > 1 && 2 * part.Height <= main.Height;
    }

    /// <summary>Cuts before each column that may begin a table, and joins again the pieces that are none.</summary>
    private static List<DateSearch> Split(
        DateSearch search,
        Predicate<ColumnSample> mayBegin,
        Func<DateColumns, DateColumns, bool> isTable
    )
    {
        List<int> cuts = [0];
        for (int at = 1; at < search.Columns.Count; at++)
        {
            if (mayBegin(search.Columns[at]) && !mayBegin(search.Columns[at - 1]))
                cuts.Add(at);
        }

        if (cuts.Count == 1)
            return [search];
        cuts.Add(search.Columns.Count);
        var tables = new List<DateSearch>();
        int start = 0;
        DateColumns? dates = null;
        for (int piece = 1; piece < cuts.Count - 1; piece++)
        {
            dates ??= DatesOfValues(search.Among(start, cuts[piece]));
            DateColumns? next = dates is null ? null : DatesOfValues(search.Among(cuts[piece], cuts[piece + 1]));
            if (next is null || dates!.Sample.Includes(next.Sample) || !isTable(dates, next))
                continue;
            tables.Add(search.Among(start, cuts[piece]));
            (start, dates) = (cuts[piece], next);
        }

        return [.. tables, search.Among(start, search.Columns.Count)];
    }

    /// <summary>The dates of some columns, if others among them hold numbers.</summary>
    private static DateColumns? DatesOfValues(DateSearch search) =>
        search.Find() is { Sample.Distinct: > 1 } dates
        && search.Columns.Any(column => !dates.Indexes.Contains(column.Index) && column.HoldsNumbers)
            ? dates
            : null;

    // Titles may reach into the gap.
    private static bool FollowsGap(Grid grid, int[] rows, int column) =>
        column > 0
        && Array.TrueForAll(rows, row => grid[row, column - 1].IsEmpty || grid.Filled(row) == 1)
        && Array.Exists(rows, row => !grid[row, column].IsEmpty);

    private static bool MayBeDates(ColumnSample column) =>
        !column.IsRemark && (column.HoldsDates || column.Part != DatePart.None || column.BeginsLikeDates);

    /// <summary>
    /// Without a gap, a second column of dates may be a fact about each row, such as when a contract expires.
    /// It begins a table if no date repeats, and it is headed like the first or has another length or frequency.
    /// </summary>
    private static bool LooksLikeTable(DateColumns left, DateColumns right, bool isAskedFor)
    {
        (DateSample one, DateSample other) = (left.Sample, right.Sample);
        (string first, string second) = (Headings.Key(left.Heading), Headings.Key(right.Heading));
        bool areHeadedAlike =
            first == second || (first.Length > 0 && second.StartsWith(first, StringComparison.Ordinal));
        return other.Distinct == other.Count
            && (isAskedFor || areHeadedAlike || one.Count != other.Count || one.Frequency != other.Frequency);
    }

    private static FoundTable Cut(FoundTable sheet, Range columns)
    {
        Grid part = sheet.Grid.Part(Enumerable.Range(0, sheet.Grid.Height), columns);
        return new FoundTable(part, sheet.Sheet, "") { IsBeside = true };
    }
}
