namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Tells the frequency of some moments, given in ticks, from the steps between them.</summary>
internal static class Spacing
{
    public static long[] SortedDistinct(ReadOnlySpan<long> ticks)
    {
        long[] sorted = ticks.ToArray();
        Array.Sort(sorted);
        int count = 0;
        foreach (long moment in sorted)
        {
            if (count == 0 || moment != sorted[count - 1])
                sorted[count++] = moment;
        }

        return sorted.AsSpan(0, count).ToArray();
    }

    /// <summary>The median step between two or more sorted, distinct moments. Gaps and strays do not move it.</summary>
    public static TimeSpan UsualStep(long[] sorted)
    {
        long[] steps = new long[sorted.Length - 1];
        for (int at = 0; at < steps.Length; at++)
            steps[at] = sorted[at + 1] - sorted[at];
        Array.Sort(steps);
        return new TimeSpan(steps[(steps.Length - 1) / 2]);
    }

    /// <summary>The frequency of two or more sorted, distinct moments.</summary>
    public static Frequency Of(long[] sorted) =>
        UsualStep(sorted).TotalDays switch
        {
            < 0.8 => Frequency.Hourly,
            < 5 => SkipsWeekends(sorted) ? Frequency.BusinessDaily : Frequency.Daily,
            < 26 => Frequency.Weekly,
            _ when AllStepsAreMultiples(sorted, 12) => Frequency.Annual,
            _ when AllStepsAreMultiples(sorted, 6) => Frequency.HalfYearly,
            _ => AllStepsAreMultiples(sorted, 3) ? Frequency.Quarterly : Frequency.Monthly,
        };

    /// <summary>How many periods are absent or taken twice, at the moments' own frequency.</summary>
    public static int Faults(long[] sorted)
    {
        if (sorted.Length < 2)
            return 0;
        var scale = PeriodScale.For(Of(sorted), sorted);
        int faults = 0;
        for (int at = 1; at < sorted.Length; at++)
            faults += Math.Abs(scale.Number(sorted[at]) - scale.Number(sorted[at - 1]) - 1);
        return faults;
    }

    private static bool SkipsWeekends(long[] sorted)
    {
        const long Week = 7 * TimeSpan.TicksPerDay;
        foreach (long moment in sorted)
        {
            if (Periods.IsWeekend(new DateTime(moment)))
                return false;
        }

        return sorted[0] / Week != sorted[^1] / Week;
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
