namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Numbers the periods of one frequency, so that neighbours differ by one.</summary>
/// <param name="Frequency">The length of a period.</param>
/// <param name="Weekday">The day that weeks are dated by, from zero for Monday.</param>
internal sealed record PeriodScale(Frequency Frequency, int Weekday)
{
    /// <summary>The scale for some moments. A week's date may stray from the usual weekday, as it does around holidays.</summary>
    public static PeriodScale For(Frequency frequency, long[] ticks)
    {
        if (frequency != Frequency.Weekly)
            return new PeriodScale(frequency, 0);
        return new PeriodScale(
            frequency,
            ticks.CountBy(moment => (int)(moment / TimeSpan.TicksPerDay % 7)).MaxBy(day => day.Value).Key
        );
    }

    public int Number(long ticks)
    {
        int day = (int)(ticks / TimeSpan.TicksPerDay);
        return Frequency switch
        {
            Frequency.Hourly => (int)(ticks / TimeSpan.TicksPerHour),
            Frequency.Daily or Frequency.Undated => day,
            Frequency.BusinessDaily => (day / 7 * 5) + Math.Min(day % 7, 4),
            Frequency.Weekly => (day - Weekday + 3) / 7,
            _ => MonthNumber(ticks) / Periods.Months(Frequency),
        };
    }

    public DateTime Start(int number) =>
        Frequency switch
        {
            Frequency.Hourly => new DateTime(number * TimeSpan.TicksPerHour),
            Frequency.Daily or Frequency.Undated => new DateTime(number * TimeSpan.TicksPerDay),
            Frequency.BusinessDaily => new DateTime(((number / 5 * 7) + (number % 5)) * TimeSpan.TicksPerDay),
            Frequency.Weekly => new DateTime(((number * 7) + Weekday) * TimeSpan.TicksPerDay),
            _ => DateTime.MinValue.AddMonths(number * Periods.Months(Frequency)),
        };

    public static int MonthNumber(long ticks)
    {
        var date = new DateTime(ticks);
        return ((date.Year - 1) * 12) + date.Month - 1;
    }
}
