using System.Globalization;

namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Calendar arithmetic for each frequency, and its words.</summary>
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

    public static int PerYear(Frequency frequency) =>
        frequency switch
        {
            Frequency.HalfYearly => 2,
            Frequency.Quarterly => 4,
            Frequency.Monthly => 12,
            Frequency.HalfMonthly => 24,
            Frequency.Weekly => 52,
            Frequency.BusinessDaily => 252,
            Frequency.Daily => 365,
            Frequency.Hourly => 365 * 24,
            Frequency.Minutely => 365 * 24 * 60,
            _ => 1,
        };

    public static string Noun(Frequency frequency) =>
        frequency switch
        {
            Frequency.Annual => "year",
            Frequency.HalfYearly => "half-year",
            Frequency.Quarterly => "quarter",
            Frequency.Monthly => "month",
            Frequency.HalfMonthly => "half-month",
            Frequency.Weekly => "week",
            Frequency.BusinessDaily => "business day",
            Frequency.Daily => "day",
            Frequency.Hourly => "hour",
            Frequency.Minutely => "minute",
            _ => "period",
        };

    public static string Adjective(Frequency frequency) =>
        frequency switch
        {
            Frequency.HalfYearly => "half-yearly",
            Frequency.HalfMonthly => "half-monthly",
            Frequency.BusinessDaily => "business-daily",
            _ => frequency.ToString().ToLowerInvariant(),
        };

    /// <summary>A period as the tables write it, from the moment at which it begins.</summary>
    public static string Label(Frequency frequency, DateTime start)
    {
        return frequency switch
        {
            Frequency.Annual => Format("yyyy"),
            Frequency.HalfYearly => $"{Format("yyyy")}-H{(start.Month + 5) / 6}",
            Frequency.Quarterly => $"{Format("yyyy")}-Q{(start.Month + 2) / 3}",
            Frequency.Monthly => Format("yyyy-MM"),
            Frequency.Hourly or Frequency.Minutely => Format("yyyy-MM-dd'T'HH:mm"),
            _ => Format("yyyy-MM-dd"),
        };

        string Format(string pattern) => start.ToString(pattern, CultureInfo.InvariantCulture);
    }

    /// <summary>When the period with a <see cref="Label"/> begins.</summary>
    public static DateTime StartOf(string label)
    {
        var year = new DateTime(int.Parse(label.AsSpan(0, 4), CultureInfo.InvariantCulture), 1, 1);
        return label[4..] switch
        {
            "" => year,
            ['-', 'H', var half] => year.AddMonths(6 * (half - '1')),
            ['-', 'Q', var quarter] => year.AddMonths(3 * (quarter - '1')),
            _ => DateTime.Parse(label, CultureInfo.InvariantCulture),
        };
    }

    /// <summary>Roughly how long a period is, for telling the finer of two frequencies.</summary>
    public static double Hours(Frequency frequency) =>
        frequency == Frequency.Undated ? 0 : 365.0 * 24 / PerYear(frequency);

    public static bool IsWeekend(DateTime date) => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday;

    public static bool IsMonthEnd(DateTime date) => date.Day == DateTime.DaysInMonth(date.Year, date.Month);

    /// <summary>When the period that holds a moment begins. A week keeps the day that it is dated by.</summary>
    public static DateTime Start(Frequency frequency, DateTime moment)
    {
        if (frequency == Frequency.Undated)
            return default;
        if (frequency == Frequency.BusinessDaily)
            return new DateTime(moment.Date.Ticks);
        var scale = PeriodScale.For(frequency, [moment.Ticks]);
        return scale.Start(scale.Number(moment.Ticks));
    }
}
