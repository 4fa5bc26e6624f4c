using System.Text.Json.Nodes;
using Armar.Numerics.Processes;
using Armar.Studies.Core;

namespace Armar.Studies.Simulations.Design;

/// <summary>The keys that describe a simulated process. Each section's list is in its stored order.</summary>
internal static class ProcessKeys
{
    public static SettingKey<string[]?> Coefficients { get; } =
        Formulas("coefficients") with
        {
            Help = "Those of the first predictors in the simulated regression.",
        };

    public static SettingKey<string[]?> Ar { get; } = Formulas("ar");

    public static SettingKey<string[]?> Ma { get; } = Formulas("ma");

    public static SettingKey<string?> Count { get; } = Key.Text("count", "", "");

    public static SettingKey<string?> Sd { get; } = Key.Text("sd", "", "");

    public static SettingKey<string?> Distribution { get; } = Key.Text("distribution", "", "");

    public static SettingKey<string?> Df { get; } = Key.Text("df", "", "");

    public static SettingKey<ShockStructure> Structure { get; } = Key.Choice("structure", ShockStructure.Toeplitz, "");

    public static SettingKey<string?> Correlation { get; } = Key.Text("correlation", "", "");

    public static IReadOnlyList<SettingKey> OfGroup { get; } = [Count, Ar, Ma];

    public static IReadOnlyList<SettingKey> OfFactor { get; } = [Ar, Ma];

    public static IReadOnlyList<SettingKey> OfShocks { get; } = [Distribution, Df, Structure, Correlation];

    public static IReadOnlyList<SettingKey> OfErrors { get; } = [Ar, Ma, Sd];

    /// <summary>A list that may be empty.</summary>
    private static SettingKey<string[]?> Formulas(string name) =>
        Key.List(name, "", "") with
        {
            Shape = KeyShape.Table,
            Parse = table => table[name] is JsonArray { Count: 0 } ? null : table.List(name),
        };
}
