using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Comparisons;

/// <summary>A comparison's settings. Whatever is left null takes the same default as on the command line.</summary>
public sealed record ComparisonOptions
{
    /// <summary>The method that the others are held against; <c>ar</c>, or else the first.</summary>
    public string? Benchmark { get; init; }

    /// <summary>The methods to compare, and combinations of them such as <c>mean:A+B</c>.</summary>
    public IReadOnlyList<string>? Methods { get; init; }

    /// <summary>The series to compare them on.</summary>
    public IReadOnlyList<string>? Targets { get; init; }

    /// <summary>Whether the files forecast the series' level, and are converted to a backtest's target.</summary>
    public bool FromLevels { get; init; }

    /// <summary>The data that was forecast, or a folder of its releases, to score live forecasts against.</summary>
    public string? Actuals { get; init; }

    /// <summary>The coverage, in percent, of intervals that do not state theirs.</summary>
    public int? Level { get; init; }

    /// <summary>How many origins' errors the combinations' weights rest on.</summary>
    public int? ErrorWindow { get; init; }

    /// <summary>How the tests score an error.</summary>
    public Loss Loss { get; init; }

    /// <summary>Dates forecast that are not scored, such as <c>2020</c> or <c>2020-03..2021-06</c>.</summary>
    public IReadOnlyList<string>? LeaveOut { get; init; }

    /// <summary>The tests' options, the sub-periods, and what the report shows in detail.</summary>
    public EvaluationOptions Evaluation { get; init; } = new();

    /// <summary>The files' sheet, encoding, missing markers, forms of dates and numbers, and columns to skip.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>
    /// Any option by its study key, with a value as a study file would give it. It wins over a property.
    /// </summary>
    public IReadOnlyDictionary<string, object>? Keys { get; init; }

    /// <summary>The folder, and the progress reports: a unit is a file that is read, and the last the tests.</summary>
    public ExecutionOptions Execution { get; init; } = new();

    internal SettingTable ToSettings() =>
        Library.Settings(
            ComparisonKeys.All,
            [
                (ComparisonKeys.Benchmark, Benchmark),
                (ComparisonKeys.Methods, Methods),
                (ComparisonKeys.Target, Targets),
                (ComparisonKeys.FromLevels, FromLevels),
                (ComparisonKeys.Actuals, Actuals),
                (ComparisonKeys.Level, Level),
                (ComparisonKeys.ErrorWindow, ErrorWindow),
                (EvaluationKeys.Loss, Loss),
                (EvaluationKeys.LeaveOut, LeaveOut),
                .. Evaluation.Values(),
                (DataKeys.Sheet, Reading.Sheet),
                (DataKeys.SkipColumns, Reading.SkipColumns),
                (DataKeys.MissingMarkers, Reading.MissingMarkers),
                (DataKeys.Dash, Reading.Dash),
                (DataKeys.DateOrder, Reading.DateOrder),
                (DataKeys.DecimalMark, Reading.DecimalMark),
                (DataKeys.Encoding, Reading.Encoding),
            ],
            Keys
        );
}
