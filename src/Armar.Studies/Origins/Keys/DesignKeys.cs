using System.Text.Json.Nodes;
using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.External;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Methods.Specs;
using Armar.Studies.Methods.Users;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Keys;

/// <summary>The options of the studies that forecast from origins of a panel.</summary>
internal static class DesignKeys
{
    public const int MostPeriods = 1_000_000;

    public static SettingKey<string[]?> Target { get; } = Key.List("target", "A[,B]|all", "The series to forecast");

    public static SettingKey<int[]?> Horizons { get; } =
        Key.Ints("horizons", (1, 10_000), "Periods ahead", "monthly: 1 and 12");

    public static SettingKey<int> Window { get; } =
        Key.Int(
            "window",
            132,
            (1, MostPeriods),
            "Periods in the rolling window, or in the shortest expanding one",
            "monthly: 132"
        );

    public static SettingKey<bool> Expanding { get; } =
        Key.Switch("expanding", "Start every window at the first period");

    public static SettingKey<string?> FirstOrigin { get; } =
        Key.Text(
            "first-origin",
            "DATE",
            "The first date that forecasts are made at; a year means its start",
            "the earliest possible"
        );

    public static SettingKey<string?> LastOrigin { get; } =
        Key.Text("last-origin", "DATE", "The last date that forecasts are made at", "the latest with an outcome");

    public static SettingKey<int> OriginStep { get; } =
        Key.Int("origin-step", 1, (1, MostPeriods), "Forecast from every Nth origin, counting from the first");

    public static SettingKey<string?> Origin { get; } =
        Key.Text("origin", "DATE", "Forecast from this date", "each target's latest value");

    public static SettingKey<bool> RecentOnly { get; } =
        Key.Switch("recent-only", "Leave out the targets that end more than a window before the latest does") with
        {
            Former = "true",
        };

    public static SettingKey Methods { get; } =
        SpecReader.MethodsKey with
        {
            Help =
                $"Any of {string.Join(", ", MethodCatalog.All.Select(kind => kind.Name))}. "
                + "Give one its own name and keys, as in sparse=lasso(max-selected=5|10), where | makes a grid. "
                + "Combine by mean, median, weighted or best, as in mean:ar+lasso-y or best:sparse. "
                + "Bring your own as python:FILE.py:FUNCTION, python:MODULE:CLASS or r:FILE.R:FUNCTION. "
                + "The benchmark always runs.",
        };

    public static SettingKey<string?> Benchmark { get; } =
        Key.Text(
            "benchmark",
            "METHOD",
            "The method that the others are held against, which always runs",
            "ar; independent series: seasonal-naive"
        );

    public static SettingKey<TrainingRows> TrainingRows { get; } =
        Key.Choice(
            "training-rows",
            Keys.TrainingRows.AfterUsedLags,
            "Whether training starts after the lags that some method uses, or after all that are allowed, as in Armar 0.2"
        ) with
        {
            Former = SettingTable.Spell(Keys.TrainingRows.AfterAllLags),
            Since = 3,
        };

    public static SettingKey<string[]?> Transform { get; } =
        Key.List(
            "transform",
            "SERIES=5|auto",
            "Transform codes 1 to 7, over the file's own; auto chooses the rest by unit-root tests"
        );

    public static SettingKey<TargetForm> Form { get; } =
        Key.Choice("target-form", TargetForm.Average, "Forecast the average change to the horizon, or the value there");

    public static SettingKey<string[]?> Exclude { get; } = Key.List("exclude", "A,B", "Series that are not predictors");

    public static SettingKey<string[]?> Aggregate { get; } =
        Key.List(
            "aggregate",
            "RULE|SERIES=RULE",
            "How series of a finer frequency than the target's are used: growth, average, sum, last, umidas or none",
            "growth, if several files are named"
        );

    public static SettingKey<int> TransformVersion { get; } =
        Key.Int(
            "transform-version",
            2,
            (1, 2),
            "How unit-root tests choose a code: 1 is as in Armar 0.2",
            "2, or 1 with an earlier --auto-version"
        ) with
        {
            Former = "1",
            Since = 3,
        };

    public static SettingKey<bool> Seasonal { get; } =
        Key.Switch(
            "seasonal",
            "Remove seasonal patterns within each window, and put the target's back into the forecast, as auto does"
        );

    public static SettingKey<int> SeasonalVersion { get; } =
        Key.Int(
            "seasonal-version",
            2,
            (1, 2),
            "How seasonal patterns are estimated: 1 is as in Armar 0.2",
            "2, or 1 with an earlier --auto-version"
        ) with
        {
            Former = "1",
            Since = 3,
        };

    public static SettingKey<string[]?> Outliers { get; } =
        Key.List("outliers", "FROM..TO", "Dates that no fit or interval learns from, such as 2020-03..2020-09");

    public static SettingKey<int> MaxGap { get; } =
        Key.Int("max-gap", 3, (0, 100), "The most missing periods in a row that are filled; 0 fills none");

    public static SettingKey<int> Level { get; } =
        Key.Int("level", 90, (1, 99), "The coverage of the prediction intervals, in percent") with
        {
            ChangesUnits = false,
        };

    /// <summary>The same key, for the studies that take several levels. One alone is stored as a number.</summary>
    public static SettingKey<int[]> Levels { get; } =
        new(Level, "90,68", "The intervals' coverage in percent; the first fills lower and upper (90).", KeyShape.List)
        {
            Default = [Level.Default],
            Parse = table => [.. table.List(Level)!.Select(text => table.ParseInt(Level, text, 1, 99)).Distinct()],
            Store = levels => levels is [int only] ? only : new JsonArray([.. levels.Select(level => (JsonNode)level)]),
            ChangesUnits = false,
        };

    public static SettingKey<IntervalRule> Intervals { get; } =
        Key.Choice(
            "intervals",
            IntervalRule.Seasonal,
            "Whether intervals follow the target's volatility, and its season too"
        ) with
        {
            ChangesUnits = false,
            Former = SettingTable.Spell(IntervalRule.Plain),
        };

    /// <summary>Distinct probabilities, in rising order.</summary>
    public static SettingKey<double[]?> Quantiles { get; } =
        new("quantiles", "0.1,0.5,0.9", "Write the quantiles at these probabilities to quantiles.csv.", KeyShape.List)
        {
            Default = null,
            Parse = table => [.. table.List(Quantiles!)!.Select(text => Probability(table, text)).Distinct().Order()],
            Store = all => all is null ? null : new JsonArray([.. all.Select(one => (JsonNode)one)]),
            ChangesUnits = false,
        };

    public static SettingKey<string[]?> Bounds { get; } =
        Key.List(
            "bounds",
            "SERIES=0..100|none",
            "Limits on a target's level, such as 0.. or 0..100; none infers no limits",
            "auto: a series that has never been negative stays so"
        ) with
        {
            Default = ["auto"],
            ChangesUnits = false,
            Former = "none",
            Since = 3,
        };

    public static SettingKey<int> ErrorWindow { get; } =
        Key.Int(
            "error-window",
            132,
            (1, 10_000),
            "How many origins' errors the intervals and weights rest on",
            "monthly: 132"
        );

    public static SettingKey<bool> WarmUp { get; } =
        Key.Switch("warm-up", "Also forecast, unscored, from the origins before the first, so that it has intervals");

    public static SettingKey<string[]?> PublicationLag { get; } =
        Key.List(
            "publication-lag",
            "N|SERIES=N",
            "Periods until a value is published, for all series or for some; a nowcast counts months",
            "0"
        );

    public static SettingKey<OutcomeRelease> Outcomes { get; } =
        Key.Choice(
            "outcomes",
            OutcomeRelease.First,
            "With a folder of releases, the one whose values are the actuals that forecasts are scored against"
        );

    /// <summary>The methods' options, and the tables that describe methods.</summary>
    public static IReadOnlyList<SettingKey> OfMethods { get; } =
    [.. MethodCatalog.Keys, SpecReader.TablesKey, LibraryMethods.StoredKey, ExternalMethods.StoredKey];

    /// <summary>The value of <see cref="Levels"/> for a program's choices.</summary>
    public static int[] LevelsOf(int? first, IReadOnlyList<int> further) => [first ?? Level.Default, .. further];

    /// <summary>The value of <see cref="Aggregate"/> for a program's choices.</summary>
    public static string[] Rules(Aggregation? usual, IReadOnlyDictionary<string, Aggregation>? bySeries) =>
        [
            .. usual is { } rule ? [SettingTable.Spell(rule)] : Array.Empty<string>(),
            .. bySeries?.Select(pair => $"{pair.Key}={SettingTable.Spell(pair.Value)}") ?? [],
        ];

    /// <summary>The value of <see cref="Transform"/> for a program's choices.</summary>
    public static string[] Codes(IReadOnlyDictionary<string, int>? codes, bool isAuto) =>
        [.. Library.Pairs(codes), .. isAuto ? ["auto"] : Array.Empty<string>()];

    private static double Probability(SettingTable table, string text) =>
        table.ParseNumber(
            Quantiles,
            text,
            number => number is > 0 and < 1,
            "a probability between 0 and 1, such as 0.9"
        );
}
