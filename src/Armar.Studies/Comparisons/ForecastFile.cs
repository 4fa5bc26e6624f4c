using Armar.Studies.Evaluation;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Comparisons;

/// <summary>One file's forecasts, a row at each position, read by the same stages as a panel's data.</summary>
internal sealed class ForecastFile
{
    private const int MostHorizon = 10_000,
        ShortestYear = 1200;

    private readonly ForecastColumns _columns;
    private readonly SourceTable _table;
    private readonly ReadingNotes _readingNotes = new();

    /// <summary>A run's folder stands for its forecasts.csv.</summary>
    /// <exception cref="InputException">It cannot be read as forecasts.</exception>
    public ForecastFile(string path, ReadOptions options)
    {
        Path = Directory.Exists(path) ? System.IO.Path.Combine(path, "forecasts.csv") : path;
        if (Directory.Exists(path) && !File.Exists(Path))
        {
            throw new InputException(
                $"{path}: the folder has no forecasts.csv. Name a file of forecasts, or the folder of a backtest; 'armar report' writes the files of an unfinished one."
            );
        }
        _columns = ForecastColumns.In(GridReader.Read(FileBytes.Read(Path), Path, options, _readingNotes));
        int[] forecasts =
        [
            .. _columns
                .Forecasts()
                .Where(column =>
                    !options.SkipColumns.Contains(_columns.Names[column], StringComparer.OrdinalIgnoreCase)
                ),
        ];
        (int horizon, int actual, int selected) = (_columns.Horizon, _columns.Actual, _columns.Selected);
        _table = new SourceTable(
            _columns.Grid,
            null,
            DataRows(),
            [.. forecasts, .. new[] { horizon, actual, selected }.Where(column => column >= 0)],
            _columns.Names
        )
        {
            HasLabels = true,
        };

        var reader = new NumberReader(_table, options, _readingNotes);
        List<NumberColumn> numbers = reader.Scan();
        foreach (
            NumberColumn words in numbers.FindAll(column =>
                _columns.Method < 0 && forecasts.Contains(column.Index) && column.Numbers == 0
            )
        )
        {
            _readingNotes.Notes.Add($"Left out for holding no number: {_table.Title(words.Index)}.");
            numbers.Remove(words);
        }

        reader.Settle(numbers);
        (Horizons, Actuals, Selected) = (Values(horizon), Values(actual), Values(selected));
        CheckWhole(Horizons, horizon, least: 1, MostHorizon, mayLack: false);
        CheckWhole(Selected, selected, least: 0, int.MaxValue, mayLack: true);
        Targets = _columns.Target < 0 ? null : Words(_columns.Target);
        Methods = _columns.Method < 0 ? null : Words(_columns.Method);
        Forecasts =
        [
            .. numbers
                .Where(column => forecasts.Contains(column.Index))
                .Select(column => (Unguarded(_columns.Names[column.Index]), column.Values)),
        ];
        if (!Forecasts.Any(column => column.Values.Any(double.IsFinite)))
            throw new InputException($"{Path}: there is no forecast under its headings. Export the forecasts again.");

        bool countsSteps = new[] { _columns.Origin, _columns.Date }.Any(column => column >= 0 && CountsSteps(column));
        (Origins, Dates) = (Stamps(_columns.Origin, countsSteps, options), Stamps(_columns.Date, countsSteps, options));

        double[]? Values(int column) => numbers.Find(number => number.Index == column)?.Values;
    }

    public string Path { get; }

    public int Length => _table.Rows.Length;

    public IEnumerable<string> Notes => _readingNotes.Notes.Distinct().Select(note => $"{Path}: {note}");

    /// <summary>Like the others, null if the file has no such column.</summary>
    public string[]? Targets { get; }

    /// <summary>Without these, each column of forecasts is a method.</summary>
    public string[]? Methods { get; }

    public double[]? Horizons { get; }

    public Stamps? Origins { get; }

    public Stamps? Dates { get; }

    public double[]? Actuals { get; }

    public (string Heading, double[] Values)[] Forecasts { get; }

    private double[]? Selected { get; }

    public string Place(int position) => _table.Grid.Place(_table.Rows[position]);

    public int SelectedAt(int position) =>
        Selected?[position] is { } count and not double.NaN ? (int)count : ForecastSet.Uncounted;

    /// <summary>Takes off the apostrophe that keeps a spreadsheet from running a name.</summary>
    private static string Unguarded(string name) => name is ['\'', '=' or '+' or '-' or '@', ..] ? name[1..] : name;

    /// <summary>Files that were joined repeat their headings, and a remark below a table fills one cell.</summary>
    private int[] DataRows()
    {
        (Grid grid, int dated) = (_columns.Grid, Math.Max(_columns.Date, _columns.Origin));
        int end = grid.Height;
        while (end - 1 > _columns.HeaderRow && grid.Filled(end - 1) == 1 && !DateText.IsDate(grid.Text(end - 1, dated)))
            end--;
        if (end < grid.Height)
            _readingNotes.Notes.Add($"Taken for remarks: the rows from {grid.NumberOf(end)} on.");
        int[] rows =
        [
            .. Enumerable
                .Range(_columns.HeaderRow + 1, end - _columns.HeaderRow - 1)
                .Where(row => !grid[row, dated].SequenceEqual(_columns.Names[dated])),
        ];

        // R leaves out the heading above its row names.
        if (
            rows.Length > 0
            && rows.All(row =>
                grid.WidthOf(row) == grid.WidthOf(_columns.HeaderRow) + 1 && !grid[row, grid.WidthOf(row) - 1].IsEmpty
            )
        )
        {
            throw new InputException(
                $"{grid.Place(_columns.HeaderRow)}: every row has one cell more than there are headings. Give the first column a heading, or write the file without row names."
            );
        }
        int width = grid.WidthOf(_columns.HeaderRow);
        if (
            Array.Find(rows, row =>
                Enumerable.Range(width, grid.Width - width).Any(column => !grid[row, column].IsEmpty)
            )
            is > 0
                and int ragged
        )
        {
            throw new InputException(
                $"{grid.Place(ragged)}: the row has more cells than there are headings. Put quotes around any name or number that holds the separator."
            );
        }
        return rows;
    }

    private string[] Words(int column)
    {
        Labels written = Labels.Of(_table.Grid, _table.Rows, column),
            labels = written.Folded();
        if (labels != written)
        {
            _readingNotes.Notes.Add(
                $"In {_table.Title(column)}, these were taken for other spellings of a commoner name: {ReadingNotes.List([.. written.Texts.Except(labels.Texts).Select(text => ReadingNotes.Quote(text))])}."
            );
        }
        List<string> names = labels.Texts.ConvertAll(text => Unguarded(SeriesNames.OnOneLine(text)));
        string[] words = Array.ConvertAll(labels.Groups.Ids, id => names[id]);
        return Array.IndexOf(words, "") is >= 0 and int blank
            ? throw new InputException(
                $"{_table.Place(blank, column)}: the name is missing. Fill it in, or remove the row."
            )
            : words;
    }

    private void CheckWhole(double[]? values, int column, int least, int most, bool mayLack)
    {
        if (
            Array.FindIndex(values ?? [], value =>
                double.IsNaN(value) ? !mayLack : !double.IsInteger(value) || value < least || value > most
            )
            is >= 0
                and int bad
        )
        {
            throw new InputException(
                $"{_table.Place(bad, column)}: {ReadingNotes.Quote(_table.Grid[_table.Rows[bad], column])} is not a whole number from {least} to {most}. Correct it."
            );
        }
    }

    /// <summary>Whole numbers, of which some are too small for years, number the periods.</summary>
    private bool CountsSteps(int column) =>
        _table.Rows.All(row => NumericDates.IsBare(_table.Grid[row, column]))
        && _table.Rows.Any(row => NumericDates.Value(_table.Grid.Text(row, column)) < ShortestYear);

    private Stamps? Stamps(int column, bool countsSteps, ReadOptions options)
    {
        var readingNotes = new ReadingNotes();
        Stamps? stamps =
            column < 0
                ? null
                : DateReader.Read(
                    _table with
                    {
                        Dates = new DateColumns(_table.Grid, [column], [DatePart.Whole]) { CountsSteps = countsSteps },
                    },
                    options.DateOrder,
                    readingNotes
                );
        _readingNotes.Notes.AddRange(countsSteps ? [] : readingNotes.Notes);
        return stamps;
    }
}
