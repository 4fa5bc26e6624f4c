using System.Numerics;

namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Tells the frequency of some moments, given in ticks, from the steps between them.</summary>
internal static class Spacing
{
    private const int FewestForStep = 3;

    // Fewer dates than this may be four weeks or ten years apart by chance.
    private const int FewestForOddStep = 5;

    /// <summary>The same array if it is in order already, as a wide file's dates are, and otherwise a copy.</summary>
    public static long[] SortedDistinct(long[] ticks)
    {
        int rising = 1;
        while (rising < ticks.Length && ticks[rising] > ticks[rising - 1])
            rising++;
        if (rising >= ticks.Length)
            return ticks;
        long[] sorted = [.. ticks];
        Array.Sort(sorted);
        int count = 0;
        foreach (long moment in sorted)
        {
            if (count == 0 || moment != sorted[count - 1])
                sorted[count++] = moment;
        }

        return sorted.AsSpan(0, count).ToArray();
    }

    /// <summary>The median step between two or more sorted, distinct moments. Strays do not move it.</summary>
    public static TimeSpan UsualStep(long[] sorted) => new(MedianStep(sorted));

    /// <summary>Whether two or more sorted, distinct moments are too close for hourly data whose times stray.</summary>
    public static bool AreBelowAnHour(long[] sorted) => UsualStep(sorted) < TimeSpan.FromMinutes(55);

    /// <summary>Whether two or more sorted, distinct moments lie at a step such as 15 or 90 minutes.</summary>
    public static bool AreMinutes(long[] sorted)
    {
        long step = MedianStep(sorted);
        return step < TimeSpan.TicksPerDay
            && step % TimeSpan.TicksPerMinute == 0
            && step % TimeSpan.TicksPerHour != 0
            && Array.TrueForAll(sorted, moment => (moment - sorted[0]) % step == 0);
    }

    /// <summary>The longest step on which some numbers all lie; zero if they are all the same.</summary>
    public static long CommonStep(long[] numbers) =>
        numbers.Aggregate(0L, (step, number) => (long)BigInteger.GreatestCommonDivisor(step, number - numbers[0]));

    public static bool HasWeekend(long[] moments) =>
        Array.Exists(moments, moment => Periods.IsWeekend(new DateTime(moment)));

    /// <summary>The median difference between neighbours among two or more sorted numbers.</summary>
    public static long MedianStep(long[] sorted)
    {
        // A step that most neighbours share is the median, which spares a long series the sorting.
        long first = sorted[1] - sorted[0];
        int alike = 0;
        for (int at = 1; at < sorted.Length; at++)
            alike += sorted[at] - sorted[at - 1] == first ? 1 : 0;
        if (2 * alike >= sorted.Length)
            return first;
        long[] steps = new long[sorted.Length - 1];
        for (int at = 0; at < steps.Length; at++)
            steps[at] = sorted[at + 1] - sorted[at];
        Array.Sort(steps);
        return steps[(steps.Length - 1) / 2];
    }

    /// <summary>
    /// How many periods lie from one to the next of some sorted period numbers: 2 for every other month.
    /// It is 1 unless the usual step divides all the others.
    /// </summary>
    public static int RegularStep(long[] periods)
    {
        if (periods.Length < FewestForStep)
            return 1;
        long step = Math.Max(1, MedianStep(periods));
        foreach (long period in periods)
        {
            if ((period - periods[0]) % step != 0)
                return 1;
        }

        return (int)step;
    }

    /// <summary>The periods that two or more sorted, distinct moments are best counted in: hours or longer.</summary>
    public static Frequency Of(long[] sorted)
    {
        Frequency nearest = Nearest(sorted);
        if (sorted.Length < FewestForOddStep || nearest == Frequency.Hourly)
            return nearest;
        if (Periods.Hours(nearest) < Periods.Hours(Frequency.Weekly))
            return Step(sorted, Frequency.Hourly) is > 1 and int hours && hours % 24 != 0 ? Frequency.Hourly : nearest;
        if (nearest == Frequency.Weekly && AreHalfMonths(sorted))
            return Frequency.HalfMonthly;

        // Every four weeks is not every month, but a quarter of thirteen weeks is a quarter.
        int days = Step(sorted, Frequency.Daily);
        Frequency counted = days % 7 == 0 ? Frequency.Weekly : Frequency.Daily;
        if (days > 1)
            return days <= 28 || Faults(sorted, counted) < Faults(sorted, nearest) ? counted : nearest;
        if (Faults(sorted, nearest) == 0)
            return nearest;

        // Holidays move some of the dates of weekly data, but most steps remain whole weeks.
        bool keepsWeekday = 2 * WholeWeeks(sorted) >= sorted.Length - 1;
        if (nearest == Frequency.Weekly)
            return keepsWeekday ? nearest : Frequency.Daily;
        return keepsWeekday && Faults(sorted, Frequency.Weekly) == 0 ? Frequency.Weekly : nearest;
    }

    /// <summary>How many periods are absent or taken twice, at the frequency and step that fit the moments.</summary>
    public static int Faults(long[] sorted) => sorted.Length < 2 ? 0 : Faults(sorted, Of(sorted));

    /// <summary>How many periods of a frequency are absent or taken twice, at the step that fits the moments.</summary>
    public static int Faults(long[] sorted, Frequency frequency)
    {
        long[] periods = PeriodScale.For(frequency, sorted).Numbers(sorted);
        int step = periods.Length < FewestForOddStep ? 1 : RegularStep(periods);
        long faults = 0;
        for (int at = 1; at < periods.Length; at++)
            faults += Math.Abs(((periods[at] - periods[at - 1]) / step) - 1);
        return (int)Math.Min(faults, int.MaxValue);
    }

    private static int Step(long[] sorted, Frequency frequency) =>
        RegularStep(PeriodScale.For(frequency, sorted).Numbers(sorted));

    private static int WholeWeeks(long[] sorted)
    {
        long[] days = PeriodScale.For(Frequency.Daily, sorted).Numbers(sorted);
        return Enumerable.Range(1, days.Length - 1).Count(at => (days[at] - days[at - 1]) % 7 == 0);
    }

    private static Frequency Nearest(long[] sorted) =>
        UsualStep(sorted).TotalDays switch
        {
            < 0.8 => Frequency.Hourly,
            < 5 => SkipsWeekends(sorted) || WorkingWeek.IsKeptBy(sorted) ? Frequency.BusinessDaily : Frequency.Daily,
            < 26 => Frequency.Weekly,
            _ when AllStepsAreMultiples(sorted, 12) => Frequency.Annual,
            _ when AllStepsAreMultiples(sorted, 6) => Frequency.HalfYearly,
            _ => AllStepsAreMultiples(sorted, 3) ? Frequency.Quarterly : Frequency.Monthly,
        };

    // Halves of months are dated by their first days, or by their last.
    private static bool AreHalfMonths(long[] sorted)
    {
        DateTime[] dates = Array.ConvertAll(sorted, ticks => new DateTime(ticks));
        return Array.TrueForAll(dates, date => date.Day is 1 or 15)
            || Array.TrueForAll(dates, date => date.Day is 1 or 16)
            || Array.TrueForAll(dates, date => date.Day == 15 || Periods.IsMonthEnd(date));
    }

    private static bool SkipsWeekends(long[] sorted)
    {
        const long Week = 7 * TimeSpan.TicksPerDay;
        return !HasWeekend(sorted) && sorted[0] / Week != sorted[^1] / Week;
    }

    private static bool AllStepsAreMultiples(long[] sorted, int months)
    {
        int first = PeriodScale.MonthNumber(sorted[0]);
        foreach (long moment in sorted)
        {
            if ((PeriodScale.MonthNumber(moment) - first) % months != 0)
                return false;
        }

        return true;
    }
}
