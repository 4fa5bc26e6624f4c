using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>
/// ALFRED's long form, in which a row gives a value and the days on which it was current. It is rearranged to the wide
/// form, with a column for each vintage.
/// </summary>
internal sealed class RealTimePeriods
{
    private const int MostRowsAboveHeader = 10;

    private static readonly string[] StartNames =
    [
        "realtime_start",
        "realtime_start_date",
        "realtime_period",
        "vintage_date",
    ];
    private static readonly string[] EndNames = ["realtime_end", "realtime_end_date"];
    private static readonly string[] DateNames = ["date", "observation_date", "period_start_date"];

    private readonly Grid _grid;
    private readonly int _header;
    private readonly int[] _rows;
    private readonly (int Date, int Value, int Start, int? End, int? Series) _columns;

    private RealTimePeriods(Grid grid, int header, (int, int, int, int?, int?) columns)
    {
        (_grid, _header, _columns) = (grid, header, columns);
        _rows = [.. Enumerable.Range(header + 1, grid.Height - header - 1).Where(row => grid.Filled(row) > 1)];
    }

    /// <summary>Null unless the table has this form, and gives some date more than once.</summary>
    public static Grid? Widen(Grid grid, ReadOptions options, ReadingNotes readingNotes)
    {
        // These options say how else to read a file that repeats its dates.
        bool isOpen =
            options is { ReleaseDates: ReleaseDates.Names, RepeatedDates: RepeatedDates.Refuse, AreIndependent: false }
            && options is { KeyColumns: [], DateColumn: null };
        RealTimePeriods? table = !isOpen
            ? null
            : Enumerable
                .Range(0, Math.Min(grid.Height, MostRowsAboveHeader))
                .Select(header => Under(grid, header, options))
                .FirstOrDefault(found => found is not null);
        if (table?.HasRevisions != true)
            return null;
        readingNotes.NoteAny("Columns that were not read", [.. table.OtherHeadings]);
        return table.Wide(options.DateOrder);
    }

    private IEnumerable<string> OtherHeadings =>
        from j in Enumerable.Range(0, _grid.Width)
        where j != _columns.Date && j != _columns.Value && j != _columns.Start && j != _columns.End
        where j != _columns.Series && !_grid.IsEmpty(_header, j)
        select ReadingNotes.Quote(_grid[_header, j]);

    private bool HasRevisions =>
        _rows.DistinctBy(row => (SeriesOf(row), DateOf(row))).Count()
        < _rows.DistinctBy(row => (SeriesOf(row), DateOf(row), _grid.Text(row, _columns.Start))).Count();

    private static RealTimePeriods? Under(Grid grid, int header, ReadOptions options)
    {
        const int MostColumns = 20;
        int[] all = [.. Enumerable.Range(0, Math.Min(grid.WidthOf(header), MostColumns))];
        if (Named(StartNames) is not { } start || Named(DateNames) is not { } date)
            return null;
        (int? end, int? series) = (Named(EndNames), Named("series_id"));

        // ALFRED heads the values with the series' name, and its API with "value".
        int[] others = [.. all.Except([start, date, end ?? start, series ?? start])];
        int[] numeric = Array.FindAll(others, j => !grid.IsEmpty(header, j) && (others.Length == 1 || HasNumbers(j)));
        int? value = Named(options.ValueColumn ?? "value") ?? (numeric is [int only] ? only : null);
        return value is null ? null : new RealTimePeriods(grid, header, (date, value.Value, start, end, series));

        bool HasNumbers(int column) =>
            GridSearch.Sample(header + 1, grid.Height).Any(row => grid.HasNumber(row, column));

        int? Named(params string[] names) =>
            Array.FindIndex(all, j => names.Any(name => IsSame(name, grid.Text(header, j)))) is >= 0 and int found
                ? found
                : null;

        static bool IsSame(string one, string other) =>
            NameComparer.AnyCase.Equals(one.Replace(' ', '_'), other.Replace(' ', '_'));
    }

    private string SeriesOf(int row) =>
        _columns.Series is { } column ? _grid.Text(row, column) : _grid.Text(_header, _columns.Value);

    private string DateOf(int row) => _grid.Text(row, _columns.Date);

    private TextGrid Wide(DateOrder order)
    {
        Period[] periods = ReadPeriods(order);
        (string Series, DateTime Day)[] vintages =
        [
            .. periods.OrderBy(period => period.Start).Select(period => (period.Series, period.Start)).Distinct(),
        ];
        IGrouping<string, Period>[] byDate = [.. periods.GroupBy(period => DateOf(period.Row))];
        Limits.CheckCells(_grid.Source, (double)byDate.Length * vintages.Length, "its releases have");

        var wide = new TextGrid(_grid.Source, hasKnownHeader: true)
        {
            Separator = _grid.Separator,
            Sheet = _grid.Sheet,
        };
        wide.AddCell(_grid, _header, _columns.Date);
        foreach ((string series, DateTime day) in vintages)
            wide.Add(ReleaseNames.Column(series, day));
        wide.EndRow(_grid.NumberOf(_header));
        foreach (IGrouping<string, Period> ofDate in byDate)
        {
            Period[] inOrder = [.. ofDate.OrderBy(period => period.Start)];
            CheckDistinct(inOrder);
            wide.AddCell(_grid, inOrder[0].Row, _columns.Date);
            foreach ((string series, DateTime day) in vintages)
            {
                Period? latest = Array.FindLast(inOrder, period => period.Start <= day && period.Series == series);
                if (latest?.End >= day)
                    wide.AddCell(_grid, latest.Row, _columns.Value);
                else
                    wide.Add([]);
            }
            wide.EndRow(_grid.NumberOf(inOrder[0].Row));
        }
        return wide;
    }

    private void CheckDistinct(Period[] ofDate)
    {
        foreach (
            (Period first, Period second) in ofDate.GroupBy(one => one.Series).SelectMany(one => one.Zip(one.Skip(1)))
        )
        {
            bool overlap = _columns.End is null ? second.Start == first.Start : second.Start <= first.End;
            if (overlap && _grid.Text(first.Row, _columns.Value) != _grid.Text(second.Row, _columns.Value))
            {
                throw new InputException(
                    $"{_grid.Place(second.Row)}: {_grid.RowWord} {_grid.NumberOf(first.Row)} has another value for the "
                        + "same date and release. Remove one, or head the column that tells them apart 'series_id'."
                );
            }
        }
    }

    private Period[] ReadPeriods(DateOrder order)
    {
        int[] closed = _columns.End is { } column
            ? Array.FindAll(_rows, row => !IsOpenEnd(_grid.Text(row, column)))
            : [];
        Dictionary<int, DateTime> starts = Days(_rows, _columns.Start, order);
        Dictionary<int, DateTime> ends = closed.Length == 0 ? [] : Days(closed, _columns.End!.Value, order);
        return Array.ConvertAll(_rows, row => new Period(
            row,
            SeriesOf(row),
            starts[row],
            ends.GetValueOrDefault(row, DateTime.MaxValue)
        ));
    }

    /// <summary>A value that is still current ends with a blank, a dot or the year 9999.</summary>
    private static bool IsOpenEnd(string cell) =>
        !cell.Any(char.IsAsciiDigit) || cell.Contains("9999", StringComparison.Ordinal);

    private Dictionary<int, DateTime> Days(int[] rows, int column, DateOrder order)
    {
        string[] names = [.. Enumerable.Range(0, _grid.Width).Select(j => _grid.Text(_header, j))];
        var table = new SourceTable(_grid, new DateColumns(_grid, [column], [DatePart.Whole]), rows, [], names)
        {
            HasLabels = true,
        };
        Stamps stamps = DateReader.Read(table, order, new ReadingNotes());
        return rows.Zip(stamps.Ticks).ToDictionary(pair => pair.First, pair => new DateTime(pair.Second).Date);
    }

    /// <summary>The first and the last day on which a row's value was current.</summary>
    private sealed record Period(int Row, string Series, DateTime Start, DateTime End);
}
