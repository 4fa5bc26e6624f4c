using System.Globalization;
using System.Text.RegularExpressions;

namespace Armar.Studies.Panels.Reading;

/// <summary>
/// Reads the day of a release from the name of its file or its column. A month stands for its first day.
/// </summary>
internal static partial class ReleaseNames
{
    /// <summary>
    /// A column with two digits of the year is from this year or later. The Philadelphia Fed's begin in 1962.
    /// </summary>
    private const int FirstYear = 1960;

    /// <summary>Null unless the name has one date, such as 2018-03, 2018m3, 20180329 or 2018Q1.</summary>
    public static DateTime? OfFile(string path)
    {
        if (InFileName().Matches(Path.GetFileName(path)) is not [var date])
            return null;

        // A release may have come out at any time in its quarter, so only the last month is sure to have had it.
        int month = date.Groups["quarter"].Success ? 3 * Number(date, "quarter") : Number(date, "month");
        return Day(Number(date, "year"), month, date.Groups["day"].Success ? Number(date, "day") : 1);
    }

    /// <summary>ALFRED's GDPC1_20200130, or the Philadelphia Fed's ROUTPUT20M1 and ROUTPUT20Q1. Else null.</summary>
    public static (string Series, DateTime Date)? OfColumn(string name)
    {
        Match match = AlfredColumn().Match(name);
        DateTime? date = null;
        if (match.Success)
        {
            date = Day(Number(match, "year"), Number(match, "month"), Number(match, "day"));
        }
        else if ((match = PhiladelphiaColumn().Match(name)).Success)
        {
            // That bank's quarterly vintages hold what was known in the middle of the quarter.
            int month = match.Groups["quarter"].Success ? (3 * Number(match, "quarter")) - 1 : Number(match, "month");
            date = Day(FirstYear + ((Number(match, "year") + 2000 - FirstYear) % 100), month, 1);
        }
        return date is { } day ? (match.Groups["series"].Value, day) : null;
    }

    /// <summary>The name that ALFRED gives to a vintage's column.</summary>
    public static string Column(string series, DateTime date) =>
        string.Create(CultureInfo.InvariantCulture, $"{series}_{date:yyyyMMdd}");

    private static int Number(Match match, string group) =>
        int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture);

    private static DateTime? Day(int year, int month, int day) =>
        month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    [GeneratedRegex(
        "(?<![0-9])(?<year>(19|20)[0-9]{2})([-_. ]?[Qq](?<quarter>[1-4])|[-_.]?[Mm](?<month>[0-9]{1,2})"
            + "|(?<mark>[-_.]?)(?<month>[0-9]{2})(\\k<mark>(?<day>[0-9]{2}))?)(?![0-9])"
    )]
    private static partial Regex InFileName();

    [GeneratedRegex("^(?<series>.+)_(?<year>(19|20)[0-9]{2})-?(?<month>[0-9]{2})-?(?<day>[0-9]{2})$")]
    private static partial Regex AlfredColumn();

    [GeneratedRegex(
        "^(?<series>[A-Za-z][A-Za-z0-9]*)(?<year>[0-9]{2})([Mm](?<month>[0-9]{1,2})|[Qq](?<quarter>[1-4]))$"
    )]
    private static partial Regex PhiladelphiaColumn();
}
