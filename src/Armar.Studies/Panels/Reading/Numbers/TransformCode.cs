namespace Armar.Studies.Panels.Reading;

/// <summary>Reads FRED's transform codes.</summary>
internal static class TransformCode
{
    /// <summary>The code in a cell, which a spreadsheet may have written as 5.0 or 5,00.</summary>
    public static int? TryParse(ReadOnlySpan<char> cell) =>
        cell is [>= '1' and <= '7'] || (cell is [>= '1' and <= '7', '.' or ',', .. var zeros] && zeros.TrimEnd('0').IsEmpty) ? cell[0] - '0' : null;

    public static int Parse(ReadOnlySpan<char> cell, string place) =>
        TryParse(cell) ?? throw new InputException($"{place}: {Findings.Quote(cell)} is not a transform code. Write a whole number from 1 to 7, or leave the cell empty.");
}
