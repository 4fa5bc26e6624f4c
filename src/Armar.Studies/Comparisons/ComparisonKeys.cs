using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Panels;

namespace Armar.Studies.Comparisons;

/// <summary>A comparison's options, in the order of its help.</summary>
internal static class ComparisonKeys
{
    public static SettingKey<string?> Benchmark { get; } =
        Key.Text("benchmark", "METHOD", "The method that the others are held against", "ar, or else the first") with
        {
            ChangesUnits = false,
        };

    public static SettingKey<string[]?> Methods { get; } =
        Key.List("methods", "A,B", "The methods to compare, and combinations such as mean:A+B or best:A+B", "all");

    public static SettingKey<string[]?> Target { get; } =
        Key.List("target", "A,B", "The series to compare them on", "all");

    public static SettingKey<bool> FromLevels { get; } =
        Key.Switch("from-levels", "The files forecast the series' level: convert them to the backtest's target");

    public static SettingKey<int?> Level { get; } =
        Key.OptionalInt(
            "level",
            (1, 99),
            "The coverage of intervals that do not state theirs",
            "90; Prophet's, 80"
        ) with
        {
            ChangesUnits = false,
        };

    public static SettingKey<int> ErrorWindow { get; } =
        DesignKeys.ErrorWindow with
        {
            Help = "How many origins' errors weighted: and best: rest on (monthly: 132).",
        };

    public static SettingKey<string?> Actuals { get; } =
        Key.Path(
            "actuals",
            "DATA",
            "The data that was forecast, or a folder of its releases, to score forecasts that were made live"
        );

    public static SettingKey<OutcomeRelease> Outcomes { get; } =
        DesignKeys.Outcomes with
        {
            Help = "Where there are several releases, the one that forecasts are scored against (first).",
        };

    public static SettingKey<bool> Compounded { get; } =
        Key.Switch(
            "compounded",
            "The tables give compounded rates of growth: convert them to a run's log rates (if they have an as_of)"
        );

    /// <summary>How to read --actuals. They do not apply to the forecasts.</summary>
    public static IReadOnlyList<SettingKey> OfActuals { get; } =
    [
        DataKeys.Codes,
        DataKeys.Table,
        DataKeys.DatesRun,
        DataKeys.DateColumn,
        DataKeys.KeyColumns,
        DataKeys.ValueColumn,
        DataKeys.TimeZone,
        DataKeys.RepeatedDates,
        DataKeys.MissingPeriods,
    ];

    /// <summary>Those of a comparison that tests each target by itself.</summary>
    public static IReadOnlyList<SettingKey> OfStudy { get; } =
    [Benchmark, Methods, Target, FromLevels, Compounded, Outcomes, Level, ErrorWindow, .. EvaluationKeys.All];

    public static IReadOnlyList<SettingKey> OfIndependent { get; } =
    [
        IndependentKeys.Independent with
        {
            Help = "Score statsforecast's cross-validation across its series (if there are more than 1,000).",
        },
        IndependentKeys.Season,
        IndependentKeys.Format,
    ];

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        .. OfStudy,
        Actuals,
        .. OfIndependent,
        DataKeys.Sheet,
        DataKeys.SkipColumns,
        DataKeys.MissingMarkers,
        DataKeys.Dash,
        DataKeys.DateOrder,
        DataKeys.DecimalMark,
        DataKeys.Encoding,
        .. OfActuals,
    ];
}
