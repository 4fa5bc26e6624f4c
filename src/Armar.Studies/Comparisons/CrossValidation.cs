using Armar.Studies.Core;
using Armar.Studies.Evaluation.Across;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Keyed;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Runs;

namespace Armar.Studies.Comparisons;

/// <summary>One series of a table of cross-validation, with each row's horizon and the scale of its errors.</summary>
internal sealed record ValidatedSeries(KeyRows Rows, int[] Horizons, ErrorScale[] Scales)
{
    /// <summary>Whether the scales come from its history, and not from the table's outcomes.</summary>
    public bool HasHistory { get; init; }
}

/// <summary>statsforecast's table of cross-validation, of any size. It lies on disk until it is disposed.</summary>
internal sealed class CrossValidation : IDisposable
{
    private const string Cutoff = "cutoff";
    private const string Outcome = "y";

    private readonly LongTable _table;
    private readonly SettingTable _settings;

    /// <exception cref="InputException">The files are no such table.</exception>
    public CrossValidation(IReadOnlyList<string> paths, SettingTable settings)
    {
        _settings = settings;
        if (paths.Any(IsOfRun))
        {
            throw new InputException(
                "A run of independent series has these scores already, in its summary.csv and series.csv. Those of "
                    + "a table of statsforecast's for the same data and origins can be set beside them."
            );
        }

        _table = LongTable.Read(paths, DataKeys.Options(settings), moreDates: [Cutoff]);
        Actual = Array.IndexOf(_table.Columns, Outcome);
        Models = ModelColumns.Among(_table.Columns.Index().Where(column => column.Index != Actual));
        if (Actual >= 0 && Models.Length > 0)
            return;
        Dispose();
        throw new InputException(
            $"{_table.Source}: independent series are compared from the columns unique_id, ds, {Cutoff} and {Outcome}, "
                + "with a further column for each model."
        );
    }

    public string Source => _table.Source;

    public long Keys => _table.KeyCount;

    /// <summary>The column of outcomes.</summary>
    public int Actual { get; }

    public ModelColumns[] Models { get; }

    public IEnumerable<string> Notes => _table.Notes;

    /// <summary>The history, if the settings name one.</summary>
    private KeyedData? Actuals =>
        field ??= _settings.Read(ComparisonKeys.Actuals) is { } path
            ? KeyedData.Read([path], DataKeys.Options(_settings) with { SkipColumns = [], Sheet = null })
            : null;

    /// <summary>In the natural order of their names, which is that of the history's too.</summary>
    public IEnumerable<ValidatedSeries> Series()
    {
        int column = Actuals is null ? 0 : HistoryColumn(Actuals.Columns);
        using IEnumerator<KeyPanel> histories = (Actuals?.All() ?? []).GetEnumerator();
        bool hasMore = histories.MoveNext();
        foreach (KeyRows rows in _table.Keys())
        {
            while (hasMore && NaturalOrder.Compare(histories.Current.Key, rows.Key) < 0)
                hasMore = histories.MoveNext();
            KeyPanel? history = hasMore && histories.Current.Key == rows.Key ? histories.Current : null;
            ErrorScale[] scales = history is null ? ScalesWithin(rows) : Scales(rows.Dates[1], history, column);
            yield return new ValidatedSeries(rows, Horizons(rows), scales) { HasHistory = history is not null };
        }
    }

    public void Dispose() => _table.Dispose();

    private static bool IsOfRun(string path)
    {
        string? folder = Path.GetFileNameWithoutExtension(path) == "forecasts" ? Path.GetDirectoryName(path) : path;
        return File.Exists(Path.Combine(folder ?? "", RunOutcome.RecordFile));
    }

    private int HistoryColumn(string[] columns) =>
        columns.Length == 1 ? 0
        : Array.IndexOf(columns, Outcome) is >= 0 and int column ? column
        : throw _settings.Error(
            ComparisonKeys.Actuals,
            $"the file has several columns of values, and none is {Outcome}."
        );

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
        int season = _settings.Read(IndependentKeys.Season)?[0] ?? history.Dates.Season;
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
