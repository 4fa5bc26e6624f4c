using Armar.Numerics.Evaluation;
using Armar.Studies.Core;

namespace Armar.Studies.Evaluation;

internal static class EvaluationKeys
{
    /// <summary>The keys that say how stored forecasts are judged and shown. None of them changes a forecast.</summary>
    public static IReadOnlyList<SettingKey> All =>
        field ??= [.. Declared.Select(key => key with { ChangesUnits = false })];

    private static SettingKey[] Declared =>
        [
            new("loss", SettingTable.Choices<Loss>(), "How the tests and the report score an error (squared)."),
            new(
                "periods",
                "2007..2009,2010..",
                "Sub-periods to judge apart as well, by the date forecast.",
                KeyShape.List
            ),
            new("leave-out", "2020|FROM..TO", "Dates forecast that are not scored.", KeyShape.List),
            new("mcs-level", "PERCENT", "The confidence of the model confidence set (90)."),
            new("mcs-draws", "N", "Its bootstrap's resamples (2000)."),
            new(
                "mcs-block",
                "N",
                "Their blocks' mean length (the horizon, or half the cube root of the number of forecasts if that is more)."
            ),
            new("mcs-seed", "N", "Their seed (1)."),
            new(
                "fluctuation-window",
                "SHARE",
                "The share of the forecasts in the fluctuation test's rolling window (0.3)."
            ),
            new(
                "chart-targets",
                "A,B",
                "The targets that the report shows in detail (up to three, or else the first).",
                KeyShape.List
            ),
            new(
                "chart-horizons",
                "1,12",
                "The horizons that it shows in detail (up to three, or else the first and the last).",
                KeyShape.List
            ),
        ];
}
