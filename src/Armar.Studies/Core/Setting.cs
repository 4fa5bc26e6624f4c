using System.Text.Json.Nodes;

namespace Armar.Studies.Core;

/// <summary>A key with a value in its stored form. With no value, the key is left out.</summary>
internal readonly record struct Setting(string Key, JsonNode? Value)
{
    public static Setting List(string key, IEnumerable<string> items) => new(key, ArrayOf(items));

    public static JsonArray ArrayOf(IEnumerable<string> items) => [.. items.Select(item => (JsonNode)item)];
}
