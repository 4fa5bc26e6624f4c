namespace Armar.Studies.Panels.Reading.Numbers;

/// <summary>The ways in which files say that there is no value.</summary>
internal static class MissingMarkers
{
    private static readonly string[] Usual =
    [
        ".",
        "..",
        "...",
        "....",
        "…",
        "--",
        "---",
        ":",
        "/",
        "?",
        "x",
        "NA",
        "N/A",
        "N.A.",
        "N.A",
        "NaN",
        "-NaN",
        "NaT",
        "ND",
        "N.D.",
        "N/D",
        "NULL",
        "None",
        "missing",
        "k.A.",
        "#N/A",
        "#N/A N/A",
        "#NA",
        "#NV",
        "#N/D",
        "<NA>",
        "(NA)",
        "(D)",
        "(X)",
        "[x]",
        @"\N",
    ];

    public static bool IsDash(ReadOnlySpan<char> cell) => cell is "-" or "–" or "—" or "−";

    public static bool IsUsual(ReadOnlySpan<char> cell) =>
        cell.IsEmpty
        || IsDash(cell)
        || IsAmong(cell, Usual)
        || IsSpreadsheetError(cell)
        || cell is [':', ' ', >= 'a' and <= 'z', ..] and { Length: <= 5 };

    public static bool IsAmong(ReadOnlySpan<char> cell, string[] markers)
    {
        foreach (string marker in markers)
        {
            if (cell.Equals(marker, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    /// <summary>Excel's #DIV/0! and #NAME? in any language, or LibreOffice's Err:502.</summary>
    private static bool IsSpreadsheetError(ReadOnlySpan<char> cell) =>
        cell is (['#', _, _, .., '!' or '?'] and { Length: <= 16 }) or ['E', 'r', 'r', ':', '5', _, _];
}
