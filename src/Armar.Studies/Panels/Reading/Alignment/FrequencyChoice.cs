using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Alignment;

/// <summary>Settles the panel's frequency: the wanted series', or else the finest. Others are left out.</summary>
internal sealed class FrequencyChoice(SourceTable table, Stamps stamps, ReadOptions options, ReadingNotes readingNotes)
{
    // Two values a year apart may just be all that is known of a monthly series.
    private const int FewestToJudge = 3;

    /// <summary>The frequencies of the series that were left out.</summary>
    public List<Frequency> Others { get; } = [];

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
        PartPeriod? part = PartPeriod.Find(moments);
        if (part is not null)
            series = Without(part, moments[^1], series);
        Frequency ofRows = part?.Frequency ?? OfRows(moments, series[0].Positions[0]);
        var ofSeries = new Frequency[series.Count];
        bool isMixed = false;
        for (int at = 0; at < ofSeries.Length; at++)
        {
            ofSeries[at] = OfSeries(series[at], ofRows, moments.Length, part is null ? long.MaxValue : moments[^1]);
            isMixed |= ofSeries[at] != ofRows && ofSeries[at] != Frequency.Undated;
        }

        // One series may rest on a Saturday on which another has values.
        isMixed |= ofSeries.Contains(Frequency.BusinessDaily) && Spacing.HasWeekend(moments);
        return isMixed ? ChooseAmong(ref series, ofSeries) : ofRows;
    }

    private List<Observed> Without(PartPeriod part, long moment, List<Observed> series)
    {
        int position = Array.IndexOf(stamps.Ticks, moment);
        string row = $"{table.RowTitle(position)} ({ReadingNotes.Quote(table.Dates!.Text(table.Rows[position]))})";
        string fact = $"The latest date, in {row}, is a part period: it covers only some of {part.Period}.";
        if (!part.SharesPeriod || options.RepeatedDates != RepeatedDates.Refuse)
        {
            readingNotes.Notes.Add(fact);
            return series;
        }

        readingNotes.Notes.Add($"{fact} It was left out, and the values before it may be incomplete too.");
        return Restrict(series, other => stamps.Ticks[other] != moment);
    }

    private Frequency OfRows(long[] moments, int position)
    {
        if (moments.Length < FewestToJudge && stamps.Stated[position] is { } stated)
            return stated;
        int column = table.Dates!.Indexes[0];
        if (moments.Length == 1)
        {
            return options.OfSingleDate
                ?? throw new InputException(
                    $"{table.Place(position, column)}: this is the only date, and a series needs several. "
                        + "Check the file, or name other dates with --date-column."
                );
        }

        if (options.RepeatedDates != RepeatedDates.Refuse)
            return Spacing.Of(moments);
        if (Spacing.AreMinutes(moments))
            return Frequency.Minutely;
        if (Spacing.AreBelowAnHour(moments))
        {
            throw new InputException(
                $"{table.Grid.Source}, {table.Title(column)}: the rows are less than an hour apart, at no regular "
                    + "number of minutes. Give --repeated-dates mean or last to make them hourly."
            );
        }

        return Spacing.Of(moments);
    }

    // Undated stands for a series that is too short to tell.
    private Frequency OfSeries(Observed series, Frequency ofRows, int dates, long partPeriod)
    {
        int count = 0;
        for (int at = 0; at < series.Positions.Length; at++)
        {
            // A coarser series fills half of the periods at most, and most series fill nearly all.
            count += double.IsNaN(series.Values[series.Positions[at]]) ? 0 : 1;
            if (count > (dates / 2) + 1 && Periods.Months(ofRows) > 0)
                return ofRows;
        }

        long[] moments = Spacing.SortedDistinct(Ticks(series.Present()));
        if (moments is [.., long last] && last == partPeriod)
            moments = moments[..^1];
        if (moments.Length < FewestToJudge)
            return Frequency.Undated;
        return ofRows == Frequency.Minutely && Spacing.AreMinutes(moments) ? ofRows : Spacing.Of(moments);
    }

    private Frequency ChooseAmong(ref List<Observed> series, Frequency[] ofSeries)
    {
        Frequency chosen = Pick(series, ofSeries);
        List<Observed> kept = LeaveOut(series, ofSeries, chosen, (_, at) => Fits(ofSeries[at]));

        // Rows that only the other frequencies use are no periods of this one.
        long[] used = [.. kept.SelectMany(one => one.Present()).Select(position => stamps.Ticks[position])];
        (long first, long last) = (used.Min(), used.Max());
        WorkingWeek? week = chosen == Frequency.BusinessDaily ? WeekOf(series, ofSeries) : null;
        if (!Array.TrueForAll(used, IsWorked))
            readingNotes.Notes.Add($"Values on {week?.ClosedDays} were left out.");
        series = Restrict(kept, position => IsUsed(stamps.Ticks[position]));
        return chosen;

        bool IsUsed(long moment) => moment >= first && moment <= last && IsWorked(moment);

        bool IsWorked(long moment) => week?.Holds(moment) ?? true;

        bool Fits(Frequency other) =>
            other == chosen || other == Frequency.Undated || (IsDays(other) && IsDays(chosen));

        static bool IsDays(Frequency frequency) => frequency is Frequency.Daily or Frequency.BusinessDaily;
    }

    /// <summary>The working week of the wanted series of business days, or else of them all.</summary>
    private WorkingWeek WeekOf(List<Observed> series, Frequency[] ofSeries)
    {
        Observed[] working = [.. series.Where((_, at) => ofSeries[at] == Frequency.BusinessDaily)];
        Observed[] wanted = Array.FindAll(working, one => options.Wants(one.Name));
        IEnumerable<int> positions = (wanted.Length > 0 ? wanted : working).SelectMany(one => one.Present());
        var week = WorkingWeek.Of([.. positions.Select(position => stamps.Ticks[position])]);
        return week.HasWeekend ? week : WorkingWeek.MondayToFriday;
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
            string count = ReadingNotes.Count(others.Length, table.Grid.RowWord);
            readingNotes.Notes.Add(
                $"Left out for not being {Periods.Adjective(chosen)}: {count}, from {table.RowTitle(others[0])}."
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

    private Frequency Pick(List<Observed> series, Frequency[] ofSeries)
    {
        if (options.Frequency is { } asked && ofSeries.Contains(asked))
            return asked;
        int[] known = [.. Enumerable.Range(0, ofSeries.Length).Where(at => ofSeries[at] != Frequency.Undated)];
        int[] wanted = [.. known.Where(at => options.Wants(series[at].Name)).DistinctBy(at => ofSeries[at])];
        if (wanted is [int one, int other, ..])
        {
            throw new InputException(
                $"{table.Grid.Source}: {Describe(one)} but {Describe(other)}. "
                    + "Give --target series of one frequency at a time."
            );
        }

        return ofSeries[wanted.Length == 1 ? wanted[0] : known.MinBy(at => Periods.Hours(ofSeries[at]))];

        string Describe(int at) => $"{ReadingNotes.Quote(series[at].Name)} is {Periods.Adjective(ofSeries[at])}";
    }

    private List<Observed> LeaveOut(
        List<Observed> series,
        Frequency[] ofSeries,
        Frequency chosen,
        Func<Observed, int, bool> stays
    )
    {
        ILookup<bool, int> staying = Enumerable.Range(0, series.Count).ToLookup(at => stays(series[at], at));
        foreach (IGrouping<Frequency, int> group in staying[false].GroupBy(at => ofSeries[at]))
        {
            if (group.Key != Frequency.Undated && !Others.Contains(group.Key))
                Others.Add(group.Key);
            if (options.KeepsEveryFrequency && group.Key != Frequency.Undated)
                continue;

            string names = ReadingNotes.List([.. group.Select(at => series[at].Name)]);
            readingNotes.Notes.Add(
                $"The file mixes frequencies and was read as {Periods.Adjective(chosen)}. "
                    + $"Left out: {group.Count()} {Periods.Adjective(group.Key)} series ({names})."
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
        if (positions.Length == stamps.Ticks.Length)
            return stamps.Ticks;
        long[] ticks = new long[positions.Length];
        for (int at = 0; at < ticks.Length; at++)
            ticks[at] = stamps.Ticks[positions[at]];
        return ticks;
    }
}
