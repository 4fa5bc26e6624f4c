using System.Globalization;

namespace Armar.Studies.Core;

/// <summary>Numbers and lists as people read them.</summary>
internal static class Figures
{
    public const string Absent = "-";
    public const string StarsKey = "*** p < 0.01, ** p < 0.05, * p < 0.1";
    public const string PapersStarsKey = "*** p < 0.001, ** p < 0.01, * p < 0.05, • p < 0.1";

    private static readonly (double Size, string Name)[] LargeUnits =
    [
        (1e12, "trillion"),
        (1e9, "billion"),
        (1e6, "million"),
    ];

    /// <summary>A number that rounds to zero has no minus sign.</summary>
    public static string Fixed(double? value, int decimals)
    {
        if (value is not { } number || !double.IsFinite(number))
            return Absent;
        bool isZero = Math.Abs(number) < 0.5 * Math.Pow(10, -decimals);
        return (isZero ? 0 : number).ToString($"F{decimals}", CultureInfo.InvariantCulture);
    }

    /// <summary>
    /// Significant digits, whatever the series' units. Only what no data file holds needs an exponent.
    /// </summary>
    public static string Significant(double? value, int digits = 4)
    {
        if (value is not { } number || !double.IsFinite(number))
            return Absent;
        if (number == 0)
            return "0";
        int exponent = (int)Math.Floor(Math.Log10(Math.Abs(number)));
        return exponent switch
        {
            < -9 or >= 18 => number.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture),
            >= 4 => number.ToString("N0", CultureInfo.InvariantCulture),
            _ => Fixed(number, Math.Max(0, digits - 1 - exponent)),
        };
    }

    /// <summary>A round number, such as an axis has, with no more digits than it needs.</summary>
    public static string Round(double value)
    {
        if (value != 0 && Math.Abs(value) is < 1e-9 or >= 1e18)
            return value.ToString("0.###e0", CultureInfo.InvariantCulture);
        foreach ((double size, string name) in LargeUnits)
        {
            if (Math.Abs(value) >= size)
                return $"{Round(value / size)} {name}";
        }

        // Years have four digits, and take no separator.
        string format = Math.Abs(value) < 10_000 ? "0.############" : "#,0.########";
        return (value + 0.0).ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>How many digits follow a figure's decimal point.</summary>
    public static int Decimals(string figure) =>
        figure.IndexOf('.', StringComparison.Ordinal) is >= 0 and int point ? figure.Length - point - 1 : 0;

    /// <summary>A figure with a plus sign, if it is above zero as it is shown.</summary>
    public static string Signed(string figure) =>
        figure.StartsWith('-') || !figure.AsSpan().ContainsAnyInRange('1', '9') ? figure : $"+{figure}";

    public static string Percent(double share) => $"{Fixed(100 * share, 0)}%";

    public static string Probability(double value) => value < 0.001 ? "< 0.001" : Fixed(value, 3);

    /// <summary>The stars of economics journals.</summary>
    public static string Stars(double? pValue) =>
        pValue switch
        {
            < 0.01 => "***",
            < 0.05 => "**",
            < 0.1 => "*",
            _ => "",
        };

    /// <summary>Those of R, which the paper's table has.</summary>
    public static string PapersStars(double? pValue) =>
        pValue switch
        {
            < 0.001 => "***",
            < 0.01 => "**",
            < 0.05 => "*",
            < 0.1 => "•",
            _ => "",
        };

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Some(IReadOnlyCollection<string> names, int most = 5) =>
        string.Join(", ", names.Take(most))
        + (names.Count > most ? string.Create(CultureInfo.InvariantCulture, $" and {names.Count - most:N0} more") : "");
}
