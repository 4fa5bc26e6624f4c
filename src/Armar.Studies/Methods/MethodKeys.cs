using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>
/// The options that several kinds of method share. One that a single kind has is declared in its file.
/// </summary>
internal static class MethodKeys
{
    public const int MostLags = 1000;

    public static SettingKey<int> YLags { get; } =
        Key.Int(
            "y-lags",
            12,
            (0, MostLags),
            "How many of the target's latest values are regressors",
            "monthly: 12; simulations: 3"
        );

    public static SettingKey<int> XLags { get; } =
        Key.Int(
            "x-lags",
            2,
            (0, MostLags),
            "Lags of each predictor in ardl-lasso, forest and inputs=lags",
            "monthly: 2"
        );

    /// <summary>Like the next three, a key of every kind. The study's key of the same name is its default.</summary>
    public static SettingKey<int?> Window { get; } =
        Key.OptionalInt("window", (1, 1_000_000), "Periods in the method's own rolling window");

    public static SettingKey<bool> Expanding { get; } =
        Key.Switch("expanding", "Start the method's every window at the first period");

    public static SettingKey<bool> Seasonal { get; } =
        Key.Switch("seasonal", "Remove seasonal patterns from the method's windows, and put the target's back");

    public static SettingKey<string[]?> Exclude { get; } =
        Key.List("exclude", "A,B", "Series that the method does not use, besides the study's");

    public static SettingKey<string[]?> Include { get; } =
        Key.List("include", "A,B", "The only series that the method uses as predictors");

    public static SettingKey<double?> Floor { get; } =
        Key.OptionalNumber("floor", new NumberRange(_ => true, "a number"), "The least that the method may forecast");

    public static IReadOnlyList<SettingKey> OfEveryKind { get; } = [Window, Expanding, Seasonal, Exclude];

    /// <summary>A user's code has always been passed keys of these names, and still is.</summary>
    public static IReadOnlyList<SettingKey> OfBuiltInKinds { get; } = [Include, Floor];

    public static IEnumerable<SettingKey> CommonTo(MethodKind kind) =>
        kind.TakesAnyKey ? OfEveryKind : OfEveryKind.Concat(OfBuiltInKinds);
}
