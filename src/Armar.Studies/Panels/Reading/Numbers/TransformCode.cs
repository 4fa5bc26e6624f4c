namespace Armar.Studies.Panels.Reading.Numbers;

/// <summary>Reads FRED's transform codes.</summary>
internal static class TransformCode
{
    /// <summary>The code in a cell, which a spreadsheet may have written as 5.0 or 5,00.</summary>
    public static int? TryParse(ReadOnlySpan<char> cell)
    {
        Numeral numeral = Numeral.Read(cell);
        double value = numeral.WithPoint is >= 1 and <= 7 ? numeral.WithPoint : numeral.WithComma;
        return value is >= 1 and <= 7 && double.IsInteger(value) ? (int)value : null;
    }

    public static int Parse(ReadOnlySpan<char> cell, string place) =>
        TryParse(cell)
        ?? throw new InputException(
            $"{place}: {ReadingNotes.Quote(cell)} is not a transform code. "
                + "Write a whole number from 1 to 7, or leave the cell empty."
        );
}
