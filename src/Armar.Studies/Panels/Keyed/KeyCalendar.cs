using Armar.Studies.Panels.Reading.Alignment;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Keyed;

/// <summary>The timeline for some dates of a file, which all keys with those dates share.</summary>
internal sealed class KeyCalendar
{
    /// <param name="moments">The date of each of a key's rows, in order.</param>
    /// <param name="cadence">Their frequency and step.</param>
    /// <param name="rule">Whether periods without a row are closed up, and whether any are holidays.</param>
    /// <param name="zerosUntil">The date up to which periods without a row are zeros, even after the last row.</param>
    public KeyCalendar(long[] moments, (Frequency Frequency, int Step) cadence, MissingPeriods rule, long? zerosUntil)
    {
        (Frequency frequency, int step) = cadence;
        var scale = PeriodScale.For(frequency, Spacing.SortedDistinct(moments));
        bool hasHolidays = frequency == Frequency.BusinessDaily && rule is MissingPeriods.Refuse or MissingPeriods.Skip;
        List<int> periods = [scale.Number(moments[0])];
        Rows = new int[moments.Length];
        for (int at = 1; at < moments.Length && periods.Count <= KeyBlock.MostRows; at++)
        {
            int period = scale.Number(moments[at]);
            int gap = ((period - periods[^1]) / step) - 1;
            bool isHoliday = hasHolidays && gap <= TimelineBuilder.LongestHoliday;
            if (gap > 0 && isHoliday)
                Holidays += gap;
            else if (gap > 0)
                Gaps += gap;
            int added =
                gap < 0 ? 0
                : isHoliday || rule == MissingPeriods.Skip ? 1
                : Math.Min(gap, KeyBlock.MostRows) + 1;
            for (int back = added - 1; back >= 0; back--)
                periods.Add(period - (back * step));
            Rows[at] = periods.Count - 1;
            HasRepeats |= added == 0;
        }

        if (zerosUntil is { } until)
        {
            int last = scale.Number(until);
            for (; periods[^1] + step <= last && periods.Count <= KeyBlock.MostRows; Gaps++)
                periods.Add(periods[^1] + step);
            ZeroRows = periods.FindLastIndex(period => period <= last) + 1;
        }

        bool isUndated = frequency == Frequency.Undated;
        IEnumerable<int> numbers = isUndated ? Enumerable.Range(0, periods.Count) : periods;
        Dates = new Timeline(frequency, [.. numbers.Select(scale.Start)])
        {
            Step = step,
            FirstNumber = isUndated ? periods[0] : 1,
        };
    }

    public Timeline Dates { get; }

    /// <summary>The timeline's row for each of the key's.</summary>
    public int[] Rows { get; }

    /// <summary>The periods without a row, other than holidays.</summary>
    public int Gaps { get; }

    public int Holidays { get; }

    /// <summary>Among so many of the timeline's first rows, a period that the file lacks is a zero.</summary>
    public int ZeroRows { get; }

    /// <summary>Whether some period has several rows.</summary>
    public bool HasRepeats { get; }
}
