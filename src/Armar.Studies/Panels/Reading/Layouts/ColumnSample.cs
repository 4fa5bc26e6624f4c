using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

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
        for (
            int row = 0, data = 0;
            row < Math.Min(grid.Height, GridSearch.TopRows) && data < RowsThatEndHeadings;
            row++
        )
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

    /// <summary>Whether it holds dates with separators or words. Notes above a column of numbers may hold a few too.</summary>
    public bool HoldsDates => 3 * _dates > _numbers && (_dates > 1 || _numbers == 0 || Part != DatePart.None);

    public bool HoldsYears =>
        Numbers() is { Count: > 0 } numbers
        && Most(numbers, cell =>
            cell.Length == 2
                ? Part == DatePart.Year
                : NumericDates.Packed(NumericDates.Value(cell))?.Stated == Frequency.Annual
        );

    /// <summary>Whether it holds the likes of "March", "Q1" or "M03", which need a year from another column.</summary>
    public bool HoldsPeriodNames =>
        !HoldsDates
        && Filled().Count(cell => cell.Any(char.IsLetter) && DateText.IsDate($"2000 {cell}")) is > 1 and int names
        && names > _numbers
        && 4 * names > Filled().Count;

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

    private List<string> Filled() => [.. _rows.Select(row => _grid.Text(row, Index)).Where(cell => cell.Length > 0)];

    private static bool Most(List<string> cells, Predicate<string> test) =>
        4 * cells.FindAll(test).Count > 3 * (cells.Count - 1) && cells.Exists(test);
}
