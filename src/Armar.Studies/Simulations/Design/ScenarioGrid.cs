using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Simulations.Design;

/// <summary>A study's variables, and every combination of their values.</summary>
internal sealed class ScenarioGrid
{
    public const int MostScenarios = 10_000,
        MostPredictors = 20_000,
        MostPeriods = 100_000;

    /// <summary>The variables that have a meaning of their own. Others mean what the study's formulas make of them.</summary>
    public static readonly string[] Standard = ["n", "t", "snr", "factor"];

    /// <summary>Every table has these columns; other variables follow its own.</summary>
    public static readonly string[] Columns = [.. Standard, "phi"];

    private readonly OrderedDictionary<string, string[]> _values = [];

    public ScenarioGrid(SettingTable study)
    {
        SettingTable grid = study.Section("grid");
        var given = grid.Given.ToDictionary(pair => pair.Key, _ => grid);
        foreach (string item in study.List("set", split: false) ?? [])
        {
            if (item.Split('=', 2, StringSplitOptions.TrimEntries) is not [var typed, var values])
                throw study.Error("set", $"'{item}' should be a variable and its values, as in n=150,300.");
            string[] known = [.. given.Keys.Union(Standard)];
            string variable = known[study.Match("set", typed, known)];
            given[variable] = new SettingTable(new JsonObject { [variable] = values }, key =>
                $"{study.Place("set")} {key}"
            );
        }

        given.TryAdd("factor", new SettingTable(new JsonObject { ["factor"] = study.Has("factor") ? 1 : 0 }));
        if (Array.Find(["n", "t"], variable => !given.ContainsKey(variable)) is { } missing)
        {
            throw study.Error(
                "grid",
                $"it needs {missing}, the number of {(missing == "n" ? "predictors" : "periods")}, as in {missing} = [75, 150] under [grid]."
            );
        }
        foreach (string variable in Columns.Where(given.ContainsKey).Union(given.Keys.Order(StringComparer.Ordinal)))
            _values[variable] = grid.Record(variable, Values(given[variable], variable));
        if (_values.Values.Aggregate(1.0, (count, values) => count * values.Length) > MostScenarios)
            throw study.Error("grid", $"it may have at most {MostScenarios:N0} scenarios.");

        IEnumerable<KeyValuePair<string, string>[]> points =
        [
            [],
        ];
        foreach ((string variable, string[] values) in _values)
        {
            points = points.SelectMany(point =>
                values.Select(KeyValuePair<string, string>[] (value) => [.. point, new(variable, value)])
            );
        }
        Scenarios = [.. points.Select(point => new Scenario(point))];
    }

    public Scenario[] Scenarios { get; }

    public IEnumerable<string> Variables => _values.Keys;

    /// <summary>The variables that tell the scenarios apart.</summary>
    public string[] Varying => [.. _values.Where(pair => pair.Value.Length > 1).Select(pair => pair.Key)];

    public override string ToString() =>
        string.Join("; ", _values.Select(pair => $"{pair.Key} = {string.Join(", ", pair.Value)}"));

    private static string[] Values(SettingTable table, string variable)
    {
        if (!Formula.IsName(variable) || OutputColumns.Contains(variable))
        {
            throw table.Error(
                variable,
                "a variable's name is a letter, then letters, digits or _, and is not that of an output column."
            );
        }
        string[] typed = table.List(variable) ?? throw table.Error(variable, "give it at least one value.");
        return
        [
            .. typed
                .Select(text =>
                    variable switch
                    {
                        "n" => Shortest(table.ParseInt(variable, text, 1, MostPredictors)),
                        "t" => Shortest(table.ParseInt(variable, text, 3, MostPeriods)),
                        "snr" => Shortest(table.ParseNumber(variable, text, snr => snr > 0, "a positive number")),
                        "factor" => Shortest(table.ParseNumber(variable, text, _ => true, "a number")),
                        _ => Scenario.AsNumber(text) is { } number ? Shortest(number)
                        : Formula.IsName(text) ? text
                        : throw table.Error(variable, $"'{text}' is neither a number nor a word."),
                    }
                )
                .Distinct(),
        ];

        static string Shortest(double number) => ((Cell)number).ToString();
    }
}
