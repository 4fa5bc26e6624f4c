namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>
/// A quick reading of some cells as dates, to weigh one column against another. It takes whichever order of day and
/// month fits best, and refuses nothing.
/// </summary>
internal sealed class DateSample
{
    private const long NoDate = -1;

    private readonly long[] _ticks;
    private readonly long[] _sorted;

    private DateSample(WrittenDate?[] dates)
    {
        WrittenDate[] read = [.. dates.OfType<WrittenDate>()];
        int[] years = read.Length == 0 ? [] : Centuries.FullYears(read);
        _ticks = new long[dates.Length];
        for (int at = 0, next = 0; at < dates.Length; at++)
            _ticks[at] = dates[at]?.In(years[next++]).Ticks ?? NoDate;
        _sorted = Spacing.SortedDistinct(Array.FindAll(_ticks, ticks => ticks != NoDate));
        Count = read.Length;
        Frequency = Distinct > 1 ? Spacing.Of(_sorted) : read.FirstOrDefault()?.Stated ?? Frequency.Daily;
    }

    /// <summary>How many of the cells are dates.</summary>
    public int Count { get; }

    public int Distinct => _sorted.Length;

    public Frequency Frequency { get; }

    /// <summary>How many of the distinct dates follow the one before at the usual step, counting the first.</summary>
    public int Regular
    {
        get
        {
            if (Distinct < 2)
                return Distinct;
            long[] periods = PeriodScale.For(Frequency, _sorted).Numbers(_sorted);
            long step = Spacing.MedianStep(periods);
            return 1 + periods.Skip(1).Where((period, before) => period - periods[before] == step).Count();
        }
    }

    public static DateSample Of(IReadOnlyList<string> cells)
    {
        Func<double, WrittenDate?> bareForm = NumericDates.FormAmong(cells);
        DateOrder[] orders = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];
        return orders
            .Select(order => new DateSample([.. cells.Select(cell => DateText.Read(cell, order, bareForm))]))
            .MinBy(sample => (-sample.Count, Spacing.Faults(sample._sorted)))!;
    }

    /// <summary>Whether each of another column's dates lies in the same period as this one's in its row.</summary>
    public bool Includes(DateSample other)
    {
        // Counted from Thursdays, weeks run from Monday to Sunday.
        const int Thursday = 3;
        Frequency coarser = Periods.Hours(other.Frequency) > Periods.Hours(Frequency) ? other.Frequency : Frequency;
        PeriodScale scale =
            coarser == Frequency.Weekly ? new PeriodScale(coarser, Thursday) : PeriodScale.For(coarser, _sorted);
        return _ticks
            .Zip(other._ticks)
            .Where(pair => pair.Second != NoDate)
            .All(pair => pair.First != NoDate && scale.Number(pair.First) == scale.Number(pair.Second));
    }
}
