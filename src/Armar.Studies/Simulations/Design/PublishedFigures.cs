using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Simulations.Design;

/// <summary>The figures that the paper prints for a study. They are shown beside ours, and enter no calculation.</summary>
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
        "seed",
        "per-replication",
        "grid",
        "methods",
    ];

    private readonly Dictionary<(string Scenario, string Method, string Metric), double> _figures = [];

    /// <summary>None, unless the study is a built-in one or an unchanged copy: other processes or methods would make them mislead.</summary>
    public static PublishedFigures For(JsonObject resolved)
    {
        var figures = new PublishedFigures();
        string? title = resolved["title"]?.ToString(),
            name = resolved["name"]?.ToString();
        foreach (string builtIn in BuiltInStudies.Names.Where(known => Embedded.Has(known + Extension)))
        {
            if (
                name != builtIn
                && (title is null || !BuiltInStudies.Text(builtIn).Contains($"\"{title}\"", StringComparison.Ordinal))
            )
            {
                continue;
            }
            SettingTable original = BuiltInStudies.Settings(builtIn);
            _ = new SimulationDesign(original);
            if (
                original
                    .Resolved.Concat(resolved)
                    .Select(pair => pair.Key)
                    .Except(Immaterial)
                    .All(key => JsonNode.DeepEquals(original.Resolved[key], resolved[key]))
            )
            {
                figures.Read(Embedded.Text(builtIn + Extension));
            }
        }

        return figures;
    }

    public double? Find(Scenario scenario, string method, string metric) =>
        _figures.TryGetValue((scenario.Label, method, metric), out double figure) ? figure : null;

    /// <summary>After the credit come the metrics' names, then each scenario in brackets with a line for each method.</summary>
    private void Read(string text)
    {
        string[] lines =
        [
            .. text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                .Where(line => line[0] != '#'),
        ];
        string[] metrics = lines[0].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        string scenario = "";
        foreach (string line in lines[1..])
        {
            scenario = line[0] == '[' ? line[1..^1] : scenario;
            string[] cells = line[0] == '[' ? [] : line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            for (int k = 1; k < cells.Length; k++)
            {
                if (Scenario.AsNumber(cells[k]) is { } figure)
                    _figures[(scenario, cells[0], metrics[k])] = figure;
            }
        }
    }
}
