namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Makes names of the texts in cells.</summary>
internal static class SeriesNames
{
    /// <summary>
    /// A heading without the line breaks, control characters and no-break spaces that nobody could type.
    /// </summary>
    public static string OnOneLine(string name) =>
        name.AsSpan().ContainsAnyInRange('\0', '\u001F')
            ? string.Join(
                ' ',
                string.Concat(name.Select(c => char.IsControl(c) ? ' ' : c))
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
            )
            : name.Replace('\u00A0', ' ');
}
