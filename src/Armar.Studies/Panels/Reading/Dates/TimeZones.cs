namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Decides on whose clock a column's moments are read.</summary>
/// <param name="ticks">The moments as written, which are changed in place.</param>
/// <param name="offsetAt">The offset from UTC that each states, if any.</param>
/// <param name="readingNotes">What the user is told.</param>
internal sealed class TimeZones(long[] ticks, Func<int, TimeSpan?> offsetAt, ReadingNotes readingNotes)
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly TimeSpan Hour = TimeSpan.FromHours(1);

    /// <summary>Whether the moments count seconds from 1970, and so are in UTC without saying it.</summary>
    public bool AreUnixTimes { get; init; }

    /// <summary>Whether some are written as 24:00, which unlike 00:00 is never a bare day.</summary>
    public bool HasEndsOfDays { get; init; }

    private IEnumerable<TimeSpan?> Offsets => Enumerable.Range(0, ticks.Length).Select(offsetAt);
    private IEnumerable<TimeSpan> Times => ticks.Select(moment => new DateTime(moment).TimeOfDay);

    /// <summary>Moves the moments to the clock that dates the rows.</summary>
    public void Settle(string? named)
    {
        TimeSpan? first = offsetAt(0);
        if (named is not null)
            Convert(Zone.Find(named) ?? throw NoSuchZone(named));
        else if (AreLocalMidnights())
            RoundUpToMidnight();
        else if (Offsets.Any(offset => offset != first))
            MoveHoursToUtc();
        else if (first == TimeSpan.Zero)
            NotePossibleMidnights();
    }

    // Nothing tells a day's close at 21:00 UTC from the next day's midnight in Moscow.
    private void NotePossibleMidnights()
    {
        (TimeSpan earliest, TimeSpan latest) = (Times.Min(), Times.Max());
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
    private void Convert(Zone zone)
    {
        if (!HasEndsOfDays && Offsets.All(offset => offset is null) && Times.All(time => time == TimeSpan.Zero))
            return;
        for (int at = 0; at < ticks.Length; at++)
            ticks[at] = zone.Local(ticks[at] - (offsetAt(at)?.Ticks ?? 0));
    }

    // Saved in UTC, midnight east of Greenwich is late on the day before, and moves by an hour with summer time.
    private bool AreLocalMidnights()
    {
        TimeSpan[] times = [.. Times.Select(time => time == TimeSpan.Zero ? Day : time).Distinct().Take(3).Order()];
        bool hasSummerTime = times.Length == 2 && times[1] - times[0] == Hour;
        bool isUtc = AreUnixTimes || Offsets.All(offset => offset == TimeSpan.Zero);
        bool mayBeUtc = isUtc || Offsets.All(offset => offset is null);
        bool isConstant = times.Length == 1 && isUtc && times[0].Hours != 12;

        if (!mayBeUtc || !(hasSummerTime || isConstant) || !IsMidnightSomewhere(times[0]))
            return false;
        long[] written = Spacing.SortedDistinct(ticks);
        if (written.Length < 2)
            return false;

        DateTime[] local = Array.ConvertAll(written, moment => new DateTime(NextMidnight(moment)));
        Frequency frequency = Spacing.Of(written);
        if (frequency == Frequency.Hourly)
            return false;
        if (Array.TrueForAll(local, date => date.Day == 1))
            return true;
        bool areDays = frequency is Frequency.Daily or Frequency.BusinessDaily;
        bool losesSundays = areDays && Spacing.HasWeekend(written) && !Array.Exists(local, Periods.IsWeekend);
        return (losesSundays && written.Length > 5) || (hasSummerTime && times[0].Hours >= 22);
    }

    private void RoundUpToMidnight()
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
    private void MoveHoursToUtc()
    {
        long[] local = Spacing.SortedDistinct(ticks);
        if (local.Length < 2 || Spacing.Of(local) != Frequency.Hourly)
            return;
        bool keepsLocalHours = Spacing.UsualStep(local) > Hour && Spacing.Faults(local) == 0;
        if (keepsLocalHours)
            return;
        for (int at = 0; at < ticks.Length; at++)
            ticks[at] -= offsetAt(at)?.Ticks ?? 0;
        readingNotes.Notes.Add("The times have more than one offset from UTC, and were converted to UTC.");
    }
}
