namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Numbers the periods of one frequency, so that neighbours differ by one.</summary>
/// <param name="Frequency">The length of a period.</param>
/// <param name="Anchor">
/// For weeks, the day that they are dated by, from zero for Monday. For half-months, the day that begins the second.
/// </param>
internal sealed record PeriodScale(Frequency Frequency, int Anchor)
{
    /// <summary>For business days, the weekdays that are counted.</summary>
    public WorkingWeek Week { get; init; } = WorkingWeek.MondayToFriday;

    /// <summary>The scale for some moments. A week's date may stray from the usual weekday around holidays.</summary>
    public static PeriodScale For(Frequency frequency, long[] ticks) =>
        new(
            frequency,
            frequency switch
            {
                Frequency.Weekly => UsualWeekday(ticks),
                Frequency.HalfMonthly => FallsOn(1, ticks) && FallsOn(15, ticks) ? 15 : 16,
                _ => 0,
            }
        )
        {
            Week = frequency == Frequency.BusinessDaily ? WorkingWeek.Of(ticks) : WorkingWeek.MondayToFriday,
        };

    public static int MonthNumber(long ticks)
    {
        var date = new DateTime(ticks);
        return ((date.Year - 1) * 12) + date.Month - 1;
    }

    public int Number(long ticks)
    {
        int day = (int)(ticks / TimeSpan.TicksPerDay);
        return Frequency switch
        {
            Frequency.Minutely => (int)(ticks / TimeSpan.TicksPerMinute),
            Frequency.Hourly => (int)(ticks / TimeSpan.TicksPerHour),
            Frequency.Daily or Frequency.Undated => day,
            Frequency.BusinessDaily => Week.Number(day),
            Frequency.Weekly => (day - Anchor + 3) / 7,
            Frequency.HalfMonthly => (2 * MonthNumber(ticks)) + (new DateTime(ticks).Day >= Anchor ? 1 : 0),
            _ => MonthNumber(ticks) / Periods.Months(Frequency),
        };
    }

    /// <summary>The number of each moment's period.</summary>
    public long[] Numbers(long[] ticks)
    {
        long[] numbers = new long[ticks.Length];
        for (int at = 0; at < numbers.Length; at++)
            numbers[at] = Number(ticks[at]);
        return numbers;
    }

    public DateTime Start(int number) =>
        Frequency switch
        {
            Frequency.Minutely => new DateTime((uint)number * TimeSpan.TicksPerMinute),
            Frequency.Hourly => new DateTime(number * TimeSpan.TicksPerHour),
            Frequency.Daily or Frequency.Undated => new DateTime(number * TimeSpan.TicksPerDay),
            Frequency.BusinessDaily => new DateTime(Week.Day(number) * TimeSpan.TicksPerDay),
            Frequency.Weekly => new DateTime(((number * 7) + Anchor) * TimeSpan.TicksPerDay),
            Frequency.HalfMonthly => DateTime.MinValue.AddMonths(number / 2).AddDays(number % 2 * (Anchor - 1)),
            _ => DateTime.MinValue.AddMonths(number * Periods.Months(Frequency)),
        };

    public string Label(int number) =>
        Frequency == Frequency.Undated ? $"period {number}" : Periods.Label(Frequency, Start(number));

    private static int UsualWeekday(long[] ticks) =>
        ticks.CountBy(moment => (int)(moment / TimeSpan.TicksPerDay % 7)).MaxBy(day => day.Value).Key;

    private static bool FallsOn(int day, long[] ticks) =>
        Array.Exists(ticks, moment => new DateTime(moment).Day == day);
}
