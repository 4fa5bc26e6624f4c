using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation;

/// <summary>The options that say how forecasts are evaluated and shown. None of them changes a forecast.</summary>
internal static class EvaluationKeys
{
    public static SettingKey<Loss> Loss { get; } =
        Key.Choice("loss", Numerics.Evaluation.Loss.Squared, "How the tests and the report score a forecast");

    public static SettingKey<string[]?> Periods { get; } =
        Key.List("periods", "2007..2009,2010..", "Sub-periods to evaluate apart as well, by the date forecast");

    public static SettingKey<string[]?> LeaveOut { get; } =
        Key.List("leave-out", "2020|FROM..TO", "Dates forecast that are not scored");

    public static SettingKey<string[]?> Nested { get; } =
        Key.List("nested", "A,B", "Further methods or grids that nest the benchmark, and so get the Clark–West test");

    public static SettingKey<int> AllPairs { get; } =
        Key.Int("all-pairs", 50, (1, 100_000), "Test every pair of methods, if there are at most this many");

    public static SettingKey<McsDrawing> Mcs { get; } =
        Key.Choice("mcs", McsDrawing.Cosine, "The model confidence set's draws; a bootstrap rules out too many") with
        {
            Former = SettingTable.Spell(McsDrawing.Bootstrap),
        };

    public static SettingKey<int> McsLevel { get; } =
        Key.Int(
            "mcs-level",
            90,
            (50, 99),
            "The confidence of the model confidence set, in percent; --level is for intervals"
        );

    public static SettingKey<int> McsDraws { get; } =
        Key.Int("mcs-draws", 2000, (100, 100_000), "The number of draws for that set and for the stepwise test");

    public static SettingKey<int?> McsBlock { get; } =
        Key.OptionalInt(
            "mcs-block",
            (1, 10_000),
            "Use the bootstrap for that set, with blocks of this mean length",
            "the overlap, or half the cube root of the number of forecasts if that is more"
        );

    public static SettingKey<int> McsSeed { get; } =
        Key.Int("mcs-seed", 1, (0, int.MaxValue), "The seed of those draws");

    public static SettingKey<double> FluctuationWindow { get; } =
        Key.Number(
            "fluctuation-window",
            FluctuationTest.UsualShare,
            new NumberRange(FluctuationTest.IsAllowed, "a share from 0.05 to 0.95"),
            "The share of the forecasts in the fluctuation test's rolling window"
        );

    public static SettingKey<string[]?> ChartTargets { get; } =
        Key.List(
            "chart-targets",
            "A,B",
            "The targets that the report shows in detail",
            "up to three, or else the first"
        );

    public static SettingKey<int[]?> ChartHorizons { get; } =
        Key.Ints(
            "chart-horizons",
            (1, 10_000),
            "The horizons that the report shows in detail",
            "up to three, or else the first and the last"
        );

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        .. new SettingKey[]
        {
            Loss,
            Periods,
            LeaveOut,
            Nested,
            AllPairs,
            Mcs,
            McsLevel,
            McsDraws,
            McsBlock,
            McsSeed,
            FluctuationWindow,
            ChartTargets,
            ChartHorizons,
        }.Select(key => key with { ChangesUnits = false }),
    ];
}
