using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A row of dates above a table's columns, or a row of years with a row of their quarters or months.</summary>
/// <param name="First">Its upper row.</param>
/// <param name="Last">Its lower row, which may be the same.</param>
/// <param name="Cells">What stands above each of the grid's columns, with the two parts of a date joined.</param>
internal sealed record DateHeader(int First, int Last, string[] Cells)
{
    private const int FewestDates = 3;

    /// <summary>The first such header, if it comes before any row of values.</summary>
    public static DateHeader? Find(Grid grid)
    {
        const int MostRowsOfCodes = 2;
        for (int row = 0, codeRows = 0; row < Math.Min(grid.Height - 1, GridSearch.TopRows); row++)
        {
            if (At(grid, row) is { } header)
                return header;
            double[] numbers = [.. grid.Texts(row).Where(cell => NumericDates.IsBare(cell)).Select(NumericDates.Value)];
            if (numbers.Length >= FewestDates && !(MayBeCodes(numbers) && ++codeRows <= MostRowsOfCodes))
                break;
        }

        return null;

        // Publishers number the periods, or give them codes that rise with the dates or fall with them.
        static bool MayBeCodes(double[] numbers) =>
            numbers.Length > 2 * FewestDates
            && Array.TrueForAll(numbers, double.IsInteger)
            && Math.Abs(numbers.Zip(numbers.Skip(1)).Sum(pair => pair.Second.CompareTo(pair.First)))
                == numbers.Length - 1;
    }

    /// <summary>The header that begins in a row, if one does.</summary>
    public static DateHeader? At(Grid grid, int row)
    {
        if (row + 1 >= grid.Height || grid.Width < FewestDates)
            return null;
        string[] upper = grid.Texts(row);
        int next = row + 1;
        string[] lower = grid.Texts(next);
        if ((Join(years: upper, periods: lower) ?? Join(years: lower, periods: upper)) is { } joined)
            return new DateHeader(row, next, joined);

        // A remark such as "Seasonally adjusted" may stand between the two.
        if (next + 1 < grid.Height && !grid.HasNumber(next) && Join(upper, grid.Texts(next + 1)) is { } parted)
            return new DateHeader(row, next + 1, parted);

        List<string> numbers = [.. upper.Where(cell => NumericDates.IsBare(cell))];
        int dates = upper.Distinct().Count(cell => DateText.IsDate(cell));
        bool holdsDates = dates >= FewestDates && 3 * dates > numbers.Count;
        return holdsDates || (MayRun(numbers) && NumericDates.RunLikeDates(numbers))
            ? new DateHeader(row, row, upper)
            : null;
    }

    public bool HasDate(int column) => NumericDates.IsBare(Cells[column]) || DateText.IsDate(Cells[column]);

    // Most rows of values are ruled out by their first few.
    private static bool MayRun(List<string> numbers) =>
        numbers.Count >= FewestDates && !NumericDates.Read(numbers[..FewestDates]).Contains(null);

    private static string[]? Join(string[] years, string[] periods)
    {
        years = Array.ConvertAll(years, DateText.WithoutDecoration);
        int firstYear = Array.FindIndex(years, IsYear);
        if (firstYear < 0 || years.Skip(firstYear).Any(cell => NumericDates.IsBare(cell) && !IsYear(cell)))
            return null;

        // Under years that all differ, 1, 2, 3, 4 are values.
        int distinctYears = years.Where(IsYear).Distinct().Count();
        string[] names = distinctYears < periods.Count(cell => NumericDates.IsBare(cell)) ? Spelled(periods) : periods;
        WrittenDate?[] dates = Array.ConvertAll(names, DateText.PeriodOfYear);
        int[] columns = [.. Enumerable.Range(0, dates.Length).Where(column => dates[column] is not null)];
        // One name alone, such as "Out", is a label and not a month.
        if (columns.Length < FewestDates || columns.All(column => names[column] == names[columns[0]]))
            return null;

        // A year above no period, or above a word such as "Total", stands for itself.
        string[] cells = [.. years.Select((year, column) => year.Length > 0 ? Whole(year) : periods[column])];
        foreach (List<int> run in RunsWithinYears(columns, dates))
        {
            // A year may stand above each of its periods, or above only one. Without any, the period stays undated.
            string year = run.Select(column => years[column]).FirstOrDefault(IsYear, "");
            foreach (int column in run)
            {
                year = IsYear(years[column]) ? years[column] : year;
                cells[column] = $"{Whole(year)} {names[column]}".Trim();
            }

            int after = run[^1] + 1;
            if (after < cells.Length && years[after] is "" && dates[after] is null && periods[after].Length > 0)
                cells[after] = Whole(year);
        }

        return cells;
    }

    /// <summary>The columns in runs, each ending where the periods begin again.</summary>
    private static List<List<int>> RunsWithinYears(int[] columns, WrittenDate?[] dates)
    {
        int[] steps = [.. columns.Skip(1).Select((column, at) => dates[column]!.CompareInYear(dates[columns[at]]!))];
        int direction = steps.Sum() >= 0 ? 1 : -1;
        List<List<int>> runs =
        [
            [columns[0]],
        ];
        for (int at = 1; at < columns.Length; at++)
        {
            if (steps[at - 1] != direction || dates[columns[at]]!.Stated != dates[columns[at - 1]]!.Stated)
                runs.Add([]);
            runs[^1].Add(columns[at]);
        }

        return runs;
    }

    /// <summary>
    /// Turns a row that counts 1, 2, 3, 4, 1 into Q1, Q2 and so on, and one that counts to 12 into months.
    /// </summary>
    private static string[] Spelled(string[] periods)
    {
        double[] numbers = [.. periods.Where(cell => NumericDates.IsBare(cell)).Select(NumericDates.Value)];
        double most = numbers.Length > FewestDates ? numbers.Max() : 0;
        bool counts =
            most is 4 or 12 && numbers.Zip(numbers.Skip(1)).All(pair => pair.Second == (pair.First % most) + 1);
        string letter = most == 4 ? "Q" : "M";
        return counts ? [.. periods.Select(cell => NumericDates.IsBare(cell) ? letter + Whole(cell) : cell)] : periods;
    }

    public static bool IsYear(string cell) =>
        Whole(cell) is { Length: 4 } year && NumericDates.IsBare(year) && WrittenDate.IsYear(NumericDates.Value(year));

    private static string Whole(string cell) => DateColumns.Whole(cell);
}
