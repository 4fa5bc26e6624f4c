using System.Globalization;
using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Simulations.Generators;

/// <summary>One scenario's value of each variable of the grid.</summary>
public sealed class Variables
{
    private readonly Dictionary<string, string> _values;

    internal Variables(JsonObject values) => _values = values.ToDictionary(pair => pair.Key, pair => $"{pair.Value}");

    /// <summary>A variable's word, or its number as text.</summary>
    /// <exception cref="ArgumentException">The grid has no such variable.</exception>
    public string Text(string name) =>
        _values.GetValueOrDefault(name)
        ?? throw new ArgumentException(
            $"The grid has no variable '{name}'. {Spelling.Advice(name, _values.Keys)}",
            nameof(name)
        );

    /// <summary>A variable's number.</summary>
    /// <exception cref="ArgumentException">The grid has no such variable.</exception>
    /// <exception cref="FormatException">Its value is a word.</exception>
    public double Number(string name) => double.Parse(Text(name), CultureInfo.InvariantCulture);
}
