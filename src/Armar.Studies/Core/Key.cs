using System.Globalization;
using System.Text.Json.Nodes;

namespace Armar.Studies.Core;

/// <summary>
/// Declares options of the usual types. A help text has no full stop: the default follows it in brackets,
/// or <c>usually</c> does, where the default depends on the study.
/// </summary>
internal static class Key
{
    public static SettingKey<int> Int(
        string name,
        int fallback,
        (int Least, int Most) range,
        string help,
        string? usually = null
    ) =>
        new(name, "N", Sentence(help, usually ?? $"{fallback}"), KeyShape.Value)
        {
            Default = fallback,
            Parse = table => table.ParseInt(name, table.Scalar(name), range.Least, range.Most),
            Store = value => value,
        };

    public static SettingKey<int?> OptionalInt(
        string name,
        (int Least, int Most) range,
        string help,
        string? usually = null
    ) =>
        new(name, "N", Sentence(help, usually), KeyShape.Value)
        {
            Default = null,
            Parse = table => table.ParseInt(name, table.Scalar(name), range.Least, range.Most),
            Store = value => value,
        };

    public static SettingKey<double> Number(string name, double fallback, NumberRange range, string help) =>
        new(name, "X", Sentence(help, fallback.ToString("G3", CultureInfo.InvariantCulture)), KeyShape.Value)
        {
            Default = fallback,
            Parse = table => table.ParseNumber(name, table.Scalar(name), range.Contains, range.InWords),
            Store = value => value,
        };

    public static SettingKey<double?> OptionalNumber(
        string name,
        NumberRange range,
        string help,
        string? usually = null
    ) =>
        new(name, "X", Sentence(help, usually), KeyShape.Value)
        {
            Default = null,
            Parse = table => table.ParseNumber(name, table.Scalar(name), range.Contains, range.InWords),
            Store = value => value,
        };

    public static SettingKey<bool> Switch(string name, string help) =>
        new(name, "", Sentence(help, null), KeyShape.Switch)
        {
            Default = false,
            Parse = table => table.ParseSwitch(name, table.Scalar(name)),
            Store = value => value,
        };

    public static SettingKey<T> Choice<T>(string name, T fallback, string help)
        where T : struct, Enum =>
        new(name, SettingTable.Choices<T>(), Sentence(help, SettingTable.Spell(fallback)), KeyShape.Value)
        {
            Default = fallback,
            Parse = table => table.ParseChoice<T>(name, table.Scalar(name)),
            Store = value => SettingTable.Spell(value),
            Choices = SettingTable.Choices<T>().Split('|'),
        };

    public static SettingKey<string?> Text(string name, string hint, string help, string? usually = null) =>
        new(name, hint, Sentence(help, usually), KeyShape.Value)
        {
            Default = null,
            Parse = table => table.Scalar(name),
            Store = value => value,
        };

    public static SettingKey<string?> Path(string name, string hint, string help, string? usually = null) =>
        Text(name, hint, help, usually) with
        {
            Shape = KeyShape.Path,
        };

    public static SettingKey<string[]?> List(string name, string hint, string help, string? usually = null) =>
        new(name, hint, Sentence(help, usually), KeyShape.List)
        {
            Default = null,
            Parse = table => table.List(name),
            Store = items => items is null ? null : Setting.ArrayOf(items),
        };

    /// <summary>Distinct whole numbers in rising order, where 1-12 stands for a range.</summary>
    public static SettingKey<int[]?> Ints(
        string name,
        (int Least, int Most) range,
        string help,
        string? usually = null
    ) =>
        new(name, "1,12|1-12", Sentence(help, usually), KeyShape.List)
        {
            Default = null,
            Parse = table =>
                [.. table.List(name)!.SelectMany(item => Expand(table, name, item, range)).Distinct().Order()],
            Store = items => items is null ? null : new JsonArray([.. items.Select(item => (JsonNode)item)]),
        };

    private static IEnumerable<int> Expand(SettingTable table, string key, string item, (int Least, int Most) range)
    {
        // A dash at the start is a minus sign.
        int dash = item.IndexOf('-', Math.Min(1, item.Length));
        int first = table.ParseInt(key, dash < 0 ? item : item[..dash], range.Least, range.Most);
        int last = dash < 0 ? first : table.ParseInt(key, item[(dash + 1)..], first, range.Most);
        return Enumerable.Range(first, last - first + 1);
    }

    private static string Sentence(string help, string? fallback) =>
        fallback is null ? $"{help}." : $"{help} ({fallback}).";
}

/// <summary>The numbers that a key takes, and what an error calls them.</summary>
internal sealed record NumberRange(Func<double, bool> Contains, string InWords)
{
    public static NumberRange Positive { get; } = new(number => number > 0, "a positive number");
}
