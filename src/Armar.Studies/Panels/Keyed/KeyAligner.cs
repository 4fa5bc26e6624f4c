using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Alignment;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Puts each key's rows on a timeline of its own, and counts what the user should know of.</summary>
internal sealed class KeyAligner(LongTable table, ReadOptions options)
{
    /// <summary>The calendars that are remembered have at most so many rows together.</summary>
    private const int MostRememberedRows = 1 << 21;

    private readonly CadenceChoice _cadences = new(table.Keys(), options);
    private readonly Dictionary<
        (long First, long Last, int Count, Frequency? Stated),
        (long[] Moments, KeyCalendar Calendar)
    > _calendars = [];
    private readonly UnrecordedZeros _zeros = new(table, options);
    private readonly Tally _gaps = new();
    private readonly Tally _holidays = new();
    private readonly Tally _repeats = new();
    private readonly Tally _partPeriods = new();
    private readonly Tally _coarser = new();
    private readonly Tally _otherFrequencies = new();
    private long _keysLikelyLackingZeros;
    private long _rememberedRows;
    private bool _repeatsDiffer;

    public IEnumerable<KeyPanel> Panels()
    {
        bool hasAny = false;
        foreach (KeyRows rows in table.Keys())
        {
            KeyRows key = OfOneKindOfDate(rows);
            KeyCalendar calendar = CalendarOf(key);
            if (calendar.HasRepeats && EndsWithPartPeriod(key))
            {
                _partPeriods.Add(key.Key, 1);
                key = key.Select([.. Enumerable.Range(0, Array.IndexOf(key.Dates[0], key.Dates[0][^1]))]);
                calendar = CalendarOf(key);
            }

            if (options.Frequency is { } asked && calendar.Dates.Frequency != asked)
            {
                _otherFrequencies.Add(key.Key, 1);
                continue;
            }

            _gaps.Add(key.Key, calendar.Gaps);
            _keysLikelyLackingZeros += _zeros.AreLikely(key, calendar) ? 1 : 0;
            _holidays.Add(key.Key, calendar.Holidays);
            bool isInPlace = !calendar.HasRepeats && calendar.Dates.Length == calendar.Rows.Length;
            hasAny = true;
            yield return new KeyPanel(key.Key, calendar.Dates, isInPlace ? key.Values : Place(key, calendar));
        }

        if (!hasAny)
        {
            throw new InputException(
                $"--frequency: no series of {table.Source} is {Periods.Adjective(options.Frequency!.Value)}."
            );
        }
    }

    /// <summary>What there is to say, once all the panels have been made.</summary>
    public IEnumerable<string> Notes()
    {
        string repeats = _repeatsDiffer
            ? $"The {options.RepeatedDates.ToString().ToLowerInvariant()} of each period's values was taken"
            : "The values agree, and were read once";
        if (_gaps.Keys > 0)
            yield return NoteOnGaps();
        if (_holidays.Keys > 0)
            yield return $"Taken for holidays: {Figures.Count(_holidays.Total, "weekday")}, in {_holidays}.";
        if (_repeats.Keys > 0)
            yield return $"Some periods occur more than once, in {_repeats}. {repeats}.";
        if (_partPeriods.Keys > 0)
            yield return $"Left out for covering only a part of its period: the latest date of {_partPeriods}.";
        if (_coarser.Keys > 0)
        {
            yield return "Left out for being of longer periods than the key's others: "
                + $"{Figures.Count(_coarser.Total, "row")}, in {_coarser}.";
        }
        if (_otherFrequencies.Keys > 0)
            yield return $"Left out for not being {Periods.Adjective(options.Frequency!.Value)}: {_otherFrequencies}.";
    }

    private string NoteOnGaps()
    {
        string gaps = $"{Figures.Count(_gaps.Total, "period")} without an observation, in {_gaps}.";
        return options.MissingPeriods switch
        {
            MissingPeriods.Skip => $"Skipped: {gaps}",
            MissingPeriods.Zero => $"Read as zero: {gaps}",
            MissingPeriods.Refuse when 2 * _keysLikelyLackingZeros >= _gaps.Keys =>
                $"Read as missing: {gaps} If no row means a count of zero, give --missing-periods zero.",
            _ => $"Read as missing: {gaps}",
        };
    }

    private bool EndsWithPartPeriod(KeyRows key) =>
        options.RepeatedDates == RepeatedDates.Refuse
        && PartPeriod.Find(Spacing.SortedDistinct(key.Dates[0])) is { SharesPeriod: true };

    // Statistical offices put years, quarters and months into one column.
    private KeyRows OfOneKindOfDate(KeyRows key)
    {
        if (key.Stated is not { } stated)
            return key;
        int alike = 1;
        while (alike < stated.Length && stated[alike] == stated[0])
            alike++;
        if (alike == stated.Length)
            return key;

        // A day among months is the date of a month, and so is a month among their first days.
        Frequency[] kinds = [.. stated.OfType<Frequency>().Distinct()];
        Frequency? chosen =
            options.Frequency is { } asked && kinds.Contains(asked) ? asked : kinds.MinBy(Periods.Hours);
        long[] days = Spacing.SortedDistinct([.. key.Dates[0].Where((_, row) => stated[row] is null)]);
        Frequency? ofDays = days.Length > 2 && Spacing.Faults(days) < days.Length ? Spacing.Of(days) : chosen;
        if (chosen != options.Frequency && Periods.Hours(ofDays.Value) < Periods.Hours(chosen.Value))
            chosen = ofDays;
        int[] rows = [.. Enumerable.Range(0, stated.Length).Where(row => (stated[row] ?? ofDays) == chosen)];
        _coarser.Add(key.Key, stated.Length - rows.Length);
        return key.Select(rows) with { Stated = [.. rows.Select(_ => chosen)] };
    }

    private KeyCalendar CalendarOf(KeyRows key)
    {
        long[] moments = key.Dates[0];
        Frequency? stated = key.Stated?[0];
        var summary = (moments[0], moments[^1], moments.Length, stated);
        if (
            _calendars.TryGetValue(summary, out (long[] Moments, KeyCalendar Calendar) known)
            && known.Moments.AsSpan().SequenceEqual(moments)
        )
        {
            return known.Calendar;
        }

        var calendar = new KeyCalendar(
            moments,
            _cadences.Of(Spacing.SortedDistinct(moments), stated),
            options.MissingPeriods,
            _zeros.Until
        );
        if (calendar.Dates.Length > KeyBlock.MostRows)
        {
            throw new InputException(
                $"{table.Source}: {ReadingNotes.Quote(key.Key)} spans more than the limit of "
                    + $"{KeyBlock.MostRows / 1_000_000} million {Periods.Noun(calendar.Dates.Frequency)}s. "
                    + "Check its dates."
            );
        }

        _rememberedRows += calendar.Dates.Length + moments.Length;
        if (_rememberedRows > MostRememberedRows)
        {
            _calendars.Clear();
            _rememberedRows = 0;
        }

        _calendars[summary] = (moments, calendar);
        return calendar;
    }

    private double[][] Place(KeyRows key, KeyCalendar calendar)
    {
        int[] rows = calendar.Rows;
        double[][] placed = new double[key.Values.Length][];
        bool hasRepeats = false;
        for (int column = 0; column < placed.Length; column++)
        {
            double[] values = key.Values[column];
            placed[column] = new double[calendar.Dates.Length];
            placed[column].AsSpan(_zeros.RowsOf(column, calendar)).Fill(double.NaN);
            for (int start = 0, end = 1; start < rows.Length; start = end++)
            {
                while (end < rows.Length && rows[end] == rows[start])
                    end++;
                if (end - start == 1)
                {
                    placed[column][rows[start]] = values[start];
                    continue;
                }

                double[] present = Array.FindAll(values[start..end], value => !double.IsNaN(value));
                hasRepeats |= present.Length > 1;
                placed[column][rows[start]] = Merge(present) ?? throw Conflict(key.Key, calendar, rows[start]);
            }
        }

        _repeats.Add(key.Key, hasRepeats ? 1 : 0);
        return placed;
    }

    /// <summary>One period's values as one. Null if they differ and no rule says how.</summary>
    private double? Merge(double[] values)
    {
        if (Array.TrueForAll(values, value => value == values[0]))
            return values.FirstOrDefault(double.NaN);
        _repeatsDiffer = true;
        return options.RepeatedDates switch
        {
            RepeatedDates.First => values[0],
            RepeatedDates.Last => values[^1],

            // Sorted, so that the order of the file's rows does not change the rounding.
            RepeatedDates.Mean => values.Order().Sum(value => value / values.Length),
            _ => null,
        };
    }

    private InputException Conflict(string key, KeyCalendar calendar, int row)
    {
        string fault =
            $"{table.Source}: {ReadingNotes.Quote(key)} has different values for {calendar.Dates.Label(row)}.";
        return new InputException(
            2 * calendar.Rows.Length >= 3 * calendar.Rows.Distinct().Count()
                ? $"{fault} Many of its dates repeat, so its rows may belong to different series: name all the columns "
                    + "that tell them apart with --key-columns. If they are one series, give "
                    + "--repeated-dates first, last or mean."
                : $"{fault} Correct the date, or give --repeated-dates first, last or mean."
        );
    }

    /// <summary>How often something happened, in how many keys, and in which first.</summary>
    private sealed class Tally
    {
        private string _first = "";

        public long Keys { get; private set; }

        public long Total { get; private set; }

        public void Add(string key, int count)
        {
            if (count > 0 && Keys++ == 0)
                _first = ReadingNotes.Quote(key);
            Total += count;
        }

        public override string ToString() => Keys == 1 ? _first : $"{Figures.Count(Keys, "key")}, first {_first}";
    }
}
