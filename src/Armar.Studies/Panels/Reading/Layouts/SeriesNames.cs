namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Makes names of the texts in cells.</summary>
internal static class SeriesNames
{
    /// <summary>The name that the texts of some key columns give a series: joined by points, as in SDMX.</summary>
    public static string Join(IEnumerable<string> texts) =>
        OnOneLine(string.Join('.', texts.Where(text => text.Length > 0)));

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
