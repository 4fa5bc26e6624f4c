using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Alignment;

/// <summary>Settles the panel's frequency: that of the wanted series, or else the finest. Other series are left out.</summary>
internal sealed class FrequencyChoice(SourceTable table, Stamps stamps, ReadOptions options, ReadingNotes readingNotes)
{
    // Two values a year apart may just be all that is known of a monthly series.
    private const int FewestToJudge = 3;

    public Frequency Choose(ref List<Observed> series)
    {
        if (stamps.AreUndated)
            return Frequency.Undated;
        int mixed = 1;
        while (mixed < stamps.Stated.Length && stamps.Stated[mixed] == stamps.Stated[0])
            mixed++;
        if (mixed < stamps.Stated.Length)
            series = OfOneKindOfDate(series);

        long[] moments = Spacing.SortedDistinct(Ticks(Observed.RowsOf(series, stamps.Ticks.Length)));
        Frequency ofRows = OfRows(moments, series[0].Positions[0]);
        var own = new Frequency[series.Count];
        bool isMixed = false;
        for (int at = 0; at < own.Length; at++)
        {
            own[at] = OfSeries(series[at], ofRows, moments.Length);
            isMixed |= own[at] != ofRows && own[at] != Frequency.Undated;
        }

        return isMixed ? ChooseAmong(ref series, own) : ofRows;
    }

    private Frequency OfRows(long[] moments, int position)
    {
        if (moments.Length < FewestToJudge && stamps.Stated[position] is { } stated)
            return stated;
        if (moments.Length == 1)
        {
            throw new InputException(
                $"{table.Place(position, table.Dates!.Indexes[0])}: this is the only date, and a series needs several. Check the file, or name other dates with --date-column."
            );
        }
        if (Spacing.UsualStep(moments) < TimeSpan.FromMinutes(55) && options.RepeatedDates == RepeatedDates.Refuse)
        {
            throw new InputException(
                $"{table.Grid.Source}, {table.Title(table.Dates!.Indexes[0])}: the rows are less than an hour apart. "
                    + "Give --repeated-dates mean or last to make them hourly, or --date-column none to take them in the file's order."
            );
        }

        return Spacing.Of(moments);
    }

    // Undated stands for a series that is too short to tell.
    private Frequency OfSeries(Observed series, Frequency ofRows, int dates)
    {
        int count = 0;
        for (int at = 0; at < series.Positions.Length; at++)
        {
            // A coarser series fills half of the periods at most, and most series fill nearly all.
            if (
                !double.IsNaN(series.Values[series.Positions[at]])
                && ++count > (dates / 2) + 1
                && Periods.Months(ofRows) > 0
            )
            {
                return ofRows;
            }
        }

        long[] moments = Spacing.SortedDistinct(Ticks(series.Present()));
        return moments.Length < FewestToJudge ? Frequency.Undated : Spacing.Of(moments);
    }

    private Frequency ChooseAmong(ref List<Observed> series, Frequency[] own)
    {
        Frequency chosen = Pick(series, own);
        List<Observed> kept = LeaveOut(series, own, chosen, (_, at) =>
            own[at] == chosen || own[at] == Frequency.Undated || (IsDays(own[at]) && IsDays(chosen))
        );

        // Rows that only the other frequencies use are no periods of this one.
        long[] used = Ticks([.. kept.SelectMany(one => one.Present())]);
        long first = used.Min(),
            last = used.Max();
        bool dropsWeekends = chosen == Frequency.BusinessDaily;
        if (dropsWeekends && used.Any(moment => Periods.IsWeekend(new DateTime(moment))))
            readingNotes.Notes.Add("Values on Saturdays and Sundays were left out.");
        series = Restrict(kept, position =>
            stamps.Ticks[position] is var moment
            && moment >= first
            && moment <= last
            && !(dropsWeekends && Periods.IsWeekend(new DateTime(moment)))
        );
        return chosen;

        static bool IsDays(Frequency frequency) => frequency is Frequency.Daily or Frequency.BusinessDaily;
    }

    // Statistical offices put years, quarters and months into one column.
    private List<Observed> OfOneKindOfDate(List<Observed> series)
    {
        Frequency ofDays = KindOfPlainDates();
        Frequency[] kinds = Array.ConvertAll(stamps.Stated, stated => stated ?? ofDays);
        Frequency[] finest =
        [
            .. series.Select(one =>
                one.Present().Select(position => kinds[position]).DefaultIfEmpty().MinBy(Periods.Hours)
            ),
        ];
        Frequency chosen = Pick(series, finest);
        List<Observed> kept = LeaveOut(series, finest, chosen, (one, _) =>
            one.Present().Any(position => kinds[position] == chosen)
        );
        int[] others = Array.FindAll(Observed.RowsOf(kept, kinds.Length), position => kinds[position] != chosen);
        if (others.Length > 0)
        {
            readingNotes.Notes.Add(
                $"Left out for not being {Periods.Adjective(chosen)}: {ReadingNotes.Count(others.Length, table.Grid.RowWord)}, from {table.RowTitle(others[0])}."
            );
        }
        return Restrict(kept, position => kinds[position] == chosen);
    }

    private Frequency KindOfPlainDates()
    {
        long[] days = Spacing.SortedDistinct([.. stamps.Ticks.Where((_, position) => stamps.Stated[position] is null)]);
        return days.Length >= FewestToJudge && Spacing.Faults(days) < days.Length
            ? Spacing.Of(days)
            : stamps.Stated.OfType<Frequency>().CountBy(stated => stated).MaxBy(kind => kind.Value).Key;
    }

    private Frequency Pick(List<Observed> series, Frequency[] own)
    {
        int[] known = [.. Enumerable.Range(0, own.Length).Where(at => own[at] != Frequency.Undated)];
        int[] wanted = [.. known.Where(at => options.Wants(series[at].Name)).DistinctBy(at => own[at])];
        if (wanted is [int one, int other, ..])
        {
            throw new InputException(
                $"{table.Grid.Source}: {ReadingNotes.Quote(series[one].Name)} is {Periods.Adjective(own[one])} but {ReadingNotes.Quote(series[other].Name)} is "
                    + $"{Periods.Adjective(own[other])}. Give --target series of one frequency at a time."
            );
        }

        return own[wanted.Length == 1 ? wanted[0] : known.MinBy(at => Periods.Hours(own[at]))];
    }

    private List<Observed> LeaveOut(
        List<Observed> series,
        Frequency[] own,
        Frequency chosen,
        Func<Observed, int, bool> stays
    )
    {
        ILookup<bool, int> staying = Enumerable.Range(0, series.Count).ToLookup(at => stays(series[at], at));
        foreach (IGrouping<Frequency, int> group in staying[false].GroupBy(at => own[at]))
        {
            readingNotes.Notes.Add(
                $"The file mixes frequencies and was read as {Periods.Adjective(chosen)}. Left out: {group.Count()} {Periods.Adjective(group.Key)} series "
                    + $"({ReadingNotes.List([.. group.Select(at => series[at].Name)])})."
            );
        }

        return [.. staying[true].Select(at => series[at])];
    }

    private static List<Observed> Restrict(List<Observed> series, Predicate<int> keeps)
    {
        Dictionary<int[], int[]> kept = series
            .Select(one => one.Positions)
            .Distinct()
            .ToDictionary(positions => positions, positions => Array.FindAll(positions, keeps));
        return
        [
            .. series
                .Select(one => one with { Positions = kept[one.Positions] })
                .Where(one => one.Positions.Length > 0),
        ];
    }

    private long[] Ticks(int[] positions)
    {
        long[] ticks = new long[positions.Length];
        for (int at = 0; at < ticks.Length; at++)
            ticks[at] = stamps.Ticks[positions[at]];
        return ticks;
    }
}
