using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Armar.Studies.Core;

/// <summary>
/// Settings from any source, as an immutable value. Reading a key checks its value and fills in its default.
/// </summary>
internal sealed class SettingTable
{
    private readonly JsonObject _values;
    private readonly Func<string, string> _place;

    /// <param name="values">They are copied. Numbers and switches may be text, as flags are.</param>
    /// <param name="place">Where a key came from, as the start of a message.</param>
    public SettingTable(JsonObject values, Func<string, string>? place = null)
    {
        _values = (JsonObject)values.DeepClone();
        _place = place ?? (key => key);
    }

    public IReadOnlyList<string> Keys => [.. _values.Select(pair => pair.Key)];

    /// <summary>Who gave a key; null if it was stored or submitted.</summary>
    public Func<string, SettingSource?> SourceOf { get; init; } = _ => null;

    /// <summary>A copy of a key's value as it was given.</summary>
    public JsonNode? this[string key] => _values[key]?.DeepClone();

    public static string Spell<T>(T choice)
        where T : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(choice.ToString());

    public static string Choices<T>()
        where T : struct, Enum => string.Join('|', Enum.GetValues<T>().Select(Spell));

    public bool Has(string key) => _values[key] is not null;

    public string Place(string key) => _place(key);

    public InputException Error(string key, string problem) => new($"{_place(key)}: {problem}");

    public JsonObject ToJson() => (JsonObject)_values.DeepClone();

    /// <summary>These settings with some values replaced. A setting that has no value removes its key.</summary>
    public SettingTable With(params IEnumerable<Setting> changes)
    {
        var changed = new SettingTable(_values, _place) { SourceOf = SourceOf };
        foreach ((string key, JsonNode? value) in changes)
        {
            if (value is null)
                changed._values.Remove(key);
            else
                changed._values[key] = value.DeepClone();
        }
        return changed;
    }

    /// <summary>These settings, with values for some keys that they lack.</summary>
    public SettingTable WithDefaults(params IEnumerable<Setting> defaults) =>
        With(defaults.Where(setting => !Has(setting.Key)));

    public SettingTable Without(IEnumerable<string> keys) => With(keys.Select(key => new Setting(key, null)));

    /// <summary>These settings, with another table's winning.</summary>
    public SettingTable Overlaid(SettingTable top)
    {
        var merged = new SettingTable(_values, key => top.Has(key) || !Has(key) ? top.Place(key) : _place(key))
        {
            SourceOf = key => top.Has(key) ? top.SourceOf(key) : SourceOf(key),
        };
        foreach (string key in top.Keys)
            merged._values[key] = top[key];
        return merged;
    }

    /// <summary>The stored form of some keys, with defaults filled in. Read again, it gives the same values.</summary>
    /// <param name="keys">The result has no others, and has these in their order.</param>
    /// <param name="settled">Values that depend on the study's data. Of two for one key, the later wins.</param>
    public SettingTable Resolve(IEnumerable<SettingKey> keys, params IEnumerable<Setting> settled)
    {
        ILookup<string, JsonNode?> values = settled.ToLookup(setting => setting.Key, setting => setting.Value);
        IEnumerable<Setting> resolved = keys.Select(key => new Setting(
            key.Name,
            values.Contains(key.Name) ? values[key.Name].Last() : key.StoredValue(this)
        ));
        return new SettingTable([], _place).With(resolved);
    }

    public void RejectUnknown(IEnumerable<string> known)
    {
        string[] names = [.. known];
        if (Keys.FirstOrDefault(key => !names.Contains(key)) is { } unknown)
            throw Error(unknown, $"there is no such key. {Spelling.Advice(unknown, names)}");
    }

    /// <summary>The table under a key, empty if absent.</summary>
    public SettingTable Section(string key) =>
        new(AsTable(key, _values[key] ?? new JsonObject(), $"[{key}]"), inner => $"{_place(key)}, '{inner}'");

    /// <summary>The tables of an array of them; one table alone counts as such an array.</summary>
    public SettingTable[] Sections(string key, int most)
    {
        JsonNode?[] items = _values[key] switch
        {
            null => [],
            JsonArray array => [.. array],
            var one => [one],
        };
        if (items.Length > most)
            throw Error(key, $"there may be at most {most} of these.");
        return [.. items.Select(Numbered)];

        SettingTable Numbered(JsonNode? item, int k) =>
            new(AsTable(key, item, $"[[{key}]]"), inner => $"{_place(key)}, number {k + 1}, '{inner}'");
    }

    /// <summary>The key's value, or else its default.</summary>
    public T Read<T>(SettingKey<T> key) => Read(key, key.Default);

    /// <summary>The key's value, or else a default that depends on the study.</summary>
    public T Read<T>(SettingKey<T> key, T fallback) => Has(key.Name) ? key.Parse(this) : fallback;

    /// <summary>The one value that a key was given, as text.</summary>
    public string Scalar(string key) => Scalar(key, _values[key]);

    /// <summary>An array's items, or one text's parts between commas. Null if absent, and never empty.</summary>
    public string[]? List(string key, bool split = true)
    {
        string[]? items = _values[key] switch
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

    private JsonObject AsTable(string key, JsonNode? node, string heading) =>
        node as JsonObject ?? throw Error(key, $"a table is expected here, with its keys under the heading {heading}.");

    private string Scalar(string key, JsonNode? node) =>
        node is JsonValue ? node.ToString().Trim() : throw Error(key, "a single value is expected here.");
}
