using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Methods.External;

/// <summary>
/// Writes a script that runs a replication without Armar. A debugger needs the terminal, which an interpreter that
/// Armar starts does not have.
/// </summary>
internal sealed class ReplayScript(ExternalSimulation simulation)
{
    private readonly Language _language = simulation.Generator.Code.Reference.Language;

    public string Extension => Launch.Extension(_language);

    private bool IsR => _language == Language.R;

    public void Write(TextWriter writer, IEnumerable<(string Label, JsonObject Variables, string RandomKey)> scenarios)
    {
        writer.Write(Embedded.Text($"armar_replay{Extension}"));
        foreach ((string label, JsonObject variables, string key) in scenarios)
        {
            string drawn = Arguments(label, simulation.Generator, ExternalSimulation.Seed(key), variables);
            writer.Write($"\n\ndata {(IsR ? "<-" : "=")} generate({drawn})\n");
            foreach (ExternalMethod one in simulation.Estimators)
            {
                int[] seed = ExternalSimulation.Seed(key, one.Name);
                writer.Write($"estimate(data, {Arguments(one.Name, one, seed, one.Arguments)})\n");
            }
        }
    }

    private string Arguments(string label, ExternalMethod function, int[] seed, JsonObject keys)
    {
        var words = new JsonArray([.. seed.Select(word => (JsonNode)word)]);
        return $"{Literal(label)}, {Function(function.Code)}, {Literal(words)}, {Literal(keys)}";
    }

    /// <summary>It is read from the user's own file, so that they can put a breakpoint there.</summary>
    private string Function(StoredCode code)
    {
        string scope = code.Reference.Script is { } script
            ? $"script({Literal(code.ScriptPath ?? script)})"
            : $"module({Literal(code.Reference.Module)})";
        string name = Literal(code.Reference.Name);
        return IsR ? $"{scope}[[{name}]]" : $"{scope}[{name}]";
    }

    private string Literal(JsonNode? value)
    {
        if (value is JsonArray items)
        {
            string listed = string.Join(", ", items.Select(Literal));
            return IsR ? $"c({listed})" : $"[{listed}]";
        }
        if (value is JsonObject keys)
        {
            string sign = IsR ? " =" : ":";
            string pairs = string.Join(", ", keys.Select(pair => $"{Literal(pair.Key)}{sign} {Literal(pair.Value)}"));
            return IsR ? $"list({pairs})" : $"{{{pairs}}}";
        }
        return value?.GetValueKind() switch
        {
            null => IsR ? "NULL" : "None",
            JsonValueKind.True => IsR ? "TRUE" : "True",
            JsonValueKind.False => IsR ? "FALSE" : "False",
            _ => value.ToJsonString(),
        };
    }
}
