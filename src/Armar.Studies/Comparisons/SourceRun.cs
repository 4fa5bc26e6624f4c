using System.Globalization;
using System.Text.Json.Nodes;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Results;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Comparisons;

/// <summary>What the folder of a backtest, a forecast or a nowcast says of its forecasts.</summary>
internal sealed class SourceRun
{
    private const int ColumnsBeforeNaive = 4;

    /// <summary>Both forecasts.csv and quantiles.csv begin with these, which name the forecast.</summary>
    private const int SubjectColumns = 5;

    private readonly string _path;
    private readonly JsonObject _record;
    private readonly SettingTable _settings;
    private readonly Lazy<Grid?> _naive;
    private ILookup<string, int>? _naiveRows;

    private SourceRun(string path, JsonObject record, JsonObject settings)
    {
        _path = path;
        _record = record;
        _naive = new Lazy<Grid?>(() => ReadTable(EvaluationTables.NaiveForecastsFile));
        _settings = new SettingTable(settings, key => $"{Path.Combine(path, RunOutcome.RecordFile)}, '{key}'");
    }

    public string Folder => _path;

    public bool IsBacktest => Kind == "backtest";

    public bool IsNowcast => Kind == "nowcast";

    public bool IsIndependent => Kind.StartsWith("independent-", StringComparison.Ordinal);

    public SettingTable Settings => _settings;

    /// <summary>The coverage of its intervals. The first is that of the columns lower and upper.</summary>
    public int[] Levels => _settings.Read(DesignKeys.Levels);

    /// <summary>The data that it ran on.</summary>
    public Panel Panel => field ??= ReadPanel();

    public bool HasJournal => File.Exists(Path.Combine(_path, SqliteJournal.FileName));

    private string Kind => _record["kind"]!.ToString();

    private TargetForm Form => IsNowcast ? TargetForm.Point : _settings.Read(DesignKeys.Form);

    private Dictionary<string, (int Code, int Lag)> Codes => field ??= ReadCodes();

    /// <summary>The run whose folder, or whose forecasts.csv, a path names; null if it names neither.</summary>
    public static SourceRun? At(string path) =>
        Directory.Exists(path) ? Open(path)
        : Path.GetFileName(path) == SetForecast.File ? Open(Path.GetDirectoryName(Path.GetFullPath(path))!)
        : null;

    /// <summary>Null if the folder has no run.json of a study that makes forecasts.</summary>
    private static SourceRun? Open(string path) =>
        OutputFolder.Record(path) is { } record
        && record["kind"]?.ToString()
            is "backtest"
                or "forecast"
                or "nowcast"
                or "independent-backtest"
                or "independent-forecast"
        && record["settings"] is JsonObject settings
            ? new SourceRun(path, record, settings)
            : null;

    /// <summary>The first release's run.json describes no methods, but each of its methods was a kind.</summary>
    public bool Nests(string method, string other) =>
        _record["methods"] is JsonObject methods
            ? (methods[method] as JsonObject)?["nests"] is JsonArray nested
                && nested.Any(name => name?.ToString() == other)
            : MethodCatalog.Default.Any(kind => kind.Name == method && kind.Nests.Contains(other))
                || (method == "auto" && AutoOne.Kind.Nests.Contains(other));

    /// <summary>A target's publication lag, for a forecasts.csv that has no column known_through.</summary>
    public int Lag(string target) =>
        Codes.TryGetValue(target, out (int Code, int Lag) coded)
            ? coded.Lag
            : Codes.FirstOrDefault(pair => NameComparer.AnyCase.Equals(pair.Key, target)).Value.Lag;

    /// <summary>Null if the run has no such series, or is of independent series, which have no codes.csv.</summary>
    public TargetDefinition? Definition(string target, double rowsPerYear) =>
        Codes.TryGetValue(target, out (int Code, int Lag) coded)
            ? new TargetDefinition(new Transform(coded.Code), Form, rowsPerYear)
            : null;

    /// <summary>Each naive benchmark's forecasts for some dates. None if the folder has no table of them.</summary>
    public (string Name, double[] Forecasts)[] NaiveForecasts(string target, int horizon, string[] dates)
    {
        if (_naive.Value is not { } grid)
            return [];
        _naiveRows ??= Enumerable
            .Range(1, grid.Height - 1)
            .ToLookup(row => $"{ForecastFile.Unguarded(grid.Text(row, 0))},{grid[row, 1]},{grid[row, 3]}");
        int[] rows = Array.ConvertAll(dates, date => _naiveRows[$"{target},{horizon},{date}"].FirstOrDefault(-1));
        return
        [
            .. from column in Enumerable.Range(0, grid.Width).Skip(ColumnsBeforeNaive)
            select (grid.Text(0, column), Array.ConvertAll(rows, row => Number(grid, row, column))),
        ];
    }

    /// <summary>Gives the forecasts in some rows of its forecasts.csv their quantiles, if it wrote any.</summary>
    public void AddQuantiles(ForecastColumn column, Grid forecasts, int[] rows)
    {
        if (ReadTable(QuantileRow.File) is not { Width: >= SubjectColumns + 3 } grid)
            return;
        ILookup<string, int> positions = rows.Index().ToLookup(row => Subject(forecasts, row.Item), row => row.Index);
        foreach (int row in ForecastRows.OfBaseline(grid, 0, Enumerable.Range(1, grid.Height - 1)))
        {
            double probability = Number(grid, row, SubjectColumns + 1);
            if (grid[row, SubjectColumns] is not QuantileRow.Transformed || probability is not (> 0 and < 1))
                continue;
            if (!column.Quantiles.TryGetValue(probability, out double[]? values))
                column.Quantiles[probability] = values = ForecastSet.Blank(rows.Length);
            foreach (int position in positions[Subject(grid, row)])
                values[position] = Number(grid, row, SubjectColumns + 2);
        }

        static string Subject(Grid table, int row) =>
            string.Join(
                '\n',
                Enumerable.Range(0, Math.Min(SubjectColumns, table.Width)).Select(at => table.Text(row, at))
            );
    }

    public static double Number(Grid grid, int row, int column) =>
        row >= 0
        && double.TryParse(grid[row, column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;

    private Grid? ReadTable(string file)
    {
        string path = Path.Combine(_path, file);
        return File.Exists(path)
            ? GridReader.Read(FileBytes.Read(path), path, new ReadOptions(), new ReadingNotes())[0]
            : null;
    }

    private Dictionary<string, (int Code, int Lag)> ReadCodes()
    {
        Dictionary<string, (int, int)> codes = [];
        if (ReadTable("codes.csv") is not { } grid)
            return codes;

        for (int row = 1; row < grid.Height; row++)
        {
            if (Whole(row, 1) is >= 1 and <= 7 and int code)
                codes[ForecastFile.Unguarded(grid.Text(row, 0))] = (code, Whole(row, 3));
        }

        return codes;

        int Whole(int row, int column) =>
            int.TryParse(grid[row, column], NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : 0;
    }

    private Panel ReadPanel()
    {
        try
        {
            using var reader = new FolderReader(_path);
            return PanelFormat.Load(StudyDefinition.FromBytes(reader.Study)).Panel;
        }
        catch (JournalException error)
        {
            throw new InputException(error.Message);
        }
    }
}
