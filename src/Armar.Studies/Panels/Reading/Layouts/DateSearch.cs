using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Finds the columns that date a grid's rows.</summary>
internal sealed class DateSearch
{
    private readonly Grid _grid;
    private readonly int[] _rows;
    private readonly List<ColumnSample> _columns = [];

    public DateSearch(Grid grid, ReadOptions options)
    {
        (_grid, _rows) = (grid, GridSearch.Sample(0, grid.Height));
        var skipped = new HashSet<int>();
        foreach (string name in options.SkipColumns)
            skipped.Add(grid.Column(name, "--skip-columns"));
        for (int column = 0; column < grid.Width; column++)
        {
            if (!skipped.Contains(column))
                _columns.Add(new ColumnSample(grid, column, _rows));
        }
    }

    /// <summary>The columns that were not skipped.</summary>
    public IReadOnlyList<ColumnSample> Columns => _columns;

    /// <summary>Whether bare numbers follow each other as dates do, which a series' values would not.</summary>
    public static bool RunLikeDates(List<string> numbers)
    {
        WrittenDate?[] dates = NumericDates.Read(numbers);
        if (dates.Contains(null))
            return false;
        long[] sorted = Spacing.SortedDistinct([.. dates.Select(date => date!.In(date.Year).Ticks)]);
        if (sorted.Length < 3 || 10 * Spacing.Faults(sorted) > sorted.Length)
            return false;
        if (dates[0]!.Form is not (NumericDates.SerialForm or NumericDates.UnixForm))
            return true;

        // Any steadily growing series passes for a count of days or seconds, unless it has to follow the calendar exactly.
        DateTime[] moments = Array.ConvertAll(sorted, ticks => new DateTime(ticks));
        return sorted.Length >= 8
            && moments.All(moment => moment == moment.Date)
            && Spacing.Of(sorted) switch
            {
                Frequency.Daily => false,
                Frequency.BusinessDaily => true,
                Frequency.Weekly => moments.All(moment => moment.DayOfWeek == moments[0].DayOfWeek),
                _ => moments.All(moment => moment.Day == moments[0].Day)
                    || moments.All(moment => moment.AddDays(1).Day == 1),
            };
    }

    /// <summary>The likeliest dates: under a heading that says so, and else those that vary most.</summary>
    public DateColumns? Find()
    {
        DateColumns? best = null;
        int bestRank = 0;
        foreach (ColumnSample column in _columns)
        {
            if (Candidate(column) is not { } dates)
                continue;
            var distinct = new HashSet<string>();
            foreach (int row in _rows)
            {
                if (dates.Dates(row))
                    distinct.Add(dates.Text(row));
            }

            bool isHeaded = column.Part is not (DatePart.None or DatePart.Year) || dates.Indexes.Length > 1;
            int rank =
                distinct.Count < 2 ? (column.Part == DatePart.None ? 0 : distinct.Count)
                : column.IsRemark ? 0
                : distinct.Count + (isHeaded ? _rows.Length : 0);
            if (rank > bestRank)
                (best, bestRank) = (dates, rank);
        }

        return best ?? FindUnheaded();
    }

    /// <summary>A column headed like dates that only numbers the periods.</summary>
    public DateColumns? FindSteps() =>
        _columns.Find(column => column.Part == DatePart.Whole && IsCount(column)) is { } steps
            ? Alone(steps, countsSteps: true)
            : null;

    /// <summary>The columns that --date-column names.</summary>
    public DateColumns Named(string names)
    {
        ColumnSample[] columns =
        [
            .. names.Split(',').Select(name => new ColumnSample(_grid, _grid.Column(name, "--date-column"), _rows)),
        ];
        if (columns is [var only])
            return Alone(only, countsSteps: !only.HoldsDates && !HoldsNumericDates(only) && IsCount(only));

        DatePart[] byPosition = columns[0].HoldsDates
            ? [DatePart.Whole, DatePart.Hour]
            : [DatePart.Year, DatePart.Month, DatePart.Day, DatePart.Hour];
        var ordered = columns
            .Select(
                (column, at) =>
                    (
                        column.Index,
                        Part: column.Part > DatePart.Whole
                            ? column.Part
                            : byPosition[Math.Min(at, byPosition.Length - 1)]
                    )
            )
            .OrderBy(column => column.Part)
            .ToList();
        return new DateColumns(
            _grid,
            [.. ordered.Select(column => column.Index)],
            [.. ordered.Select(column => column.Part)]
        );
    }

    private DateColumns? Candidate(ColumnSample column)
    {
        if (column.HoldsDates)
            return WithHour([column], [DatePart.Whole]);
        if (column.Part == DatePart.None && column.Index > 1)
            return null;
        return (column.HoldsYears ? WithPeriod(column) : null)
            ?? (
                column.Part != DatePart.None && HoldsNumericDates(column) ? WithHour([column], [DatePart.Whole]) : null
            );
    }

    private DateColumns? WithPeriod(ColumnSample year)
    {
        ColumnSample? period =
            year.Part == DatePart.None
                ? null
                : Counting(DatePart.Month, 12)
                    ?? Counting(DatePart.Quarter, 4)
                    ?? Counting(DatePart.Half, 2)
                    ?? Counting(DatePart.Week, 53)
                    ?? Counting(DatePart.Whole, 12);
        period = _columns.Find(column =>
            (column.Part != DatePart.None || Math.Abs(column.Index - year.Index) == 1)
            && column.HoldsPeriodNames
            && (period is null || column.Part == DatePart.Month)
        ) ?? period;
        if (period is null)
            return null;
        return period.Part is DatePart.Month or DatePart.None && Counting(DatePart.Day, 31) is { } day
            ? WithHour([year, period, day], [DatePart.Year, DatePart.Month, DatePart.Day])
            : new DateColumns(_grid, [year.Index, period.Index], [DatePart.Year, period.Part]);
    }

    private DateColumns WithHour(List<ColumnSample> columns, DatePart[] parts)
    {
        int[] indexes = new int[columns.Count];
        for (int at = 0; at < indexes.Length; at++)
            indexes[at] = columns[at].Index;
        var day = new DateColumns(_grid, indexes, parts);
        ColumnSample? hour = Counting(DatePart.Hour, 24)
            ?? _columns.Find(column =>
                !columns.Contains(column)
                && (column.Part != DatePart.None || column.Index == indexes[^1] + 1)
                && !column.HoldsDates
                && column.HoldsClockTimes
            );
        if (hour is null)
            return day;
        var timed = new DateColumns(_grid, [.. indexes, hour.Index], [.. parts, DatePart.Hour]);
        return Array.Exists(_rows, timed.Dates) ? timed : day;
    }

    private ColumnSample? Counting(DatePart part, int most) =>
        _columns.Find(column => column.Part == part && column.HoldsWholeNumbersUpTo(most));

    private DateColumns? FindUnheaded() =>
        _columns.Find(column =>
            column.Numbers() is { Count: > 0 } numbers
            && RunLikeDates(column.LeadingNumbers())
            && !NumericDates.Read(numbers).Contains(null)
        )
            is { } found
            ? Alone(found)
            : null;

    // Serials of the early 1900s, a day apart, are period numbers such as Stata's.
    private static bool HoldsNumericDates(ColumnSample column)
    {
        List<string> numbers = column.Numbers();
        WrittenDate[] dates = [.. NumericDates.Read(numbers).OfType<WrittenDate>()];
        if (3 * dates.Length <= 2 * numbers.Count)
            return false;
        if (dates[0].Form != NumericDates.SerialForm)
            return true;
        return column.Part != DatePart.Year && (dates[0].Year >= 1930 || RunLikeDates(column.LeadingNumbers()));
    }

    // Headings such as "t" and "data" may also stand above measurements.
    private static bool IsCount(ColumnSample column)
    {
        double[] numbers = [.. column.LeadingNumbers().Select(NumericDates.Value)];
        int steady = numbers.Skip(1).Where((number, at) => Math.Abs(number - numbers[at]) is 0 or 1).Count();
        return numbers.Length > 1 && numbers.All(double.IsInteger) && 4 * steady >= 3 * (numbers.Length - 1);
    }

    private DateColumns Alone(ColumnSample column, bool countsSteps = false) =>
        new(_grid, [column.Index], [DatePart.Whole]) { CountsSteps = countsSteps };
}
