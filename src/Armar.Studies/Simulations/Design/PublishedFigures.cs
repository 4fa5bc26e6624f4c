using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Methods.Users;

namespace Armar.Studies.Simulations.Design;

/// <summary>The figures that the paper prints for a study. They are only shown, and enter no calculation.</summary>
internal sealed class PublishedFigures
{
    public const string Authors = "Tonini, Chiaromonte and Giovannelli";

    private const string Extension = ".figures";

    /// <summary>Keys that leave a scenario's process and a method's definition as they are.</summary>
    private static readonly string[] Immaterial =
    [
        "name",
        "title",
        "replications",
        SimulationKeys.Precision,
        ReplicationCounts.StoredKey,
        "seed",
        "per-replication",
        "normality",
        "grid",
        "methods",
        LibraryMethods.StoredKey,
    ];

    private readonly Dictionary<(string Scenario, string Method, string Metric), double> _figures = [];

    /// <summary>None, unless the study is built in or an unchanged copy: beside others they would mislead.</summary>
    public static PublishedFigures For(JsonObject resolved)
    {
        var figures = new PublishedFigures();
        foreach (string builtIn in BuiltInStudies.Names.Where(known => Embedded.Has(known + Extension)))
        {
            if (HasNameOrTitle(resolved, builtIn) && HasDesign(resolved, builtIn))
                figures.Read(Embedded.Text(builtIn + Extension));
        }

        // A program's method may have the name of one of the paper's.
        JsonObject own = resolved[LibraryMethods.StoredKey] as JsonObject ?? [];
        foreach (var key in figures._figures.Keys.Where(key => own.ContainsKey(key.Method)).ToList())
            figures._figures.Remove(key);
        return figures;
    }

    public double? Find(Scenario scenario, string method, string metric) =>
        _figures.TryGetValue((scenario.Label, method, metric), out double figure) ? figure : null;

    private static bool HasNameOrTitle(JsonObject resolved, string builtIn) =>
        resolved["name"]?.ToString() == builtIn
        || (
            resolved["title"] is { } title
            && BuiltInStudies.Text(builtIn).Contains($"\"{title}\"", StringComparison.Ordinal)
        );

    private static bool HasDesign(JsonObject resolved, string builtIn)
    {
        SettingTable original = BuiltInStudies.Settings(builtIn);

        // Where a study departs from the paper's stated signal, the figures stand beside both readings.
        string[] ignored = original.Has(SimulationKeys.Signal) ? [.. Immaterial, SimulationKeys.Signal] : Immaterial;

        SettingTable stored = new SimulationDesign(original).Resolved;
        IEnumerable<string> keys = stored.Keys.Union(resolved.Select(pair => pair.Key)).Except(ignored);
        return keys.All(key => JsonNode.DeepEquals(stored[key], resolved[key]));
    }

    /// <summary>The metrics' names come first, then each scenario in brackets with a line for each method.</summary>
    private void Read(string text)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] lines = [.. text.Split('\n', Tidy).Where(line => line[0] != '#')];
        string[] metrics = lines[0].Split(' ', Tidy);
        string scenario = "";
        foreach (string line in lines[1..])
        {
            if (line[0] == '[')
            {
                scenario = line[1..^1];
                continue;
            }

            string[] cells = line.Split(' ', Tidy);
            for (int k = 1; k < cells.Length; k++)
            {
                if (Scenario.AsNumber(cells[k]) is { } figure)
                    _figures[(scenario, cells[0], metrics[k])] = figure;
            }
        }
    }
}
