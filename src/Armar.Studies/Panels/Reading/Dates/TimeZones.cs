namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Decides on whose clock a column's moments are read.</summary>
internal static class TimeZones
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    /// <summary>Moves the moments, given as written, to the clock that dates the rows.</summary>
    public static void Settle(WrittenDate[] dates, long[] ticks, string? named, ReadingNotes readingNotes)
    {
        if (named is not null)
            Convert(dates, ticks, Zones.Find(named) ?? throw NoSuchZone(named));
        else if (AreLocalMidnights(dates, ticks))
            RoundUpToMidnight(ticks, readingNotes);
        else if (Array.Exists(dates, date => date.Offset != dates[0].Offset))
            MoveHoursToUtc(dates, ticks, readingNotes);
        else if (dates[0].Offset == TimeSpan.Zero)
            NotePossibleMidnights(dates, ticks, readingNotes);
    }

    // Nothing tells a day's close at 21:00 UTC from the next day's midnight in Moscow.
    private static void NotePossibleMidnights(WrittenDate[] dates, long[] ticks, ReadingNotes readingNotes)
    {
        (TimeSpan earliest, TimeSpan latest) = (dates.Min(date => date.Time), dates.Max(date => date.Time));
        long[] written = Spacing.SortedDistinct(ticks);
        if (!IsMidnightSomewhere(earliest) || latest - earliest > Hour || written.Length < 2)
            return;
        Frequency frequency = Spacing.Of(written);
        if (frequency == Frequency.Hourly || Periods.Months(frequency) > 0)
            return;
        readingNotes.Notes.Add(
            $"The rows were dated by their days in UTC. If {earliest:hh\\:mm} stands for midnight further east, "
                + $"each is a day early: give --time-zone +{Day - earliest:hh\\:mm}."
        );
    }

    private static bool IsMidnightSomewhere(TimeSpan utc) =>
        utc.Hours >= 10 && utc.Ticks % TimeSpan.FromMinutes(15).Ticks == 0;

    private static InputException NoSuchZone(string name) =>
        new($"--time-zone: '{name}' is not a time zone. Give one such as Europe/Berlin, UTC or +01:00.");

    // A month or a bare day is the same everywhere, and so is a column without times of day.
    private static void Convert(WrittenDate[] dates, long[] ticks, TimeZoneInfo zone)
    {
        if (Array.TrueForAll(dates, date => date.Offset is null && date.Time == TimeSpan.Zero))
            return;
        for (int at = 0; at < ticks.Length; at++)
        {
            var utc = new DateTimeOffset(ticks[at] - (dates[at].Offset?.Ticks ?? 0), TimeSpan.Zero);
            ticks[at] = TimeZoneInfo.ConvertTime(utc, zone).Ticks;
        }
    }

    // Saved in UTC, midnight east of Greenwich is late on the day before, and moves by an hour with summer time.
    private static bool AreLocalMidnights(WrittenDate[] dates, long[] ticks)
    {
        if (Array.TrueForAll(dates, date => date.Time == TimeSpan.Zero))
            return false;
        TimeSpan[] times = [.. dates.Select(date => date.Time == TimeSpan.Zero ? Day : date.Time).Distinct().Order()];
        bool hasSummerTime = times.Length == 2 && times[1] - times[0] == Hour;
        bool isUtc = Array.TrueForAll(dates, date =>
            date.Offset == TimeSpan.Zero || date.Form == NumericDates.UnixForm
        );
        bool mayBeUtc = isUtc || Array.TrueForAll(dates, date => date.Offset is null);
        bool isConstant = times.Length == 1 && isUtc && times[0].Hours != 12;

        long[] written = Spacing.SortedDistinct(ticks);
        if (!mayBeUtc || !(hasSummerTime || isConstant) || !IsMidnightSomewhere(times[0]) || written.Length < 2)
            return false;

        DateTime[] local = Array.ConvertAll(written, moment => new DateTime(NextMidnight(moment)));
        Frequency frequency = Spacing.Of(written);
        if (frequency == Frequency.Hourly)
            return false;
        if (Array.TrueForAll(local, date => date.Day == 1))
            return true;
        bool losesSundays = frequency == Frequency.Daily && !Array.Exists(local, Periods.IsWeekend);
        return (losesSundays && written.Length > 5) || (hasSummerTime && times[0].Hours >= 22);
    }

    private static void RoundUpToMidnight(long[] ticks, ReadingNotes readingNotes)
    {
        var example = new DateTime(Array.Find(ticks, moment => moment != NextMidnight(moment)));
        for (int at = 0; at < ticks.Length; at++)
            ticks[at] = NextMidnight(ticks[at]);
        readingNotes.Notes.Add(
            $"The times look like local midnights saved in UTC, so {Periods.Label(Frequency.Hourly, example)} was read "
                + $"as {Periods.Label(Frequency.Daily, example.AddDays(1))}. "
                + "Give --time-zone UTC to take them as written."
        );
    }

    private static long NextMidnight(long ticks) => (ticks + Day.Ticks - 1) / Day.Ticks * Day.Ticks;

    // Summer time makes local hours repeat and go missing. Longer periods keep their local dates.
    private static void MoveHoursToUtc(WrittenDate[] dates, long[] ticks, ReadingNotes readingNotes)
    {
        long[] local = Spacing.SortedDistinct(ticks);
        if (local.Length < 2 || Spacing.Of(local) != Frequency.Hourly)
            return;
        bool keepsLocalHours = Spacing.UsualStep(local) > Hour && Spacing.Faults(local) == 0;
        if (keepsLocalHours)
            return;
        for (int at = 0; at < ticks.Length; at++)
            ticks[at] -= dates[at].Offset?.Ticks ?? 0;
        readingNotes.Notes.Add("The times have more than one offset from UTC, and were converted to UTC.");
    }
}
