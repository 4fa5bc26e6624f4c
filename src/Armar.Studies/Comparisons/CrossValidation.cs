using Armar.Studies.Core;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Runs;

namespace Armar.Studies.Comparisons;

/// <summary>statsforecast's table of cross-validation, of any size. It lies on disk until it is disposed.</summary>
internal sealed class CrossValidation : ISeriesForecasts
{
    private const string Cutoff = "cutoff";
    private const string Outcome = "y";

    /// <summary>The rows by which the columns are told apart.</summary>
    private const int SampleRows = 1000;

    private readonly LongTable _table;
    private readonly SeriesHistories _histories;
    private readonly List<string> _notes = [];

    /// <exception cref="InputException">The files are no such table.</exception>
    public CrossValidation(ComparisonInput input)
    {
        if (input.Paths.Any(IsOfRun))
        {
            throw new InputException(
                "A backtest of independent series has these scores already, in its summary.csv and series.csv. Those "
                    + "of a table of statsforecast's for the same data and origins can be set beside them. To score "
                    + "a forecast of independent series, name its outcomes with --actuals."
            );
        }

        _histories = new SeriesHistories(input);
        _table = LongTable.Read(input.Paths, input.ForForecasts, moreDates: [Cutoff]);
        Actual = Array.IndexOf(_table.Columns, Outcome);
        Models = Actual < 0 ? [] : SortColumns();
        if (Models.Length > 0)
            return;
        Dispose();
        throw new InputException(
            $"{_table.Source}: independent series are compared from the columns unique_id, ds, {Cutoff} and {Outcome}, "
                + "with a further column for each model."
        );
    }

    public string Source => _table.Source;

    public long Keys => _table.KeyCount;

    public int Actual { get; }

    public ModelColumns[] Models { get; }

    public int[] IntervalLevels => [.. Models.SelectMany(model => model.Intervals.Keys).Distinct().OrderDescending()];

    public IEnumerable<string> Notes => [.. _table.Notes, .. _notes.Select(note => $"{Source}: {note}")];

    public IEnumerable<SeriesForecasts> Series()
    {
        int column = _histories.Column(Outcome);
        foreach ((KeyRows rows, KeyPanel? history) in _histories.Beside(_table.Keys(), rows => rows.Key))
        {
            ErrorScale[] scales = history is null ? ScalesWithin(rows) : Scales(rows.Dates[1], history, column);
            yield return new SeriesForecasts(rows.Key, rows.Values, Horizons(rows), scales)
            {
                HasHistory = history is not null,
            };
        }
    }

    public void Dispose() => _table.Dispose();

    private static bool IsOfRun(string path)
    {
        string? folder = Path.GetFileNameWithoutExtension(path) == "forecasts" ? Path.GetDirectoryName(path) : path;
        return File.Exists(Path.Combine(folder ?? "", RunOutcome.RecordFile));
    }

    private ModelColumns[] SortColumns()
    {
        int rows = 0;
        KeyRows[] first =
        [
            .. _table.Keys().TakeWhile(key => (rows += key.Dates[0].Length) - key.Dates[0].Length < SampleRows),
        ];
        double[][] sample =
        [
            .. _table.Columns.Select((_, column) => first.SelectMany(key => key.Values[column]).ToArray()),
        ];
        (int Index, double[] Item)[] candidates = [.. sample.Index().Where(column => column.Index != Actual)];
        var sorter = new ColumnSorter(_table.Columns, isLong: false, candidates, level: null);
        _notes.AddRange(sorter.Notes);
        string[] unused =
        [
            .. candidates
                .Select(one => one.Index)
                .Except(sorter.Used)
                .Select(column => ReadingNotes.Quote(_table.Columns[column])),
        ];
        if (unused.Length > 0)
            _notes.Add($"Left out, as neither forecasts nor their intervals: {string.Join(", ", unused)}.");
        return Array.ConvertAll(sorter.Forecasts, model => ModelColumns.Of(model, sample));
    }

    /// <summary>The rows of one cutoff come in the order of their dates, with none left out.</summary>
    private int[] Horizons(KeyRows rows)
    {
        (long[] dates, long[] cutoffs) = (rows.Dates[0], rows.Dates[1]);
        Dictionary<long, int> steps = [];
        int[] horizons = new int[dates.Length];
        for (int row = 0; row < dates.Length; row++)
        {
            if (dates[row] <= cutoffs[row])
                throw new InputException($"{Source}: {rows.Key} has a row whose ds is not after its {Cutoff}.");
            if (row > 0 && (dates[row], cutoffs[row]) == (dates[row - 1], cutoffs[row - 1]))
            {
                throw new InputException(
                    $"{Source}: {rows.Key} has two rows with the same ds and {Cutoff}. Put the models side by side, "
                        + "in the columns of one table."
                );
            }

            horizons[row] = steps[cutoffs[row]] = steps.GetValueOrDefault(cutoffs[row]) + 1;
        }

        return horizons;
    }

    private ErrorScale[] Scales(long[] cutoffs, KeyPanel history, int column)
    {
        int season = _histories.Season(history);
        double[] values = history.Columns[column];
        Dictionary<long, ErrorScale> scales = [];
        return Array.ConvertAll(cutoffs, cutoff =>
            scales.GetOrAdd(cutoff, _ => ErrorScale.Of(values.AsSpan(0, RowsThrough(history.Dates, cutoff)), season))
        );
    }

    private static int RowsThrough(Timeline dates, long moment)
    {
        if (dates.Frequency == Frequency.Undated)
            return (int)Math.Clamp((moment / TimeSpan.TicksPerDay) - dates.FirstNumber + 1, 0, dates.Length);
        int found = Array.BinarySearch(dates.Starts, new DateTime(moment));
        return found >= 0 ? found + 1 : ~found;
    }

    private ErrorScale[] ScalesWithin(KeyRows rows)
    {
        long[] dates = rows.Dates[0];
        double[] outcomes = [.. rows.Values[Actual].Where((_, row) => row == 0 || dates[row] != dates[row - 1])];
        return [.. Enumerable.Repeat(ErrorScale.Of(outcomes, 1), dates.Length)];
    }
}
