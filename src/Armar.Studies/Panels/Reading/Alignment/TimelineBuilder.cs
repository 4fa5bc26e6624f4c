using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Alignment;

/// <summary>Lays out the panel's periods, and deals with those that have no row.</summary>
internal sealed class TimelineBuilder
{
    // Exchanges close for up to seven business days, at the Chinese New Year.
    private const int LongestHoliday = 7;

    private readonly SourceTable _table;
    private readonly ReadOptions _options;
    private readonly ReadingNotes _readingNotes;
    private readonly PeriodScale _scale;
    private readonly int[] _periodAt;
    private readonly HashSet<int> _stretchEnds = [];

    public TimelineBuilder(
        SourceTable table,
        Stamps stamps,
        Frequency frequency,
        List<Observed> series,
        ReadOptions options,
        ReadingNotes readingNotes
    )
    {
        (_table, _options, _readingNotes) = (table, options, readingNotes);
        _scale = PeriodScale.For(frequency, frequency == Frequency.Weekly ? WeekDates(stamps, series) : []);
        _periodAt = new int[stamps.Ticks.Length];
        for (int position = 0; position < _periodAt.Length; position++)
            _periodAt[position] = _scale.Number(stamps.Ticks[position]);

        Series = series.TrueForAll(one => one.Positions == series[0].Positions) ? series : InWantedStretches(series);
        int[] positions = Observed.RowsOf(Series, _periodAt.Length);
        long[] present = new long[positions.Length];
        for (int at = 0; at < present.Length; at++)
            present[at] = _periodAt[positions[at]];
        int[] periods = Complete(Spacing.SortedDistinct(present));

        var starts = new DateTime[periods.Length];
        for (int row = 0; row < starts.Length; row++)
            starts[row] = _scale.Start(frequency == Frequency.Undated ? row : periods[row]);
        Timeline = new Timeline(frequency, starts);
        RowAt = new int[_periodAt.Length];
        foreach (int position in positions)
            RowAt[position] = Array.BinarySearch(periods, _periodAt[position]);
    }

    public Timeline Timeline { get; }

    /// <summary>The series that the timeline is for.</summary>
    public List<Observed> Series { get; }

    /// <summary>The timeline's row for each position of those series.</summary>
    public int[] RowAt { get; }

    private long[] WeekDates(Stamps stamps, List<Observed> series) =>
        [
            .. (series.Find(one => _options.Wants(one.Name)) ?? series[0])
                .Present()
                .DefaultIfEmpty(series[0].Positions[0])
                .Select(position => stamps.Ticks[position]),
        ];

    // The series of a long file may cover separate stretches of time. What lies between two stretches is not missing from any.
    private List<Observed> InWantedStretches(List<Observed> series)
    {
        var spans = series.ConvertAll(one =>
            (
                Series: one,
                First: one.Positions.Min(position => _periodAt[position]),
                Last: one.Positions.Max(position => _periodAt[position])
            )
        );
        int? reach = null;
        foreach (var span in spans.OrderBy(span => span.First))
        {
            if (reach is { } end && span.First > end + 1)
                _stretchEnds.Add(end);
            reach = Math.Max(reach ?? span.Last, span.Last);
        }

        if (_stretchEnds.Count == 0)
            return series;
        var wanted = spans.FindAll(span => _options.Wants(span.Series.Name));
        int[] ends = [.. _stretchEnds.Order()];
        int[] stretches = [.. wanted.Select(span => Stretch(span.First))];
        ILookup<bool, Observed> staying = spans.ToLookup(
            span => stretches.Length == 0 || stretches.Contains(Stretch(span.First)),
            span => span.Series
        );
        _readingNotes.Notes.Add(
            staying[false].Any()
                ? $"Left out for covering other periods than {ReadingNotes.Quote(wanted[0].Series.Name)}: {ReadingNotes.List([.. staying[false].Select(one => one.Name)])}."
                : $"The series cover {ends.Length + 1} separate stretches of time; between them every value is missing."
        );
        return [.. staying[true]];

        int Stretch(int period) => Array.BinarySearch(ends, period) is var found && found >= 0 ? found : ~found;
    }

    private int[] Complete(long[] present)
    {
        var periods = new List<int>(present.Length) { (int)present[0] };
        int holidays = 0,
            absent = 0,
            firstAbsent = 0;
        for (int at = 1; at < present.Length; at++)
        {
            int before = (int)present[at - 1],
                gap = (int)present[at] - before - 1;
            bool fills = _options.MissingPeriods == MissingPeriods.Blank;
            if (gap > 0 && _stretchEnds.Contains(before))
                fills = _options.MissingPeriods != MissingPeriods.Skip;
            else if (gap <= LongestHoliday && _scale.Frequency == Frequency.BusinessDaily && !fills)
                holidays += gap;
            else if (gap > 0 && _options.MissingPeriods == MissingPeriods.Refuse)
                throw NoRow(before, gap);
            else if (gap > 0)
                (firstAbsent, absent) = (absent == 0 ? before + 1 : firstAbsent, absent + gap);

            int added = fills ? gap + 1 : 1;
            Limits.CheckCells(
                _table.Grid.Source,
                ((double)periods.Count + added + present.Length - at - 1) * Series.Count,
                "with a column for each series, the table has"
            );
            for (int period = (int)present[at] - added + 1; period <= present[at]; period++)
                periods.Add(period);
        }

        if (holidays > 0)
            _readingNotes.Notes.Add($"Taken for holidays: {ReadingNotes.Count(holidays, "weekday")} without a row.");
        if (absent > 0)
        {
            string outcome =
                _options.MissingPeriods == MissingPeriods.Blank ? "Added with every value missing" : "Skipped";
            _readingNotes.Notes.Add(
                $"{outcome}: {ReadingNotes.Count(absent, Periods.Noun(_scale.Frequency))} without a row, from {Label(firstAbsent)}."
            );
        }

        return periods.ToArray();
    }

    private InputException NoRow(int before, int gap)
    {
        string missing = gap == 1 ? Label(before + 1) : $"{Label(before + 1)} to {Label(before + gap)}";
        int after = Array.IndexOf(_periodAt, before + gap + 1);
        return new InputException(
            $"{_table.Grid.Source}, {_table.RowTitle(after)}: the {Periods.Adjective(_scale.Frequency)} data has no {_table.Grid.RowWord} for {missing}. "
                + "Correct the dates, or give --missing-periods blank to add what is missing without values, or --missing-periods skip to close the gap."
        );
    }

    private string Label(int period) =>
        _scale.Frequency == Frequency.Undated
            ? $"period {period}"
            : new Timeline(_scale.Frequency, [_scale.Start(period)]).Label(0);
}
