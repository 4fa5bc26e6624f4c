using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A table that has a column for each year and a row for each month or quarter.</summary>
internal sealed class PeriodsDown : Layout
{
    private readonly ReadOptions _options;
    private readonly int _header;
    private readonly List<int> _years;
    private readonly List<int> _labels;
    private readonly int _column;

    /// <summary>The name of each row's period, for the rows that have one of the table's frequency.</summary>
    private readonly Dictionary<int, string> _periods = [];

    private PeriodsDown(DateSearch search, int header, List<int> years, ReadOptions options)
        : base(search.Grid)
    {
        (_header, _years, _options) = (header, years, options);
        _labels = [.. search.Columns.Select(column => column.Index).Where(column => column < years[0])];
        _column = _labels.LastOrDefault(-1);
    }

    public override string Description => $"across row {Grid.NumberOf(_header)}, with the year's periods down";

    public override string Option => "--dates-run down";

    public override int SeriesLength => _years.Count * _periods.Values.Distinct().Count();

    public override bool NeedsHeaderForEachTable => true;

    public static IEnumerable<Layout> Propose(DateSearch search, ReadOptions options)
    {
        if (options.DateColumn is not null || options.DatesRun == DatesRun.Across)
            return [];
        Grid grid = search.Grid;
        int header = 0;
        while (header < Math.Min(grid.Height - 1, GridSearch.TopRows) && !grid.HasNumber(header))
            header++;
        var years = new List<int>();
        foreach (ColumnSample column in search.Columns)
        {
            if (grid[header, column.Index].Length >= 4 && DateHeader.IsYear(grid.Text(header, column.Index)))
                years.Add(column.Index);
        }

        if (years.Count < 2)
            return [];
        var layout = new PeriodsDown(search, header, years, options);
        return layout.FindPeriods() ? [layout] : [];
    }

    public override bool IsBody(int row) => _periods.ContainsKey(row);

    public override bool IsHeader(int row, int body) =>
        _years.Count(column => DateHeader.IsYear(Grid.Text(row, column))) > 1
        && Headings.Key(Grid[row, _column]) == Heading;

    public override string Subject(int row) => string.Join('\n', _labels.Select(column => Grid.Text(row, column)));

    public override SourceTable Frame(ReadingNotes readingNotes)
    {
        readingNotes.Describe("dates run", Description);
        readingNotes.Notes.Add(
            "The table has years across and their periods down, and was read as one run of values. "
                + "If each row is an annual series, give --dates-run across."
        );
        readingNotes.NoteAny(
            "Left out as not being observations",
            [.. RowsWithValues().Where(row => !IsBody(row)).Select(row => $"row {Grid.NumberOf(row)}")]
        );
        return TableFrame.OfRearranged(Stack(), _options, readingNotes);
    }

    private string Heading => Headings.Key(Grid[_header, _column]);

    private IEnumerable<int> RowsWithValues() =>
        Enumerable
            .Range(_header + 1, Grid.Height - _header - 1)
            .Where(row => _years.Exists(column => Grid.HasNumber(row, column)));

    /// <summary>Whether the rows are a year's twelve months, or else its four quarters.</summary>
    private bool FindPeriods()
    {
        // Under another heading, Q1 to Q4 may be quartiles.
        if (_column < 0 || (Heading.Length > 0 && Headings.Part(Heading) == DatePart.None))
            return false;
        int[] rows = [.. RowsWithValues()];
        foreach (Frequency frequency in (Frequency[])[Frequency.Monthly, Frequency.Quarterly])
        {
            int[] named = Array.FindAll(rows, row => DateText.PeriodOfYear(Name(row))?.Stated == frequency);
            bool hasQuintiles = Array.Exists(rows, row => Name(row) is "Q5" or "q5");
            int distinct = named.DistinctBy(row => DateText.PeriodOfYear(Name(row))!.Month).Count();
            if (distinct < Periods.PerYear(frequency) || 2 * named.Length <= rows.Length || hasQuintiles)
                continue;
            if (FiscalOrder.CrossesNewYear(named.Select(row => DateText.PeriodOfYear(Name(row))!.Month)))
                return false;
            Array.ForEach(named, row => _periods[row] = Name(row));
            return true;
        }

        return false;
    }

    private string Name(int row) =>
        (Headings.Part(Heading), Grid.Text(row, _column)) switch
        {
            (DatePart.Month, var number) when NumericDates.IsBare(number) => $"M{number}",
            (DatePart.Quarter, var number) when NumericDates.IsBare(number) => $"Q{number}",
            (_, var name) => name,
        };

    private TextGrid Stack()
    {
        List<int> keys = _labels[..^1];
        var stacked = new TextGrid(Grid.Source);
        foreach (string name in (string[])["date", .. keys.Select(column => Grid.Text(_header, column)), "value"])
            stacked.Add(name);
        stacked.EndRow(0);
        foreach (int year in _years)
        {
            foreach ((int row, string period) in _periods)
            {
                stacked.Add($"{DateColumns.Whole(Grid.Text(_header, year))} {period}");
                foreach (int column in keys.Append(year))
                    stacked.AddCell(Grid, row, column);
                stacked.EndRow(Grid.NumberOf(row));
            }
        }

        return stacked;
    }
}
