using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Reading.Alignment;

/// <summary>
/// A last date that falls short of a whole step, as when a download of monthly prices ends with today's.
/// </summary>
/// <param name="Frequency">The frequency of the dates before it.</param>
/// <param name="Period">The period that it covers part of.</param>
/// <param name="SharesPeriod">Whether the row before it is dated by that period too.</param>
internal sealed record PartPeriod(Frequency Frequency, string Period, bool SharesPeriod)
{
    private const int FewestWhole = 3;

    // The last business day of a period may be this many days before its end.
    private const int ClosedDays = 4;

    /// <summary>The part period that the last of some sorted, distinct moments stands for, if any.</summary>
    public static PartPeriod? Find(long[] sorted)
    {
        if (sorted.Length <= FewestWhole)
            return null;
        long[] whole = sorted[..^1];
        Frequency frequency = Spacing.Of(whole);
        var scale = PeriodScale.For(frequency, whole);
        int before = scale.Number(whole[^1]);
        if (frequency == Frequency.Weekly)
            return InWeek(scale, before, sorted);
        if (Periods.Months(frequency) == 0 || Spacing.SortedDistinct(scale.Numbers(whole)).Length < whole.Length)
            return null;

        int last = scale.Number(sorted[^1]);
        bool isOtherDay = new DateTime(sorted[^1]).Day != new DateTime(whole[^1]).Day && !EndsPeriod(whole[^1]);
        if (last == before || (isOtherDay && last < before + Spacing.RegularStep(scale.Numbers(whole))))
            return new PartPeriod(frequency, scale.Label(before), SharesPeriod: true);
        bool endsEarly = Array.TrueForAll(whole, EndsPeriod) && !EndsPeriod(sorted[^1]);
        return endsEarly && last == before + 1
            ? new PartPeriod(frequency, scale.Label(last), SharesPeriod: false)
            : null;

        bool EndsPeriod(long moment) =>
            scale.Number(moment + (ClosedDays * TimeSpan.TicksPerDay)) > scale.Number(moment);
    }

    // Weeks that are dated by Mondays begin with that day, and others end with theirs.
    private static PartPeriod? InWeek(PeriodScale scale, int before, long[] sorted)
    {
        const int Monday = 0;
        long days = (sorted[^1] / TimeSpan.TicksPerDay) - (scale.Start(before).Ticks / TimeSpan.TicksPerDay);
        if (days is <= 0 or > 5)
            return null;
        bool sharesPeriod = scale.Anchor == Monday || scale.Number(sorted[^1]) == before;
        return new PartPeriod(
            Frequency.Weekly,
            scale.Label(scale.Anchor == Monday ? before : before + 1),
            sharesPeriod
        );
    }
}
