using System.Globalization;

namespace Armar.Studies.Core;

/// <summary>Numbers and lists as people read them.</summary>
internal static class Figures
{
    public const string Absent = "-";
    public const string StarsKey = "*** p < 0.001, ** p < 0.01, * p < 0.05, . p < 0.1";

    public static string Fixed(double? value, int decimals) =>
        value is { } number && double.IsFinite(number)
            ? (Math.Abs(number) < 0.5 * Math.Pow(10, -decimals) ? 0 : number).ToString(
                $"F{decimals}",
                CultureInfo.InvariantCulture
            )
            : Absent;

    /// <summary>Significant digits, whatever the series' units.</summary>
    public static string Significant(double? value, int digits = 4) =>
        value is not { } number || !double.IsFinite(number) ? Absent
        : number == 0 ? "0"
        : Math.Abs(number) is >= 1e-4 and < 1e9
            ? Fixed(number, Math.Max(0, digits - 1 - (int)Math.Floor(Math.Log10(Math.Abs(number)))))
        : number.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture);

    public static string Percent(double share) => $"{Fixed(100 * share, 0)}%";

    public static string Probability(double value) => value < 0.001 ? "< 0.001" : Fixed(value, 3);

    public static string Stars(double? pValue) =>
        pValue switch
        {
            < 0.001 => "***",
            < 0.01 => "**",
            < 0.05 => "*",
            < 0.1 => ".",
            _ => "",
        };

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Some(IReadOnlyCollection<string> names, int most = 5) =>
        string.Join(", ", names.Take(most)) + (names.Count > most ? $" and {names.Count - most} more" : "");
}
