using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Finds the columns that date a grid's rows.</summary>
internal sealed class DateSearch
{
    private readonly Grid _grid;
    private readonly int[] _rows;
    private readonly List<ColumnSample> _columns;
    private readonly bool _areIndependent;

    public DateSearch(Grid grid, ReadOptions options)
        : this(grid, [])
    {
        _areIndependent = options.AreIndependent;
        var skipped = new HashSet<int>();
        foreach (string name in options.SkipColumns)
            skipped.Add(grid.Column(name, "--skip-columns"));
        for (int column = 0; column < grid.Width; column++)
        {
            if (!skipped.Contains(column))
                _columns.Add(new ColumnSample(grid, column, _rows));
        }
    }

    private DateSearch(Grid grid, List<ColumnSample> columns) =>
        (_grid, _rows, _columns) = (grid, GridSearch.Sample(0, grid.Height), columns);

    public Grid Grid => _grid;

    /// <summary>The table's first column.</summary>
    private int Margin { get; init; }

    /// <summary>The columns that were not skipped.</summary>
    public IReadOnlyList<ColumnSample> Columns => _columns;

    /// <summary>A search among some of the columns, by their places in <see cref="Columns"/>.</summary>
    public DateSearch Among(int first, int end) => new(_grid, _columns[first..end]) { Margin = _columns[first].Index };

    public DateColumns? Find() => Candidates() is [var first, ..] ? first : null;

    /// <summary>What may date the rows, the likeliest first: under a heading that says so, then by variety.</summary>
    public List<DateColumns> Candidates()
    {
        var candidates = new List<DateColumns>();
        var ranks = new List<int>();
        foreach (ColumnSample column in _columns)
        {
            if (Candidate(column) is not { } dates || Rank(column, dates) is not (> 0 and int rank))
                continue;
            int place = 0;
            while (place < ranks.Count && ranks[place] >= rank)
                place++;
            candidates.Insert(place, dates);
            ranks.Insert(place, rank);
        }

        // Bare numbers without a heading are weighed against other dates only if they come first.
        int reach = candidates.Count == 0 ? _columns.Count : candidates[0].Indexes[0] - Margin;
        if (FindUnheaded(candidates.Count == 0 ? reach : Math.Min(reach, 2)) is { } unheaded)
            candidates.Add(unheaded);
        else if (candidates is [var only] && Repeats(only) && FindRepeating(except: only) is { } repeating)
            candidates.Add(repeating);
        return candidates;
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
            return Alone(only, countsSteps: !only.HoldsDates && NumbersPeriods(only));

        DatePart[] byPosition =
            columns[0].HoldsDates && !columns[0].HoldsWrittenYears
                ? [DatePart.Whole, DatePart.Hour]
                : [DatePart.Year, DatePart.Month, DatePart.Day, DatePart.Hour];
        DatePart PartOf(ColumnSample column, int at) =>
            column.Part > DatePart.Whole ? column.Part : byPosition[Math.Min(at, byPosition.Length - 1)];
        var ordered = columns
            .Select((column, at) => (column.Index, Part: PartOf(column, at)))
            .OrderBy(column => column.Part)
            .ToList();
        return new DateColumns(
            _grid,
            [.. ordered.Select(column => column.Index)],
            [.. ordered.Select(column => column.Part)]
        );
    }

    private int Rank(ColumnSample column, DateColumns dates)
    {
        var distinct = new HashSet<string>();
        foreach (int row in _rows)
        {
            if (dates.Dates(row))
                distinct.Add(dates.Text(row));
        }

        if (distinct.Count < 2)
            return column.Part == DatePart.None ? 0 : distinct.Count;
        bool isHeaded = column.Part is not (DatePart.None or DatePart.Year) || dates.Indexes.Length > 1;
        return column.IsRemark ? 0 : distinct.Count + (isHeaded ? _rows.Length : 0);
    }

    private DateColumns? Candidate(ColumnSample column)
    {
        if (column.HoldsWrittenYears && WithPeriod(column) is { } writtenYearAndPeriod)
            return writtenYearAndPeriod;
        if (column.HoldsDates)
            return WithHour([column], [DatePart.Whole]);
        if (column.Part == DatePart.None && column.Index > Margin + 1)
            return null;
        if (column.HoldsYears && WithPeriod(column) is { } yearAndPeriod)
            return yearAndPeriod;
        return column.Part != DatePart.None && HoldsNumericDates(column) ? WithHour([column], [DatePart.Whole]) : null;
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

    private DateColumns? FindUnheaded(int columns) =>
        _columns.Take(columns).FirstOrDefault(column => column.RunsLikeDates) is { } found ? Alone(found) : null;

    /// <summary>In a long table, a written date may be a fact about each series, and bare years the periods.</summary>
    private DateColumns? FindRepeating(DateColumns except) =>
        _columns
            .Where(column => !except.Indexes.Contains(column.Index) && !column.IsRemark && column.BeginsLikeDates)
            .Select(column => Alone(column))
            .FirstOrDefault(Repeats);

    private bool Repeats(DateColumns dates)
    {
        var seen = new HashSet<string>();
        return Array.Exists(_rows, row => dates.Text(row) is { Length: > 0 } text && !seen.Add(text));
    }

    private static bool HoldsNumericDates(ColumnSample column)
    {
        List<string> numbers = column.Numbers();
        WrittenDate[] dates = [.. NumericDates.Read(numbers).OfType<WrittenDate>()];
        if (3 * dates.Length <= 2 * numbers.Count)
            return false;
        if (dates[0].Form != NumericDates.SerialForm)
            return true;
        return column.Part != DatePart.Year
            && (
                dates[0].Year >= Publishers.FirstYearPastStataPeriods
                || NumericDates.RunLikeDates(column.LeadingNumbers())
            );
    }

    // The rows of independent series may come in any order, and their numbers may run on into those of years.
    private bool NumbersPeriods(ColumnSample column) =>
        _areIndependent && column.Part != DatePart.Year
            ? column.HoldsWholeNumbersUpTo(Limits.UndatedRows)
                && (
                    !HoldsNumericDates(column)
                    || column.Numbers().Exists(cell => NumericDates.Value(cell) < WrittenDate.FirstYear)
                )
            : !HoldsNumericDates(column) && IsCount(column);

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
