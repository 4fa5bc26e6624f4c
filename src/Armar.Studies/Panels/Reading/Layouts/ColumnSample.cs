using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>What a sample of one column looks like, for finding the dates.</summary>
internal sealed class ColumnSample
{
    private const int RowsThatEndHeadings = 3;

    private readonly Grid _grid;
    private readonly int[] _rows;
    private readonly int _numbers;
    private readonly int _dates;

    public ColumnSample(Grid grid, int index, int[] rows)
    {
        (_grid, Index, _rows) = (grid, index, rows);
        int topRows = Math.Min(grid.Height, GridSearch.TopRows);
        for (int row = 0, data = 0; row < topRows && data < RowsThatEndHeadings; row++)
        {
            ReadOnlySpan<char> cell = grid[row, index];
            if (cell.IsEmpty)
                continue;
            data = char.IsAsciiDigit(cell[^1]) ? data + 1 : 0;
            if (data > 0 || !char.IsLetter(cell.TrimStart("#_< ") is [var first, ..] ? first : ' '))
                continue;
            string key = Headings.Key(cell);
            Part = Headings.Part(key) is not DatePart.None and var part ? part : Part;
            IsRemark |= row == 0 && Headings.IsRemark(key);
        }

        foreach (int row in rows)
        {
            if (NumericDates.IsBare(grid[row, index].TrimStart('-')))
                _numbers++;
            else if (DateText.IsDate(grid[row, index]))
                _dates++;
        }
    }

    public int Index { get; }

    public DatePart Part { get; }

    public bool IsRemark { get; }

    /// <summary>Whether it holds dates with separators or words. Notes above numbers may hold a few too.</summary>
    public bool HoldsDates => 3 * _dates > _numbers && (_dates > 1 || _numbers == 0 || Part != DatePart.None);

    public bool HoldsYears =>
        Numbers() is { Count: > 0 } numbers
        && Most(numbers, cell =>
            cell.Length == 2
                ? Part == DatePart.Year
                : NumericDates.Value(cell) is var year && double.IsInteger(year) && WrittenDate.IsYear(year)
        );

    /// <summary>Whether it holds years such as 2008年 or 平成20年, whose months may be in another column.</summary>
    public bool HoldsWrittenYears => _dates > 0 && 2 * _rows.Count(row => Eras.IsYear(_grid[row, Index])) > _dates;

    /// <summary>Whether it holds the likes of "March", "Q1" or "M03", which need a year from another column.</summary>
    public bool HoldsPeriodNames =>
        !HoldsDates
        && Filled().Count(IsPeriodName) is > 1 and int names
        && names > _numbers
        && 4 * names > Filled().Count;

    /// <summary>Whether it holds bare numbers that follow each other as dates do.</summary>
    public bool RunsLikeDates => AsDates() is { } dates && !AreRowNumbers(dates);

    /// <summary>Whether its numbers would pass for dates, were they not more likely a frame's row numbers.</summary>
    public bool HoldsDoubtfulDates => AsDates() is { } dates && AreRowNumbers(dates);

    /// <summary>The same for numbers such as 2008 or 200801, which rules out most columns by their first.</summary>
    public bool BeginsLikeDates
    {
        get
        {
            int first = Array.FindIndex(_rows, row => NumericDates.IsBare(_grid[row, Index]));
            return first >= 0
                && NumericDates.Packed(Numeral.Exact(_grid[_rows[first], Index])) is not null
                && RunsLikeDates;
        }
    }

    public bool HoldsNumbers => Array.Exists(_rows, row => _grid.HasNumber(row, Index));

    public bool HoldsClockTimes => Most(Filled(), cell => ClockText.TryRead(cell, out _, out _));

    public bool HoldsWholeNumbersUpTo(int most) =>
        _numbers > _dates
        && Most(Numbers(), cell => NumericDates.Value(cell) is var value && double.IsInteger(value) && value <= most);

    public List<string> Numbers() => _numbers == 0 ? [] : Filled().FindAll(cell => NumericDates.IsBare(cell));

    /// <summary>The first bare numbers, which unlike the rest of the sample are neighbours.</summary>
    public List<string> LeadingNumbers() =>
        [
            .. _rows
                .Where((row, at) => row == at)
                .Select(row => _grid.Text(row, Index))
                .Where(cell => NumericDates.IsBare(cell)),
        ];

    /// <summary>The leading numbers, as far as a row without any: below a title, another table may begin.</summary>
    private List<string> FirstTableNumbers()
    {
        IEnumerable<int> rows = _rows.Where((row, at) => row == at).SkipWhile(row => !IsBare(row));
        return [.. rows.TakeWhile(row => _grid.HasNumber(row)).Where(IsBare).Select(row => _grid.Text(row, Index))];

        bool IsBare(int row) => NumericDates.IsBare(_grid[row, Index]);
    }

    private List<WrittenDate>? AsDates() =>
        Numbers() is { Count: > 0 } numbers
        && (NumericDates.RunLikeDates(LeadingNumbers()) || NumericDates.RunLikeDates(FirstTableNumbers()))
        && NumericDates.Read(numbers).OfType<WrittenDate>().ToList() is var dates
        && dates.Count == numbers.Count
            ? dates
            : null;

    /// <summary>Whether numbers that pass for dates are more likely the index of a slice of a frame.</summary>
    private bool AreRowNumbers(List<WrittenDate> dates)
    {
        string key = Headings.Key(_grid[0, Index]);
        bool isUnnamedIndex = key is "" && Index == 0 && _grid.Height > 1 && _grid.HasNumber(1, 0);
        if (!Headings.IsFrameIndex(key) && !isUnnamedIndex)
            return false;

        // A spreadsheet may have its serial numbers under no heading.
        return dates[0].Form == NumericDates.SerialForm
            ? key is not ""
            : dates[0].Stated == Frequency.Annual
                && !Publishers.MayIndexYears(dates.Min(date => date.Year), dates.Max(date => date.Year));
    }

    // 3M is a maturity, unless a heading says that it is March.
    private bool IsPeriodName(string cell) =>
        cell.Any(char.IsLetter)
        && DateText.IsDate($"2000 {cell}")
        && !DateText.IsWholeYear($"2000 {cell}")
        && (Part == DatePart.Month || cell is not [>= '0' and <= '9', .., 'M' or 'm' or 'W' or 'w']);

    private List<string> Filled() => [.. _rows.Select(row => _grid.Text(row, Index)).Where(cell => cell.Length > 0)];

    private static bool Most(List<string> cells, Predicate<string> test) =>
        4 * cells.FindAll(test).Count > 3 * (cells.Count - 1) && cells.Exists(test);
}
