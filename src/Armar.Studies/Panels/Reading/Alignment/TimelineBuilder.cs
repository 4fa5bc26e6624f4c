using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Alignment;

/// <summary>Lays out the panel's periods, and deals with those that have no row.</summary>
internal sealed class TimelineBuilder
{
    // Exchanges close for up to seven business days, at the Chinese New Year.
    public const int LongestHoliday = 7;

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
        _scale = PeriodScale.For(frequency, DatesOfScale(frequency, stamps, series));
        if (_scale.Week != WorkingWeek.MondayToFriday)
            readingNotes.Notes.Add($"{_scale.Week.ClosedDays} were taken for closed days, and are not forecast.");
        _periodAt = new int[stamps.Ticks.Length];
        for (int position = 0; position < _periodAt.Length; position++)
            _periodAt[position] = _scale.Number(stamps.Ticks[position]);

        bool shareRows = series.TrueForAll(one => one.Positions == series[0].Positions);
        Series = shareRows || options.MissingPeriods == MissingPeriods.Zero ? series : InWantedStretches(series);
        int[] positions = Observed.RowsOf(Series, _periodAt.Length);
        long[] present = PeriodsOf(positions);
        Step = stamps.AreUndated ? 1 : Spacing.RegularStep(present);
        int[] periods = Complete(present);
        if (options.MissingPeriods == MissingPeriods.Skip && IsIrregular(present))
            AssumeUsualStep(present);

        Starts = new DateTime[periods.Length];
        for (int row = 0; row < Starts.Length; row++)
            Starts[row] = _scale.Start(stamps.AreUndated ? row : periods[row]);
        RowAt = new int[_periodAt.Length];
        foreach (int position in positions)
            RowAt[position] = Array.BinarySearch(periods, _periodAt[position]);
    }

    /// <summary>When each row's period begins.</summary>
    public DateTime[] Starts { get; }

    /// <summary>The periods from one row to the next.</summary>
    public int Step { get; private set; }

    /// <summary>The series that the timeline is for.</summary>
    public List<Observed> Series { get; }

    /// <summary>The timeline's row for each position of those series.</summary>
    public int[] RowAt { get; }

    /// <summary>The period that a data row falls in.</summary>
    public string LabelAt(int position) => _scale.Label(_periodAt[position]);

    /// <summary>The dates that show the working week, or the day that weeks or half-months are dated by.</summary>
    private long[] DatesOfScale(Frequency frequency, Stamps stamps, List<Observed> series)
    {
        if (frequency == Frequency.BusinessDaily)
        {
            int[] positions = Observed.RowsOf(series, stamps.Ticks.Length);
            return Spacing.SortedDistinct(Array.ConvertAll(positions, position => stamps.Ticks[position]));
        }

        if (frequency is not (Frequency.Weekly or Frequency.HalfMonthly))
            return [];
        Observed target = series.Find(one => _options.Wants(one.Name)) ?? series[0];
        return [.. target.Present().DefaultIfEmpty(series[0].Positions[0]).Select(position => stamps.Ticks[position])];
    }

    private long[] PeriodsOf(int[] positions)
    {
        long[] periods = new long[positions.Length];
        for (int at = 0; at < periods.Length; at++)
            periods[at] = _periodAt[positions[at]];
        return Spacing.SortedDistinct(periods);
    }

    // The series of a long file may cover separate stretches of time. What lies between two is not missing from any.
    private List<Observed> InWantedStretches(List<Observed> series)
    {
        long[] present = PeriodsOf(Observed.RowsOf(series, _periodAt.Length));
        int step = _scale.Frequency == Frequency.Undated ? 1 : Spacing.RegularStep(present);
        List<Extent> extents = series.ConvertAll(ExtentOf);
        int? reach = null;
        foreach (Extent extent in extents.OrderBy(extent => extent.First))
        {
            if (reach is { } end && extent.First > end + step)
                _stretchEnds.Add(end);
            reach = Math.Max(reach ?? extent.Last, extent.Last);
        }

        if (_stretchEnds.Count == 0)
            return series;
        int[] ends = [.. _stretchEnds.Order()];
        List<Extent> wanted = extents.FindAll(extent => _options.Wants(extent.Series.Name));
        int[] stretches = [.. wanted.Select(Stretch)];
        ILookup<bool, Observed> staying = extents.ToLookup(
            extent => stretches.Length == 0 || stretches.Contains(Stretch(extent)),
            extent => extent.Series
        );
        if (staying[false].Any())
        {
            _readingNotes.NoteAny(
                $"Left out for covering other periods than {ReadingNotes.Quote(wanted[0].Series.Name)}",
                [.. staying[false].Select(one => one.Name)]
            );
        }
        else
        {
            _readingNotes.Notes.Add(
                $"The series cover {ends.Length + 1} separate stretches of time; between them every value is missing."
            );
        }

        return [.. staying[true]];

        int Stretch(Extent extent) =>
            Array.BinarySearch(ends, extent.First) is var found && found >= 0 ? found : ~found;
    }

    private Extent ExtentOf(Observed series) =>
        new(
            series,
            series.Positions.Min(position => _periodAt[position]),
            series.Positions.Max(position => _periodAt[position])
        );

    private int[] Complete(long[] present)
    {
        var periods = new List<int>(present.Length) { (int)present[0] };
        int holidays = 0;
        int absent = 0;
        int firstAbsent = 0;
        for (int at = 1; at < present.Length; at++)
        {
            int before = (int)present[at - 1];
            int gap = (((int)present[at] - before) / Step) - 1;
            bool fills = _options.MissingPeriods is MissingPeriods.Blank or MissingPeriods.Zero;
            if (gap > 0 && _stretchEnds.Contains(before))
                fills = _options.MissingPeriods != MissingPeriods.Skip;
            else if (gap <= LongestHoliday && _scale.Frequency == Frequency.BusinessDaily && !fills)
                holidays += gap;
            else if (gap > 0 && _options.MissingPeriods == MissingPeriods.Refuse)
                throw IsIrregular(present) ? Irregular(present) : NoRow(before, gap);
            else if (gap > 0)
                (firstAbsent, absent) = (absent == 0 ? before + Step : firstAbsent, absent + gap);

            int added = fills ? gap : 0;
            double rows = (double)periods.Count + added + present.Length - at;
            Limits.CheckCells(_table.Grid.Source, rows * Series.Count, "with a column for each series, the table has");
            for (int back = added; back >= 0; back--)
                periods.Add((int)present[at] - (back * Step));
        }

        if (holidays > 0)
            _readingNotes.Notes.Add($"Taken for holidays: {ReadingNotes.Count(holidays, "weekday")} without a row.");
        if (absent > 0)
        {
            string outcome = _options.MissingPeriods switch
            {
                MissingPeriods.Blank => "Added with every value missing",
                MissingPeriods.Zero => "Added with every value zero",
                _ => "Skipped",
            };
            string count = ReadingNotes.Count(absent, Step == 1 ? Periods.Noun(_scale.Frequency) : "period");
            _readingNotes.Notes.Add($"{outcome}: {count} without a row, from {_scale.Label(firstAbsent)}.");
        }

        return periods.ToArray();
    }

    /// <summary>Whether most rows are several periods apart, and not by one regular step.</summary>
    private bool IsIrregular(long[] present) =>
        _scale.Frequency is not (Frequency.Undated or Frequency.BusinessDaily)
        && present.Length > 2
        && Spacing.MedianStep(present) > Step;

    private void AssumeUsualStep(long[] present)
    {
        Step = (int)Spacing.MedianStep(present);
        _readingNotes.Notes.Add(
            $"The dates follow no regular step. Those past the last row are guesses, at the usual {UsualStep(present)}."
        );
    }

    private InputException Irregular(long[] present) =>
        new(
            $"{_table.Grid.Source}: the dates are usually {UsualStep(present)} apart, but follow no regular step. "
                + "Correct the dates, or give --missing-periods skip to take the rows as neighbours."
        );

    private string UsualStep(long[] present) =>
        ReadingNotes.Count((int)Spacing.MedianStep(present), Periods.Noun(_scale.Frequency));

    private InputException NoRow(int before, int gap)
    {
        string first = _scale.Label(before + Step);
        string missing = gap == 1 ? first : $"{first} to {_scale.Label(before + (gap * Step))}";
        string data = Step == 1 ? $"{Periods.Adjective(_scale.Frequency)} data" : "data";
        int after = Array.IndexOf(_periodAt, before + ((gap + 1) * Step));
        return new InputException(
            $"{_table.Grid.Source}, {_table.RowTitle(after)}: the {data} has no {_table.Grid.RowWord} for {missing}. "
                + "Correct the dates, or give --missing-periods blank to add what is missing without values, "
                + "--missing-periods zero to add zeros, or --missing-periods skip to close the gap."
        );
    }

    /// <summary>The first and last periods in which a series has a row.</summary>
    private sealed record Extent(Observed Series, int First, int Last);
}
