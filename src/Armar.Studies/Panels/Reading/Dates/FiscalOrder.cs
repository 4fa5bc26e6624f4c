namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>
/// Recognises years that run from July to June, or the like. Taken for calendar years, their January would come before
/// the December that it follows.
/// </summary>
internal static class FiscalOrder
{
    private const int MonthsPerYear = 12;

    /// <summary>Whether all of a year's periods, given by their months, run in order across a New Year.</summary>
    public static bool CrossesNewYear(IEnumerable<int> months)
    {
        int[] steps = Steps([.. months.Distinct()]);
        return FirstStepBack(steps, MonthsPerYear / (steps.Length + 1)) >= 0;
    }

    /// <summary>The first date that follows a New Year without changing its year, if all run so. Else -1.</summary>
    public static int FirstOutOfPlace(WrittenDate[] dates, long[] ticks)
    {
        if (dates is not [{ Stated: (Frequency.Monthly or Frequency.Quarterly) and var frequency }, _, ..])
            return -1;
        int period = Periods.Months(frequency);
        int[] steps = Steps(Array.ConvertAll(ticks, PeriodScale.MonthNumber));

        // One year alone may just be out of order.
        bool hasNextYear = steps.Any(step => Math.Abs(step) == MonthsPerYear + period);
        return hasNextYear && FirstStepBack(steps, period) is >= 0 and int step ? step + 1 : -1;
    }

    private static int[] Steps(int[] months) => [.. months.Zip(months.Skip(1), (month, next) => next - month)];

    /// <summary>Negative unless every step is to the neighbouring period of the year, in one direction.</summary>
    private static int FirstStepBack(int[] steps, int period)
    {
        foreach (int direction in (int[])[1, -1])
        {
            int[] allowed = [0, period, period - MonthsPerYear, period + MonthsPerYear];
            if (Array.TrueForAll(steps, step => allowed.Contains(direction * step)))
                return Array.IndexOf(steps, direction * (period - MonthsPerYear));
        }

        return -1;
    }
}
