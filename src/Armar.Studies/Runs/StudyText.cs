using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Armar.Studies.Runs;

/// <summary>Writes resolved settings as a study file that gives the same study.</summary>
internal static class StudyText
{
    public static string Toml(JsonObject settings) => string.Join('\n', Pairs(settings));

    private static IEnumerable<string> Pairs(JsonObject table) =>
        table
            .Where(pair => pair.Value is not (null or JsonArray { Count: 0 } or JsonObject { Count: 0 }))
            .Select(pair => $"{Key(pair.Key)} = {Value(pair.Value!)}");

    private static string Key(string key) =>
        key.Length > 0 && key.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_')
            ? key
            : Quoted(key);

    private static string Value(JsonNode node) =>
        node switch
        {
            JsonObject table => $"{{ {string.Join(", ", Pairs(table))} }}",
            JsonArray items => $"[{string.Join(", ", items.Select(item => Value(item!)))}]",
            _ => node.GetValueKind() == JsonValueKind.String ? Quoted(node.ToString()) : node.ToJsonString(),
        };

    private static string Quoted(string text) => $"\"{string.Concat(text.Select(Escaped))}\"";

    private static string Escaped(char letter)
    {
        if (letter is '"' or '\\')
            return $"\\{letter}";
        bool isUnseen = char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format;
        return isUnseen ? $"\\u{(int)letter:X4}" : $"{letter}";
    }
}
