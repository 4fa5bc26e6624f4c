using System.Globalization;
using System.Text.Json.Nodes;
using Armar.Studies.Documents;

namespace Armar.Studies.Simulations.Design;

/// <summary>One point of a study's grid. A value is a number in its shortest form, or a word.</summary>
internal sealed class Scenario(IEnumerable<KeyValuePair<string, string>> values)
{
    public const string Infinity = "inf";
    public const string MinusInfinity = "-inf";

    private readonly OrderedDictionary<string, string> _values = new(values);

    /// <summary>It keys the scenario's random streams, and is the same however the grid was written.</summary>
    public string Label => field ??= string.Join(' ', _values.Select(pair => $"{pair.Key}={pair.Value}"));

    public IEnumerable<string> Variables => _values.Keys;

    public int Periods => (int)Number("t").GetValueOrDefault();

    /// <summary>As a generator is given them. A whole number has no decimal point, so it can be a length.</summary>
    public JsonObject Arguments() =>
        new(_values.Select(pair => KeyValuePair.Create(pair.Key, (JsonNode?)Argument(pair.Value))));

    public string? Text(string variable) => _values.GetValueOrDefault(variable);

    public double? Number(string variable) => AsNumber(Text(variable));

    public Cell Cell(string variable) => Number(variable) is { } number ? number : (Cell)Text(variable);

    public static double? AsNumber(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        && double.IsFinite(number)
            ? number
            : null;

    private static JsonNode Argument(string text) =>
        AsNumber(text) switch
        {
            // JSON has no infinity, but Python, R and C# all read a number this large as one.
            null when text == Infinity => JsonNode.Parse("1e999")!,
            null when text == MinusInfinity => JsonNode.Parse("-1e999")!,
            null when text is "true" or "false" => (JsonNode)(text == "true"),
            null => (JsonNode)text,
            { } number when double.IsInteger(number) && Math.Abs(number) < long.MaxValue => (JsonNode)(long)number,
            { } number => (JsonNode)number,
        };
}
