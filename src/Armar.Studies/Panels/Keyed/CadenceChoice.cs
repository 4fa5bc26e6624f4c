using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Keyed;

/// <summary>
/// Settles each key's frequency and step. A key with few or scattered dates, such as the days on which a product
/// sold, does not show its own, and takes the table's usual one.
/// </summary>
internal sealed class CadenceChoice
{
    private const int SampleKeys = 1000;

    private readonly bool _mergesRepeats;
    private readonly bool _lacksZeros;
    private readonly (Frequency Frequency, int Step) _usual;

    /// <param name="keys">In the order of their names, so that the order of the file's rows has no say.</param>
    /// <param name="options">With a rule for repeated dates, times within an hour are merged, as in one panel.</param>
    public CadenceChoice(IEnumerable<KeyRows> keys, ReadOptions options)
    {
        _mergesRepeats = options.RepeatedDates != RepeatedDates.Refuse;
        _lacksZeros = options.MissingPeriods == MissingPeriods.Zero;
        List<(Frequency Frequency, int Step)> plain = [];
        HashSet<long> dates = [];
        int sampled = 0;
        foreach (KeyRows key in keys.Take(SampleKeys).Where(key => key.Stated?[0] is null))
        {
            long[] moments = Spacing.SortedDistinct(key.Dates[0]);
            dates.UnionWith(moments);
            sampled += moments.Length > 2 ? 1 : 0;
            if (moments.Length > 1 && Own(moments) is var own && IsPlain(moments, own))
                plain.Add(own);
        }

        _usual =
            2 * plain.Count > sampled ? plain.CountBy(cadence => cadence).MaxBy(count => count.Value).Key
            : dates.Count > 1 ? Own([.. dates.Order()])
            : (Frequency.Daily, 1);
    }

    /// <param name="moments">A key's dates, sorted and distinct.</param>
    /// <param name="stated">The kind of period that they name, if any.</param>
    public (Frequency Frequency, int Step) Of(long[] moments, Frequency? stated)
    {
        if (stated == Frequency.Undated)
            return (Frequency.Undated, 1);
        (Frequency frequency, int step) = stated is { } named ? (named, 1) : _usual;
        var scale = PeriodScale.For(frequency, moments);
        bool fitsUsual = frequency != Frequency.BusinessDaily || Array.TrueForAll(moments, scale.Week.Holds);
        if (moments.Length == 1)
            return fitsUsual ? (frequency, step) : (Frequency.Daily, 1);
        (Frequency, int) own = Own(moments);

        // Where zeros have no rows, a sale in every third month does not make a key quarterly.
        if (!_lacksZeros && IsPlain(moments, own))
            return own;
        long[] periods = scale.Numbers(moments);
        if (!fitsUsual || Spacing.SortedDistinct(periods).Length < periods.Length)
            return own;
        return (frequency, Spacing.CommonStep(periods) % step == 0 ? step : 1);
    }

    private (Frequency Frequency, int Step) Own(long[] moments)
    {
        Frequency frequency = !_mergesRepeats && Spacing.AreMinutes(moments) ? Frequency.Minutely : Spacing.Of(moments);
        long[] periods = Spacing.SortedDistinct(PeriodScale.For(frequency, moments).Numbers(moments));
        return (frequency, Spacing.RegularStep(periods));
    }

    /// <summary>Whether some dates are too many and too regular to follow a cadence by chance.</summary>
    private static bool IsPlain(long[] moments, (Frequency Frequency, int Step) cadence)
    {
        // It takes some weeks to tell business days from all days.
        int fewest = cadence switch
        {
            (Frequency.Daily or Frequency.BusinessDaily, 1) => 15,
            (_, 1) => 3,
            _ => 5,
        };
        const int DatesPerFault = 5;
        return moments.Length >= fewest
            && (long)DatesPerFault * Spacing.Faults(moments, cadence.Frequency) < moments.Length
            && (Periods.Months(cadence.Frequency) == 0 || KeepDayOfMonth(moments));
    }

    // The first or last business day of a month moves by a few days.
    private static bool KeepDayOfMonth(long[] moments)
    {
        const int MostDays = 6;
        int[] days = Array.ConvertAll(moments, moment => new DateTime(moment).Day);
        return days.Max() - days.Min() <= MostDays || moments.Length > 12;
    }
}
