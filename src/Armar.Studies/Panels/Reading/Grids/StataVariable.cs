using System.Globalization;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>One variable of a Stata file.</summary>
/// <param name="Type">How it is stored, by the codes of format 117. Up to 2045 it is the length of a text.</param>
/// <param name="Name">Its name.</param>
/// <param name="Format">How Stata shows it, which alone tells a date from a number.</param>
/// <param name="ValueLabels">The name of the table that gives words for its values.</param>
/// <param name="Label">What it is.</param>
internal sealed record StataVariable(int Type, string Name, string Format, string ValueLabels, string Label)
{
    public const int LongestText = 2045;
    public const int LongText = 32768;
    public const int Double = 65526;
    public const int Float = 65527;
    public const int Long = 65528;
    public const int Int = 65529;
    public const int Byte = 65530;

    private static readonly DateTime Epoch = new(1960, 1, 1);

    /// <summary>The bytes that a value takes.</summary>
    public int Size =>
        Type switch
        {
            >= 1 and <= LongestText => Type,
            LongText or Double => 8,
            Float or Long => 4,
            Int => 2,
            Byte => 1,
            _ => throw new InvalidDataException($"It has the unknown type {Type}."),
        };

    /// <summary>The letter for what a date counts from 1960, such as m for months; null if it is no date.</summary>
    public char? DateUnit { get; } =
        Format.AsSpan().TrimStart("%-") switch
        {
            ['t', var unit, ..] when "cCdwmqhy".Contains(unit) => unit,
            ['d', ..] => 'd',
            _ => null,
        };

    /// <summary>The next value, if the variable is numeric. The largest values of each type mean "missing".</summary>
    public object? Number(StataBytes bytes)
    {
        long bits = bytes.Whole(Size);
        return Type switch
        {
            Double when BitConverter.Int64BitsToDouble(bits) is < 8.988e307 and var number => number,
            Float when BitConverter.Int32BitsToSingle((int)bits) is < 1.701e38f and var number => number,
            Long when (int)bits <= 2_147_483_620 => (int)bits,
            Int when (short)bits <= 32_740 => (int)(short)bits,
            Byte when (sbyte)bits <= 100 => (int)(sbyte)bits,
            _ => (object?)null,
        };
    }

    /// <summary>The date that a value stands for.</summary>
    public object Date(object value)
    {
        double count = Math.Floor(Convert.ToDouble(value, CultureInfo.InvariantCulture));
        return DateUnit switch
        {
            // With a capital, the count includes leap seconds, of which there have been fewer than thirty.
            'C' => Epoch.AddMinutes(Math.Floor(count / 60_000)),
            'c' => Epoch.AddSeconds(Math.Round(count / 1000)),
            'd' => Epoch.AddDays(count),
            'w' => Epoch.AddYears(Years(52)).AddDays(7 * Rest(52)),
            'm' => $"{Epoch.Year + Years(12)}M{Rest(12) + 1:00}",
            'q' => $"{Epoch.Year + Years(4)}Q{Rest(4) + 1}",
            'h' => $"{Epoch.Year + Years(2)}H{Rest(2) + 1}",
            _ => (long)count,
        };

        int Years(int perYear) => (int)Math.Floor(count / perYear);

        int Rest(int perYear) => (int)(count - ((double)Years(perYear) * perYear));
    }
}
