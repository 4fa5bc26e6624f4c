using Armar.Studies.Core;
using Armar.Studies.Methods;

namespace Armar.Studies.Simulations;

internal static class SimulationKeys
{
    /// <summary>The keys that are flags too.</summary>
    public static IReadOnlyList<SettingKey> Flags { get; } =
    [
        new(
            "replications",
            "N",
            "Replications of each scenario. Raising it on a finished run computes only the new ones."
        ),
        new("seed", "N", "With the scenario and the replication's number, it fixes every draw (1)."),
        new(
            "set",
            "n=150,300",
            "Values for a variable of the grid, instead of the study's own. May be repeated.",
            KeyShape.Repeated
        ),
        new(
            "methods",
            "A,B",
            "The methods to compare, by the names that the study or Armar gives them.",
            KeyShape.List
        ),
        new("relative-to", "METHOD", "The method that ratios are taken to (the first)."),
        new(
            "per-replication",
            "",
            "Also write replications.csv, with a row for each replication and method.",
            KeyShape.Switch
        ),
        .. MethodKeys.All,
    ];

    public static IEnumerable<string> Names =>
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
            .. Flags.Select(key => key.Name),
        ];
}
