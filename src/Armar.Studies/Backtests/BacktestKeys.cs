using Armar.Numerics.Methods;
using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods;

namespace Armar.Studies.Backtests;

internal static class BacktestKeys
{
    /// <summary>The keys that shape a backtest's results.</summary>
    public static IReadOnlyList<SettingKey> All { get; } =
    [
        new("target", "A[,B]|all", "The series to forecast.", KeyShape.List),
        new("horizons", "1,12|1-12", "Periods ahead (monthly: 1 and 12).", KeyShape.List),
        new("window", "N", "Periods in the rolling window (monthly: 132), or in the shortest expanding one."),
        new("expanding", "", "Start every window at the first period.", KeyShape.Switch),
        new("first-origin", "DATE", "The first date that forecasts are made at (the earliest possible)."),
        new("last-origin", "DATE", "The last (the latest with an outcome)."),
        new(
            "methods",
            "A,B",
            $"Any of {string.Join(", ", Method.All.Select(method => method.Name))}. "
                + "Also combinations, as in mean:ar+lasso-y, by mean, median or weighted. The benchmark ar always runs.",
            KeyShape.List
        ),
        new(
            "transform",
            "SERIES=5|auto",
            "Transform codes 1 to 7, over the file's own; auto chooses the rest by unit-root tests.",
            KeyShape.List
        ),
        new(
            "target-form",
            SettingTable.Choices<TargetForm>(),
            "Forecast the average change to the horizon, or the value there (average)."
        ),
        new("exclude", "A,B", "Series that are not predictors.", KeyShape.List),
        new("max-gap", "N", "The most missing periods in a row that are filled (3); 0 fills none."),
        new("level", "PERCENT", "The coverage of the prediction intervals (90).") { ChangesUnits = false },
        new("error-window", "N", "How many origins' errors the intervals and weights rest on (monthly: 132)."),
        new(
            "warm-up",
            "",
            "Also forecast, unscored, from the origins before the first, so that it has intervals.",
            KeyShape.Switch
        ),
        new(
            "publication-lag",
            "N|SERIES=N",
            "Periods until a value is published, for all series or for some (0).",
            KeyShape.List
        ),
        new(
            "outcomes",
            SettingTable.Choices<OutcomeRelease>(),
            "With a folder of releases, the one that forecasts are scored against (first)."
        ),
        .. MethodKeys.All,
        .. EvaluationKeys.All,
    ];
}
