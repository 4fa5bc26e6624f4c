using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations;

/// <summary>A simulation's options.</summary>
internal static class SimulationKeys
{
    public const int MostReplications = 100_000_000;

    private static readonly string[] FileOnly =
    [
        "name",
        "title",
        "experiment",
        "grid",
        "predictors",
        "factor",
        "shocks",
        "errors",
        "coefficients",
        "method",
    ];

    public static SettingKey<int> Replications { get; } =
        Key.Int(
            "replications",
            1000,
            (1, MostReplications),
            "Replications of each scenario. Raising it on a finished run computes only the new ones",
            "the study's"
        ) with
        {
            ChangesUnits = false,
        };

    public static SettingKey Seed { get; } =
        new("seed", "N", "With the scenario and the replication's number, it fixes every draw (1).");

    public static SettingKey Set { get; } =
        new(
            "set",
            "n=150,300",
            "Values for a variable of the grid, instead of the study's own. May be repeated.",
            KeyShape.Repeated
        );

    public static SettingKey Methods { get; } =
        new(
            "methods",
            "A,B",
            "The methods to compare, by the names that the study or Armar gives them.",
            KeyShape.List
        );

    public static SettingKey<string?> RelativeTo { get; } =
        Key.Text("relative-to", "METHOD", "The method that ratios are taken to", "the first");

    public static SettingKey<bool> PerReplication { get; } =
        Key.Switch("per-replication", "Also write replications.csv, with a row for each replication and method") with
        {
            ChangesUnits = false,
        };

    public static IReadOnlyList<SettingKey> All { get; } =
    [
        Replications,
        Seed,
        Set,
        Methods,
        RelativeTo,
        PerReplication,
        .. MethodKeys.All,
        .. FileOnly.Select(name => new SettingKey(name, "", "", KeyShape.Table)),
    ];
}
