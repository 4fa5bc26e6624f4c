using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations.Experiments;

namespace Armar.Studies.Simulations.Design;

/// <summary>A study's variables, and every combination of their values.</summary>
internal sealed class ScenarioGrid
{
    public const int MostScenarios = 10_000;
    public const int MostPredictors = 20_000;
    public const int MostPeriods = 100_000;

    /// <summary>The variables with a meaning of their own. Others mean what formulas make of them.</summary>
    public static readonly string[] Standard = ["n", "t", "snr", "factor"];

    /// <summary>Every table has these columns; other variables follow its own.</summary>
    public static readonly string[] Columns = [.. Standard, "phi"];

    private readonly OrderedDictionary<string, string[]> _values = [];

    public ScenarioGrid(SettingTable study, Experiment experiment)
    {
        SettingTable grid = study.Section("grid");
        bool isGenerated = experiment is GeneratedExperiment;
        Dictionary<string, SettingTable> sources = Sources(study, grid, isGenerated);
        foreach ((string variable, string meaning) in new[] { ("n", "predictors"), ("t", "periods") })
        {
            if (!isGenerated && !sources.ContainsKey(variable))
            {
                throw study.Error(
                    "grid",
                    $"it needs {variable}, the number of {meaning}, as in {variable} = [75, 150] under [grid]."
                );
            }
        }

        IEnumerable<string> usualFirst = Columns
            .Where(sources.ContainsKey)
            .Union(sources.Keys.Order(StringComparer.Ordinal));
        foreach (string variable in usualFirst)
            _values[variable] = Values(sources[variable], variable, experiment);
        if (_values.Values.Aggregate(1.0, (count, values) => count * values.Length) > MostScenarios)
            throw study.Error("grid", $"it may have at most {MostScenarios:N0} scenarios.");
        Scenarios = Combinations();
    }

    public Scenario[] Scenarios { get; }

    public Setting Settled =>
        new(
            "grid",
            new JsonObject(
                _values.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)Setting.ArrayOf(pair.Value)))
            )
        );

    public IEnumerable<string> Variables => _values.Keys;

    /// <summary>The variables that tell the scenarios apart.</summary>
    public string[] Varying => [.. _values.Where(pair => pair.Value.Length > 1).Select(pair => pair.Key)];

    /// <summary>A scenario's values of the variables that vary.</summary>
    public string[] VaryingValues(int scenario) =>
        Array.ConvertAll(Varying, variable => Scenarios[scenario].Text(variable)!);

    public override string ToString() =>
        string.Join("; ", _values.Select(pair => $"{pair.Key} = {string.Join(", ", pair.Value)}"));

    /// <summary>For each variable, the table that gives its values: the grid, unless --set replaces them.</summary>
    private static Dictionary<string, SettingTable> Sources(SettingTable study, SettingTable grid, bool isGenerated)
    {
        var sources = grid.Keys.ToDictionary(variable => variable, _ => grid);
        foreach (string item in study.List("set", split: false) ?? [])
        {
            if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [var typed, var values])
                throw study.Error("set", $"'{item}' should be a variable and its values, as in n=150,300.");
            string[] known = [.. sources.Keys.Union(Standard)];

            // A generator says for itself which variables it takes.
            string variable = isGenerated ? typed : known[study.Match("set", typed, known)];
            var given = new JsonObject { [variable] = values };
            sources[variable] = new SettingTable(given, key => $"{study.Place("set")} {key}");
        }

        if (!isGenerated)
            sources.TryAdd("factor", new SettingTable(new JsonObject { ["factor"] = study.Has("factor") ? 1 : 0 }));
        return sources;
    }

    private static string[] Values(SettingTable table, string variable, Experiment experiment)
    {
        if (!Formula.IsName(variable) || OutputColumns.Contains(variable, experiment))
        {
            throw table.Error(
                variable,
                "a variable's name is a letter, then letters, digits or _, and is not that of an output column."
            );
        }
        string[] typed = table.List(variable) ?? throw table.Error(variable, "give it at least one value.");
        return [.. typed.Select(text => Value(table, variable, text, experiment)).Distinct()];
    }

    /// <summary>A number in its shortest form, or a word.</summary>
    private static string Value(SettingTable table, string variable, string text, Experiment experiment)
    {
        double? number = variable switch
        {
            _ when experiment is GeneratedExperiment => Scenario.AsNumber(text),
            "n" => table.ParseInt(variable, text, 1, MostPredictors),
            "t" => table.ParseInt(variable, text, 3, MostPeriods),
            "snr" => table.ParseNumber(variable, text, snr => snr > 0, "a positive number"),
            "factor" => table.ParseNumber(variable, text, _ => true, "a number"),
            _ => Scenario.AsNumber(text),
        };
        if (number is not null)
            return ((Cell)number.Value).ToString();
        string? word =
            experiment is GeneratedExperiment ? GeneratorsWord(text)
            : Formula.IsName(text) ? text
            : null;
        return word ?? throw table.Error(variable, $"'{text}' is neither a number nor a word.");
    }

    /// <summary>No formula reads it, so it may have hyphens and dots. It must still suit a file's name.</summary>
    private static string? GeneratorsWord(string text) =>
        text.ToUpperInvariant() switch
        {
            "INF" or "+INF" or "INFINITY" => Scenario.Infinity,
            "-INF" or "-INFINITY" => Scenario.MinusInfinity,
            _ => Formula.IsName(text.Replace('-', '_').Replace('.', '_')) ? text : null,
        };

    /// <summary>The last variable changes fastest.</summary>
    private Scenario[] Combinations()
    {
        List<KeyValuePair<string, string>[]> points =
        [
            [],
        ];
        foreach ((string variable, string[] values) in _values)
            points = [.. from point in points from value in values select point.Append(new(variable, value)).ToArray()];
        return [.. points.Select(point => new Scenario(point))];
    }
}
