using System.Collections;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Runs;

/// <summary>Turns a C# program's options into the settings that a command line or a study file would give.</summary>
internal static class Library
{
    /// <param name="known">The study's keys.</param>
    /// <param name="typed">
    /// The options that have a property. Null, or an empty list, leaves a key to its default.
    /// </param>
    /// <param name="further">Any options by key, which win.</param>
    /// <exception cref="InputException">A key is not known.</exception>
    public static SettingTable Settings(
        IEnumerable<SettingKey> known,
        IEnumerable<(SettingKey Key, object? Value)> typed,
        IReadOnlyDictionary<string, object>? further
    )
    {
        var given = new JsonObject();
        foreach ((SettingKey key, object? value) in typed)
        {
            if (ToJson(value) is { } node and not JsonArray { Count: 0 })
                given[key.Name] = node;
        }

        foreach ((string key, object value) in further ?? new Dictionary<string, object>())
            given[key] = ToJson(value);
        var settings = new SettingTable(given) { SourceOf = _ => SettingSource.Typed };
        settings.RejectUnknown(known.Select(key => key.Name));
        return settings;
    }

    public static IEnumerable<string> Pairs(IReadOnlyDictionary<string, int>? values) =>
        values?.Select(pair => FormattableString.Invariant($"{pair.Key}={pair.Value}")) ?? [];

    /// <summary>Each series' group, in the panel's order.</summary>
    public static string[] Groups(Panel panel, IReadOnlyDictionary<string, string>? groups) =>
        [.. panel.Names.Select(name => groups?.GetValueOrDefault(name) ?? "")];

    public static JsonNode? ToJson(object? value) =>
        value switch
        {
            null => null,
            string text => text,
            bool isOn => isOn,
            int whole => whole,
            double number when double.IsFinite(number) => number,
            Enum choice => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString()),
            IDictionary table => new JsonObject(
                table.Keys.Cast<object>().Select(key => KeyValuePair.Create($"{key}", ToJson(table[key])))
            ),
            IEnumerable items => new JsonArray([.. items.Cast<object>().Select(ToJson)]),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };
}
