using System.Globalization;

namespace Armar.Studies.Documents;

/// <summary>Text, a number or nothing. Each output format escapes the text as it needs to.</summary>
internal readonly record struct Cell(string? Text, double? Number)
{
    public static implicit operator Cell(string? text) => new(text, null);

    public static implicit operator Cell(double? number) =>
        new(null, number is { } value && double.IsFinite(value) ? value + 0.0 : null);

    public override string ToString() => Text ?? Number?.ToString("R", CultureInfo.InvariantCulture) ?? "";
}
