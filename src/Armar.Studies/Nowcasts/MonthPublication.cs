using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Nowcasts;

/// <summary>All that was known as of one month.</summary>
/// <param name="Month">That month.</param>
/// <param name="Series">One for each of the panel's; null for one that had no recent value.</param>
internal sealed record Snapshot(int Month, KnownSeries?[] Series);

/// <summary>The month in which each value became known: from releases, the lags given, or the ragged edge.</summary>
internal sealed class MonthPublication
{
    private const int MostLag = 120;

    /// <summary>A series with no value for a year, beyond the length of its own period, has been discontinued.</summary>
    private const int MostMonthsSilent = 12;

    private readonly IReadOnlyList<Series> _series;

    /// <summary>One if today is the month of the latest monthly value, and zero if it is the month after.</summary>
    private readonly int _monthsSooner;

    /// <exception cref="InputException">A lag is malformed, or the data has no values.</exception>
    public MonthPublication(SettingTable table, Panel panel, SeriesChoices choices)
    {
        _series = panel.Series;
        BySeries<int> lags = choices.Lags(MostLag);
        Settled = choices.Stored(lags);
        int?[] given = [.. _series.Select((_, j) => lags[j])];
        int[] ahead = new ColumnsAhead(_series, choices.Targets, given).Find();
        bool isDatedByLatest = table.Read(NowcastKeys.DatedByLatest);
        Ahead = isDatedByLatest ? [] : ahead;

        // The key is stored only where it matters, so that other studies keep their ids.
        SettledDating =
            ahead.Length > 0 ? NowcastKeys.DatedByLatest.Is(isDatedByLatest) : NowcastKeys.DatedByLatest.Omitted;
        int after = MonthOf(Dating(_series)) ?? throw new InputException("The data has no values.");
        _monthsSooner = AreLatestValuesImmediate(after, given) ? 1 : 0;
        int edge = after - _monthsSooner;
        int today = Math.Max(edge, _series.Max(MonthOfLatestRelease));
        Today = AsItIs(today, _series);
        int?[] shown = [.. _series.Select((one, j) => Ahead.Contains(j) ? 0 : LagShown(one, edge))];
        Dictionary<string, int> usual = UsualLags(shown);
        Lags =
        [
            .. _series.Select(
                (one, j) =>
                    Math.Max(
                        LeastLag(one.Timeline),
                        given[j] ?? (one.Vintages.Count > 0 ? 0 : shown[j] ?? usual[one.Timeline.Cadence])
                    )
            ),
        ];
        IsGiven = Array.ConvertAll(given, lag => lag is not null);
        HeldBack = [.. Enumerable.Range(0, shown.Length).Except(Ahead).Where(j => IsPremature(_series[j], today))];
        ReleaseMonths = MonthsWithReleases();
    }

    /// <summary>The data as it is, usually in the month after its latest monthly value.</summary>
    public Snapshot Today { get; }

    /// <summary>In months from the last month of a value's period.</summary>
    public int[] Lags { get; }

    public bool[] IsGiven { get; }

    public Setting Settled { get; }

    public Setting SettledDating { get; }

    /// <summary>The series that run ahead of the others. They do not date the data, and are read up to today.</summary>
    public int[] Ahead { get; }

    /// <summary>The series with a value for a quarter or a year that is not over by today.</summary>
    public int[] HeldBack { get; }

    /// <summary>The months that the releases of the finest series serve; null if no series has releases.</summary>
    public (int First, int Last)? ReleaseMonths { get; }

    /// <summary>Whether there is an earlier release at all. Lags only hold back today's values.</summary>
    public bool ShowsRevisions => ReleaseMonths is not null || _series.Any(series => series.Earlier is not null);

    /// <summary>The data cannot be older than a release that it holds. Zero if none is dated by its name.</summary>
    public static int MonthOfLatestRelease(Series one) => one.HasNamedDates ? Months.Of(one.Vintages[^1].Date) : 0;

    /// <summary>The release that the study names to compare with; null if it names none.</summary>
    public Snapshot? Earlier()
    {
        Series?[] given =
        [
            .. _series.Select(series => series.Earlier is { } levels ? series with { Levels = levels } : null),
        ];
        if (MonthOf([.. given.OfType<Series>()]) is null)
            return null;

        // Without monthly series of its own, the earlier release is dated like today's.
        Series[] all = [.. given.Select((one, j) => one ?? _series[j])];
        Series[] monthly = [.. Dating(given).Where(IsMonthly)];
        Snapshot edge = AsItIs(Today.Month, all);
        int byContents = (MonthOf(monthly) - _monthsSooner) ?? Today.Month;
        int byNames = Math.Min(Today.Month, _series.Max(one => one.EarlierMonth));
        return edge with { Month = Math.Max(byContents, byNames) };
    }

    /// <summary>What had been published by the end of a month.</summary>
    public Snapshot At(int month)
    {
        DateTime end = Months.Start(month + 1).AddTicks(-1);
        KnownSeries? Known(Series one, int j) =>
            UpTo(Months.Start(month - Lags[j] + 1), one.Timeline, one.ReleasedBy(end));
        return new Snapshot(month, [.. _series.Select(Known)]);
    }

    /// <summary>Today's data, with today's ragged edge moved back to an earlier month.</summary>
    public Snapshot LikeToday(int month)
    {
        KnownSeries? Moved(KnownSeries? today, int j) =>
            today is null
                ? null
                : UpTo(Months.Shifted(today.Cutoff, month - Today.Month), _series[j].Timeline, today.Levels);
        return new Snapshot(month, [.. Today.Series.Select(Moved)]);
    }

    /// <summary>A series up to a moment, or to its latest value before that. Null if it has none that is recent.</summary>
    private static KnownSeries? UpTo(DateTime limit, Timeline timeline, Observations? levels)
    {
        int due = timeline.LastEndedBy(limit);
        if (levels?.LatestBy(due) is not ({ } latest and >= 0))
            return null;
        return IsDiscontinued(timeline, Months.Before(limit) - Months.Before(timeline.End(latest)))
            ? null
            : new KnownSeries(levels, latest) { Cutoff = latest == due ? limit : timeline.End(latest) };
    }

    private static bool IsDiscontinued(Timeline timeline, int monthsSilent) =>
        monthsSilent > MostMonthsSilent + Months.PerRow(timeline);

    private static bool IsMonthly(Series one) => Months.PerRow(one.Timeline) == 1;

    /// <summary>The month after the latest monthly value, or else that in which the latest period ends.</summary>
    private static int? MonthOf(IReadOnlyList<Series> all)
    {
        DateTime? through = all.Where(IsMonthly).Max(one => one.Through) ?? all.Max(one => one.Through);
        return through is { } end ? Months.Of(end) : null;
    }

    /// <summary>A quarter's or a year's value is never known within its own period.</summary>
    private static int LeastLag(Timeline timeline) => Months.PerRow(timeline) > 1 ? 1 : 0;

    private static bool IsPremature(Series one, int today) =>
        LeastLag(one.Timeline) > 0 && one.Through > Months.Start(today);

    /// <summary>Null for a series that has been discontinued, whose edge says nothing.</summary>
    private static int? LagShown(Series one, int today) =>
        one.Through is { } end && !IsDiscontinued(one.Timeline, today - Months.Before(end))
            ? today - Months.Before(end)
            : null;

    private Series[] Dating(IReadOnlyList<Series?> all) =>
        [.. all.Where((_, j) => !Ahead.Contains(j)).OfType<Series>()];

    private Snapshot AsItIs(int today, IReadOnlyList<Series> all)
    {
        KnownSeries? Known(Series one, int j)
        {
            if (LagShown(one, today) is null)
                return null;
            if (Ahead.Contains(j))
                return UpTo(Months.Start(today + 1 - LeastLag(one.Timeline)), one.Timeline, one.Levels);
            DateTime limit = IsPremature(one, today) ? Months.Start(today) : one.Through!.Value;
            return UpTo(limit, one.Timeline, one.Levels);
        }

        return new Snapshot(today, [.. all.Select(Known)]);
    }

    /// <summary>Whether all the series that fill the latest month are given no lag, as a survey may be.</summary>
    private bool AreLatestValuesImmediate(int monthAfter, int?[] given)
    {
        (Series Series, int? Lag)[] latest =
        [
            .. _series
                .Zip(given)
                .Where((series, j) => !Ahead.Contains(j) && series.First.Through >= Months.Start(monthAfter)),
        ];
        return latest.All(series =>
                series is { Lag: 0, Series.Vintages.Count: 0 } && LeastLag(series.Series.Timeline) == 0
            ) && latest.Any(series => IsMonthly(series.Series));
    }

    /// <summary>For each frequency the median lag, or else the length of its period.</summary>
    private Dictionary<string, int> UsualLags(int?[] shown) =>
        _series
            .Index()
            .GroupBy(series => series.Item.Timeline.Cadence)
            .ToDictionary(
                alike => alike.Key,
                alike =>
                    alike.Select(series => shown[series.Index]).OfType<int>().Order().ToArray() is [_, ..] lags
                        ? lags[lags.Length / 2]
                        : Months.PerRow(alike.First().Item.Timeline)
            );

    private (int, int)? MonthsWithReleases()
    {
        Series? finest = _series
            .Where(one => one.Vintages.Count > 0)
            .MinBy(one => Periods.Hours(one.Timeline.Frequency));
        if (finest is null)
            return null;
        int further = Math.Max(0, Months.PerRow(finest.Timeline) - 1);
        return (Months.Of(finest.Vintages[0].Date), Months.Of(finest.Vintages[^1].Date) + further);
    }
}
