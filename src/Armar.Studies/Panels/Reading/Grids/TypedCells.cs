using System.Globalization;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Writes the typed values of binary formats as text, so that every format shares the later stages.</summary>
internal static class TypedCells
{
    public static void AddValue(this Grid grid, object? value)
    {
        Span<char> text = stackalloc char[64];
        string? format = value switch
        {
            DateTime { TimeOfDay.Ticks: 0 } or DateOnly => "yyyy-MM-dd",
            DateTime => "yyyy-MM-dd HH:mm:ss",
            DateTimeOffset => "yyyy-MM-dd HH:mm:sszzz",
            TimeOnly => "HH:mm:ss",
            _ => null,
        };
        if (
            value is ISpanFormattable typed
            && typed.TryFormat(text, out int length, format, CultureInfo.InvariantCulture)
        )
        {
            grid.Add(text[..length], exact: value is double or float or decimal);
        }
        else
        {
            grid.Add(value is bool flag ? (flag ? "1" : "0") : value?.ToString());
        }
    }
}
