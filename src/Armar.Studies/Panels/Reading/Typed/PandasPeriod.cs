using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>A frequency of pandas' periods, which files store as their numbers counted from 1970.</summary>
/// <param name="Start">When the period with a given number begins.</param>
/// <param name="Stated">The frequency, for years and months. Other periods are dated by their first moments.</param>
internal sealed record PandasPeriod(Func<long, DateTime> Start, Frequency? Stated = null)
{
    private const long NotATime = long.MinValue;

    private static readonly DateTime Epoch = DateTime.UnixEpoch;

    /// <summary>Whether its years end with another month than December.</summary>
    public bool IsFiscal { get; private init; }

    /// <summary>From a name such as M, Q-DEC, W-FRI or 15min; null if it is not known.</summary>
    public static PandasPeriod? Of(string frequency)
    {
        // A multiple, as in 2M, leaves the counting alone. The anchor is the month or day with which a period ends.
        string[] parts = frequency.AsSpan().TrimStart("0123456789").ToString().Split('-');
        string anchor = parts.Length > 1 ? parts[1] : "";
        int monthsEarly = Position(anchor, "DEC NOV OCT SEP AUG JUL JUN MAY APR MAR FEB JAN");
        int daysLate = Position(anchor, "SUN MON TUE WED THU FRI SAT");
        return parts[0] switch
        {
            "Y" or "A" or "YE" => new(year => AfterMonths((12 * year) - monthsEarly), Frequency.Annual)
            {
                IsFiscal = monthsEarly > 0,
            },
            "Q" or "QE" => new(quarter => AfterMonths((3 * quarter) - monthsEarly)) { IsFiscal = monthsEarly > 0 },
            "M" or "ME" => new(AfterMonths, Frequency.Monthly),
            "W" => new(week => Epoch.AddDays((7 * week) + daysLate - 10)),
            "B" => new(BusinessDay),
            "D" => new(day => Epoch.AddDays(day)),
            "h" or "H" => new(hour => Epoch.AddHours(hour)),
            "min" or "T" => new(minute => Epoch.AddMinutes(minute)),
            "s" or "S" => new(second => Epoch.AddSeconds(second)),
            "ms" or "L" => new(count => Epoch.AddSeconds(count / 1_000)),
            "us" or "U" => new(count => Epoch.AddSeconds(count / 1_000_000)),
            "ns" or "N" => new(count => Epoch.AddSeconds(count / 1_000_000_000)),
            _ => null,
        };
    }

    public DateTime? Date(long number) => number == NotATime ? null : Start(number);

    private static int Position(string anchor, string names) => Math.Max(0, Array.IndexOf(names.Split(' '), anchor));

    private static DateTime AfterMonths(long months) => Epoch.AddMonths(checked((int)months));

    private static DateTime BusinessDay(long number)
    {
        var scale = new PeriodScale(Frequency.BusinessDaily, 0);
        return scale.Start(checked((int)(scale.Number(Epoch.Ticks) + number)));
    }
}
