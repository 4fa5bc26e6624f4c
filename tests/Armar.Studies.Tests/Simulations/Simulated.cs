using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Summary;

namespace Armar.Studies.Tests.Simulations;

internal static class Simulated
{
    public const string Small = """
        replications = 60
        coefficients = [1, -1]
        [grid]
        n = 6
        t = 40
        snr = [1, 10]
        phi = 0.5
        [[predictors]]
        ar = ["phi"]
        """;

    public static SimulationStudy Study(string toml, JsonObject flags = null) =>
        SimulationStudy.Open(
            StudyFile.Parse(toml, "study.toml").Overlaid(new SettingTable(flags ?? [], key => $"--{key}"))
        );

    public static SimulationSummary Run(string toml, JsonObject flags = null) =>
        (SimulationSummary)InProcess.Fold(Study(toml, flags)).Summary;

    public static JsonObject Flags(int replications, params string[] sets) =>
        new()
        {
            ["replications"] = replications,
            ["set"] = sets.Length == 0 ? null : new JsonArray([.. sets.Select(set => (JsonNode)set)]),
        };

    public static Estimate Of(this SimulationSummary summary, string method, string metric, int scenario = 0) =>
        summary.Rows.Single(row => (row.Scenario, row.Method, row.Metric) == (scenario, method, metric)).Estimate;
}
