namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Calendar arithmetic for each frequency.</summary>
internal static class Periods
{
    /// <summary>The months in a period, or zero if it is shorter than one.</summary>
    public static int Months(Frequency frequency) =>
        frequency switch
        {
            Frequency.Annual => 12,
            Frequency.HalfYearly => 6,
            Frequency.Quarterly => 3,
            Frequency.Monthly => 1,
            _ => 0,
        };

    public static string Noun(Frequency frequency) =>
        frequency switch
        {
            Frequency.Annual => "year",
            Frequency.HalfYearly => "half-year",
            Frequency.Quarterly => "quarter",
            Frequency.Monthly => "month",
            Frequency.Weekly => "week",
            Frequency.BusinessDaily => "business day",
            Frequency.Daily => "day",
            Frequency.Hourly => "hour",
            _ => "period",
        };

    public static string Adjective(Frequency frequency) =>
        frequency switch
        {
            Frequency.HalfYearly => "half-yearly",
            Frequency.BusinessDaily => "business-daily",
            _ => frequency.ToString().ToLowerInvariant(),
        };

    /// <summary>Roughly how long a period is, for telling the finer of two frequencies.</summary>
    public static int Hours(Frequency frequency) =>
        frequency switch
        {
            Frequency.Hourly => 1,
            Frequency.Daily => 24,
            Frequency.BusinessDaily => 34,
            Frequency.Weekly => 168,
            _ => 730 * Months(frequency),
        };

    public static bool IsWeekend(DateTime date) => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    /// <summary>When the period that holds a moment begins. A week keeps the day that it is dated by.</summary>
    public static DateTime Start(Frequency frequency, DateTime moment) =>
        frequency switch
        {
            Frequency.Undated => default,
            Frequency.Hourly => new DateTime(moment.Ticks - (moment.Ticks % TimeSpan.TicksPerHour)),
            _ when Months(frequency) is > 0 and int months => new DateTime(
                moment.Year,
                moment.Month - ((moment.Month - 1) % months),
                1
            ),
            _ => new DateTime(moment.Date.Ticks),
        };
}
