using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Armar.Studies.Core;

/// <summary>
/// Settings as a user gave them, from any source. Reading one checks it, fills in its default and
/// records it in <see cref="Resolved"/>, which read again gives the same study.
/// </summary>
/// <param name="given">Numbers and switches may be text, as flags are.</param>
/// <param name="place">Where a key came from, as the start of a message.</param>
internal sealed class SettingTable(JsonObject given, Func<string, string> place)
{
    public SettingTable(JsonObject given)
        : this(given, key => key) { }

    public JsonObject Given => given;

    public JsonObject Resolved { get; } = [];

    /// <summary>Who gave a key; null if it was stored or submitted.</summary>
    public Func<string, SettingSource?> SourceOf { get; init; } = _ => null;

    public static string Spell<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static string Choices<T>()
        where T : struct, Enum => string.Join('|', Enum.GetValues<T>().Select(Spell));

    public bool Has(string key) => given[key] is not null;

    public string Place(string key) => place(key);

    public InputException Error(string key, string problem) => new($"{place(key)}: {problem}");

    /// <summary>These settings, with another table's winning.</summary>
    public SettingTable Overlaid(SettingTable top)
    {
        var merged = (JsonObject)given.DeepClone();
        foreach ((string key, JsonNode? value) in top.Given)
            merged[key] = value?.DeepClone();
        return new SettingTable(merged, key => top.Has(key) || !Has(key) ? top.Place(key) : place(key))
        {
            SourceOf = key => top.Has(key) ? top.SourceOf(key) : SourceOf(key),
        };
    }

    /// <summary>The same settings with nothing recorded yet.</summary>
    public SettingTable Fresh() => new(given, place) { SourceOf = SourceOf };

    public void RejectUnknown(IEnumerable<string> known)
    {
        string[] names = [.. known];
        if (given.Select(pair => pair.Key).FirstOrDefault(key => !names.Contains(key)) is { } unknown)
            throw Error(unknown, $"there is no such key. {Spelling.Advice(unknown, names)}");
    }

    /// <summary>The table under a key, empty if absent. What is read from it is recorded here too.</summary>
    public SettingTable Section(string key)
    {
        var section = new SettingTable(AsTable(key, given[key] ?? new JsonObject(), $"[{key}]"), inner =>
            $"{place(key)}, '{inner}'"
        );
        return Remember(key, section.Resolved, section);
    }

    /// <summary>The tables of an array of them; one table alone counts as such an array.</summary>
    public SettingTable[] Sections(string key, int most)
    {
        JsonNode?[] items = given[key] switch
        {
            null => [],
            JsonArray array => [.. array],
            var one => [one],
        };
        if (items.Length > most)
            throw Error(key, $"there may be at most {most} of these.");
        SettingTable[] sections =
        [
            .. items.Select(
                (item, k) =>
                    new SettingTable(AsTable(key, item, $"[[{key}]]"), inner =>
                        $"{place(key)}, number {k + 1}, '{inner}'"
                    )
            ),
        ];
        return Remember(key, new JsonArray([.. sections.Select(section => section.Resolved)]), sections);
    }

    public long Seed()
    {
        string text = Text("seed") ?? "1";
        return long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long seed)
            ? Remember("seed", seed, seed)
            : throw Error("seed", $"'{text}' is not a whole number of at most 18 digits.");
    }

    /// <summary>The key's value, or else its default.</summary>
    public T Read<T>(SettingKey<T> key) => Read(key, key.Default);

    /// <summary>The key's value, or else a default that depends on the study.</summary>
    public T Read<T>(SettingKey<T> key, T fallback)
    {
        T value = Has(key.Name) ? key.Parse(this) : fallback;
        return key.Store(value) is { } stored ? Remember(key.Name, stored, value) : value;
    }

    /// <summary>The one value that a key was given, as text.</summary>
    public string Scalar(string key) => Scalar(key, given[key]);

    public string? Text(string key) => given[key] is { } node ? Record(key, Scalar(key, node)) : null;

    public int Int(string key, int fallback, int least, int most) =>
        Record(key, OptionalInt(key, least, most) ?? fallback);

    public int? OptionalInt(string key, int least, int most) =>
        Text(key) is { } text ? Record(key, ParseInt(key, text, least, most)) : null;

    public double? Number(string key, Func<double, bool> allowed, string range) =>
        Text(key) is { } text ? Record(key, ParseNumber(key, text, allowed, range)) : null;

    public bool Switch(string key, bool fallback = false) =>
        Record(key, Text(key) is { } text ? ParseSwitch(key, text) : fallback);

    public T Choice<T>(string key, T fallback)
        where T : struct, Enum
    {
        T choice = Text(key) is { } text ? ParseChoice<T>(key, text) : fallback;
        Record(key, Spell(choice));
        return choice;
    }

    /// <summary>An array's items, or one text's parts between commas. Null if absent, and never empty.</summary>
    public string[]? List(string key, bool split = true)
    {
        string[]? items = given[key] switch
        {
            null => null,
            JsonArray array => [.. array.Select(item => Scalar(key, item))],
            JsonObject table => [.. table.Select(pair => $"{pair.Key}={Scalar(key, pair.Value)}")],
            { } text when split => Scalar(key, text)
                .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            { } text => [Scalar(key, text)],
        };
        return items is [] ? throw Error(key, "the list is empty. Give at least one value, or leave it out.") : items;
    }

    /// <summary>Distinct whole numbers in rising order; 1-12 stands for a range.</summary>
    public int[]? Ints(string key, int least, int most) =>
        List(key)
            ?.SelectMany(item =>
            {
                int dash = item.IndexOf('-', Math.Min(1, item.Length));
                int first = ParseInt(key, dash < 0 ? item : item[..dash], least, most);
                return Enumerable.Range(
                    first,
                    (dash < 0 ? first : ParseInt(key, item[(dash + 1)..], first, most)) - first + 1
                );
            })
            .Distinct()
            .Order()
            .ToArray();

    public int Match(string key, string typed, string[] valid)
    {
        int index = NameComparer.IndexOf(valid, typed);
        return index >= 0 ? index : throw Error(key, $"'{typed}' is not known. {Spelling.Advice(typed, valid)}");
    }

    public bool ParseSwitch(string key, string text) =>
        bool.TryParse(text, out bool isOn) ? isOn : throw Error(key, $"'{text}' is neither true nor false.");

    public T ParseChoice<T>(string key, string text)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        return values[Match(key, text, [.. values.Select(Spell)])];
    }

    public int ParseInt(string key, string text, int least, int most) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
        && value >= least
        && value <= most
            ? value
            : throw Error(key, $"'{text}' is not a whole number from {least} to {most}.");

    public double ParseNumber(string key, string text, Func<double, bool> allowed, string range) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
        && allowed(value)
            ? value
            : throw Error(key, $"'{text}' is not {range}.");

    public string Record(string key, string value) => Remember(key, value, value);

    public int Record(string key, int value) => Remember(key, value, value);

    public double Record(string key, double value) => Remember(key, value, value);

    public bool Record(string key, bool value) => Remember(key, value, value);

    public string[] Record(string key, string[] values) =>
        Remember(key, new JsonArray([.. values.Select(value => (JsonNode)value)]), values);

    public int[] Record(string key, int[] values) =>
        Remember(key, new JsonArray([.. values.Select(value => (JsonNode)value)]), values);

    private T Remember<T>(string key, JsonNode node, T value)
    {
        // Recorded last, a key stands in the same place whether it was given or defaulted.
        Resolved.Remove(key);
        Resolved[key] = node;
        return value;
    }

    private JsonObject AsTable(string key, JsonNode? node, string heading) =>
        node as JsonObject ?? throw Error(key, $"a table is expected here, with its keys under the heading {heading}.");

    private string Scalar(string key, JsonNode? node) =>
        node is JsonValue ? node.ToString().Trim() : throw Error(key, "a single value is expected here.");
}
