namespace Armar.Studies.Panels.Reading.Typed;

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

    public static readonly DateTime Epoch = new(1960, 1, 1);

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

    public bool IsText => Type is <= LongestText or LongText;

    /// <summary>Whether it is shown as a time without a date, as %tcHH:MM is.</summary>
    public bool IsTimeOfDay { get; } =
        Format.Contains("hh", StringComparison.OrdinalIgnoreCase)
        && !Format.Contains("dd", StringComparison.OrdinalIgnoreCase)
        && !Format.Contains("yy", StringComparison.OrdinalIgnoreCase);

    /// <summary>An empty column for its values. A key's numbers are to be replaced by their labels.</summary>
    public TypedColumn NewColumn(bool isKey, Func<double, string?> labelOf) =>
        DateUnit switch
        {
            _ when IsText => new TextColumn(),
            null when isKey => new TextColumn(),
            null when Type == Float => new NumericColumn<float>(labelOf),
            null => new NumericColumn<double>(labelOf),
            'y' or 'w' => new NumericColumn<double>(),
            'm' => new MomentColumn(Frequency.Monthly),
            'q' => new MomentColumn(Frequency.Quarterly),
            'h' => new MomentColumn(Frequency.HalfYearly),
            _ => new MomentColumn(),
        };

    /// <summary>The next value, if the variable is numeric. The largest values of each type mean "missing".</summary>
    public double? Number(StataBytes bytes)
    {
        long bits = bytes.Whole(Size);
        return Type switch
        {
            Double when BitConverter.Int64BitsToDouble(bits) is < 8.988e307 and var number => number,
            Float when BitConverter.Int32BitsToSingle((int)bits) is < 1.701e38f and var number => number,
            Long when (int)bits <= 2_147_483_620 => (int)bits,
            Int when (short)bits <= 32_740 => (short)bits,
            Byte when (sbyte)bits <= 100 => (sbyte)bits,
            _ => (double?)null,
        };
    }

    /// <summary>When the period that a value stands for begins.</summary>
    public DateTime Date(double value)
    {
        double count = Math.Floor(value);
        return DateUnit switch
        {
            // With a capital, the count includes leap seconds, of which there have been fewer than thirty.
            'C' => Epoch.AddMinutes(Math.Floor(count / 60_000)),
            'c' => Epoch.AddSeconds(Math.Round(count / 1000)),
            'w' => Epoch.AddYears((int)Math.Floor(count / 52)).AddDays(7 * (count - (52 * Math.Floor(count / 52)))),
            'm' => Epoch.AddMonths((int)count),
            'q' => Epoch.AddMonths((int)(3 * count)),
            'h' => Epoch.AddMonths((int)(6 * count)),
            _ => Epoch.AddDays(count),
        };
    }
}
