using Armar.Studies.Core;

namespace Armar.Studies.Origins.Keys;

/// <summary>The options that say what is known or assumed of the future.</summary>
internal static class ScenarioKeys
{
    public static SettingKey<string[]?> Known { get; } =
        Key.List("known", "A,B", "Series that are published ahead, whose values at the date forecast may be used");

    public static SettingKey<string[]?> Assume { get; } =
        Key.List(
            "assume",
            "SERIES=4.5|+30%",
            "A scenario: a level that is held, or a departure from the baseline such as +1 or -10%, at every horizon"
        );

    /// <summary>It names files, so it is never stored: their levels are, under <see cref="Stored"/>.</summary>
    public static SettingKey Files { get; } =
        new(
            "scenario",
            "FILE",
            "A scenario: a data file of future dates with levels of some series, where a blank is free. May be repeated.",
            KeyShape.Repeated
        );

    /// <summary>By scenario, series and date, the level that is assumed.</summary>
    public static SettingKey Stored { get; } = new("scenarios", "", "", KeyShape.Table);
}
