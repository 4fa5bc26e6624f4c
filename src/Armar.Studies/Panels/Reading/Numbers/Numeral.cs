using System.Globalization;

namespace Armar.Studies.Panels.Reading.Numbers;

/// <summary>What a cell is worth under each decimal mark; NaN under a mark that does not fit it.</summary>
/// <param name="WithPoint">The value if the point is the decimal mark.</param>
/// <param name="WithComma">The value if the comma is.</param>
/// <param name="Flagged">Whether a quality flag followed the number, as in "2.4 p".</param>
internal readonly record struct Numeral(double WithPoint, double WithComma, bool Flagged = false)
{
    private const int Longest = 64;
    private const string Currencies = "$€£¥₹ \u00A0\u202F";
    private const string FlagLetters = "bcdefnprsuz";
    private const NumberStyles Plain =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>Whether a letter multiplied the number, as in "5.02K".</summary>
    public bool IsScaled { get; init; }

    public bool IsNumber => !double.IsNaN(WithPoint) || !double.IsNaN(WithComma);

    public static Numeral Read(ReadOnlySpan<char> cell)
    {
        if (!double.TryParse(cell, Plain, NumberFormatInfo.InvariantInfo, out double value) || !double.IsFinite(value))
            return Decorated(cell);
        int point = cell.IndexOf('.');
        if (point < 0)
            return new Numeral(value, value);
        return new Numeral(value, point == cell.Length - 4 && point <= 4 ? Grouped(cell, ',') : double.NaN);
    }

    /// <summary>A number as the machine writes it, or NaN.</summary>
    public static double Exact(ReadOnlySpan<char> cell) =>
        double.TryParse(cell, Plain, NumberFormatInfo.InvariantInfo, out double value) && double.IsFinite(value)
            ? value
            : double.NaN;

    /// <summary>A number of thousands, millions, billions or trillions, such as 5.02K or 3M; or no number.</summary>
    public static Numeral Scaled(ReadOnlySpan<char> cell)
    {
        (int letters, decimal factor) = cell switch
        {
            [.., 'K' or 'k'] => (1, 1e3m),
            [.., 'M'] => (1, 1e6m),
            [.., 'm', 'n'] => (2, 1e6m),
            [.., 'B'] => (1, 1e9m),
            [.., 'b', 'n'] => (2, 1e9m),
            [.., 'T'] => (1, 1e12m),
            _ => (0, 1),
        };
        ReadOnlySpan<char> number = cell[..^letters].TrimEnd(' ');
        if (letters == 0 || number is not [.., >= '0' and <= '9'])
            return new Numeral(double.NaN, double.NaN);
        Numeral plain = Read(number);
        return new Numeral(Times(plain.WithPoint), Times(plain.WithComma)) { IsScaled = true };

        // In binary, 5.02 times 1000 falls short of 5020.
        double Times(double value) => Math.Abs(value) < 1e12 ? (double)((decimal)value * factor) : double.NaN;
    }

    private static Numeral Decorated(ReadOnlySpan<char> cell)
    {
        if (cell.Length > Longest || !cell.ContainsAnyInRange('0', '9'))
            return new Numeral(double.NaN, double.NaN);

        // Without a decimal mark, 3M is more likely a maturity or a firm. Only the rest of its column can tell.
        if ((cell.ContainsAny('.', ',') || cell.EndsWith('K')) && Scaled(cell) is { IsNumber: true } scaled)
            return scaled;
        ReadOnlySpan<char> bare = WithoutFlag(cell);
        bool flagged = bare.Length < cell.Length;
        bare = bare.TrimEnd('%').Trim(Currencies);

        int sign = 1;
        ReadOnlySpan<char> unsigned = bare switch
        {
            ['(', .. var inner, ')'] => inner,
            ['-' or '−' or '–', .. var rest] => rest,
            [.. var start, '-'] => start,
            _ => bare,
        };
        if (unsigned.Length < bare.Length)
        {
            sign = -1;
            bare = unsigned.TrimEnd('%').Trim(Currencies);
            if (bare is ['-' or '+', ..])
                return new Numeral(double.NaN, double.NaN);
        }

        return new Numeral(sign * Grouped(bare, '.'), sign * Grouped(bare, ','), flagged);
    }

    private static ReadOnlySpan<char> WithoutFlag(ReadOnlySpan<char> cell)
    {
        if (cell is [.. var number, '(', var letter, ')'] && FlagLetters.Contains(char.ToLowerInvariant(letter)))
            return number;
        ReadOnlySpan<char> before = cell.TrimEnd(FlagLetters);
        return before.EndsWith(' ') && cell.Length - before.Length <= 3 && !cell.EndsWith(" bn")
            ? before
            : cell.TrimEnd('*');
    }

    // Groups must be of three digits (or of two, as in India), or "1,5" would pass for fifteen.
    private static double Grouped(ReadOnlySpan<char> text, char mark)
    {
        Span<char> plain = stackalloc char[Longest];
        int length = 0;
        int digits = 0;
        int at = 0;
        char grouping = default;
        if (text is ['-' or '+', ..])
            plain[length++] = text[at++];
        for (; at < text.Length && text[at] != mark && text[at] is not ('e' or 'E'); at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                plain[length++] = text[at];
                digits++;
                continue;
            }

            bool fits =
                grouping == default
                    ? digits is >= 1 and <= 3 && plain[length - digits] != '0'
                    : text[at] == grouping && digits is 2 or 3;
            if (!fits || text[at] is not ('.' or ',' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’'))
                return double.NaN;
            (grouping, digits) = (text[at], 0);
        }

        if ((grouping != default && digits != 3) || text[at..].Contains(mark == '.' ? ',' : '.'))
            return double.NaN;
        text[at..].Replace(plain[length..], ',', '.');
        return Exact(plain[..(length + text.Length - at)]);
    }
}
