using Armar.Studies.Core;
using Armar.Studies.Origins;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Nowcasts;

/// <summary>When each value became known: from a folder's releases, the lags given, or the ragged edge.</summary>
internal sealed class Publication
{
    private const int MostLag = 120;

    private readonly IReadOnlyList<SeriesHistory> _histories;
    private readonly Panel _panel;

    /// <summary>One if today is the month of the latest monthly value, and zero if it is the month after.</summary>
    private readonly int _monthsSooner;

    /// <exception cref="InputException">A lag is malformed, or the data has no values.</exception>
    public Publication(SettingTable table, Panel panel)
    {
        _panel = panel;
        _histories = panel.Histories;
        int after = MonthOf(_histories) ?? throw new InputException("The data has no values.");
        int?[] given = SeriesChoices.GivenLags(table, panel, MostLag);
        _monthsSooner = AreLatestValuesImmediate(after, given) ? 1 : 0;
        int today = after - _monthsSooner;
        Today = AsItIs(today, _histories);
        int?[] shown = [.. _histories.Select(history => LagShown(history, today))];
        Dictionary<string, int> usual = UsualLags(shown);
        Lags =
        [
            .. _histories.Select(
                (history, j) =>
                    Math.Max(
                        LeastLag(history.Timeline),
                        given[j] ?? (history.Vintages.Count > 0 ? 0 : shown[j] ?? usual[history.Timeline.Cadence])
                    )
            ),
        ];
        IsGiven = Array.ConvertAll(given, lag => lag is not null);
        HeldBack = [.. Enumerable.Range(0, shown.Length).Where(j => IsPremature(_histories[j], today))];
        ReleaseMonths = MonthsWithReleases();
    }

    /// <summary>The data as it is, in the month after its latest monthly value unless that has no lag.</summary>
    public Snapshot Today { get; }

    /// <summary>In months from the last month of a value's period.</summary>
    public int[] Lags { get; }

    public bool[] IsGiven { get; }

    /// <summary>The series with a value for a quarter or a year that is not over by today.</summary>
    public int[] HeldBack { get; }

    /// <summary>The months that the releases of the finest series serve; null if no series has releases.</summary>
    public (int First, int Last)? ReleaseMonths { get; }

    /// <summary>Whether there is an earlier release at all. Lags only hold back today's values.</summary>
    public bool ShowsRevisions => ReleaseMonths is not null || _panel.Series.Any(series => series.Earlier is not null);

    /// <summary>The release that the study names to compare with; null if it names none.</summary>
    public Snapshot? Earlier()
    {
        SeriesHistory?[] given =
        [
            .. _panel.Series.Select(
                (series, j) => series.Earlier is { } levels ? new SeriesHistory(_histories[j].Timeline, levels) : null
            ),
        ];
        if (MonthOf([.. given.OfType<SeriesHistory>()]) is null)
            return null;

        // Without monthly series of its own, the earlier release is dated like today's.
        SeriesHistory[] all = [.. given.Select((history, j) => history ?? _histories[j])];
        SeriesHistory[] monthly = [.. given.OfType<SeriesHistory>().Where(IsMonthly)];
        Snapshot edge = AsItIs(Today.Month, all);
        return edge with { Month = (MonthOf(monthly) - _monthsSooner) ?? Today.Month };
    }

    /// <summary>What had been published by the end of a month.</summary>
    public Snapshot At(int month)
    {
        DateTime end = Months.Start(month + 1).AddTicks(-1);
        KnownSeries? Known(SeriesHistory history, int j) =>
            KnownSeries.UpTo(Months.Start(month - Lags[j] + 1), history.Timeline, history.ReleasedBy(end));
        return new Snapshot(month, [.. _histories.Select(Known)]);
    }

    /// <summary>Today's data, with today's ragged edge moved back to an earlier month.</summary>
    public Snapshot LikeToday(int month)
    {
        KnownSeries? Moved(KnownSeries? today, int j) =>
            today is null
                ? null
                : KnownSeries.UpTo(
                    Months.Shifted(today.Cutoff, month - Today.Month),
                    _histories[j].Timeline,
                    today.Levels
                );
        return new Snapshot(month, [.. Today.Series.Select(Moved)]);
    }

    private static bool IsMonthly(SeriesHistory history) => Months.PerRow(history.Timeline) == 1;

    /// <summary>The month after the latest monthly value, or else that in which the latest period ends.</summary>
    private static int? MonthOf(IReadOnlyList<SeriesHistory> histories)
    {
        DateTime? through = histories.Where(IsMonthly).Max(history => history.Through)
            ?? histories.Max(history => history.Through);
        return through is { } end ? Months.Of(end) : null;
    }

    /// <summary>A quarter's or a year's value is never known within its own period.</summary>
    private static int LeastLag(Timeline timeline) => Months.PerRow(timeline) > 1 ? 1 : 0;

    private static bool IsPremature(SeriesHistory history, int today) =>
        LeastLag(history.Timeline) > 0 && history.Through > Months.Start(today);

    /// <summary>Null for a series that has been discontinued, whose edge says nothing.</summary>
    private static int? LagShown(SeriesHistory history, int today) =>
        history.Through is { } end && !KnownSeries.IsDiscontinued(history.Timeline, today - Months.Before(end))
            ? today - Months.Before(end)
            : null;

    private static Snapshot AsItIs(int today, IReadOnlyList<SeriesHistory> histories)
    {
        KnownSeries? Known(SeriesHistory history)
        {
            if (LagShown(history, today) is null)
                return null;
            DateTime limit = IsPremature(history, today) ? Months.Start(today) : history.Through!.Value;
            return KnownSeries.UpTo(limit, history.Timeline, history.Levels);
        }

        return new Snapshot(today, [.. histories.Select(Known)]);
    }

    /// <summary>Whether all the series that fill the latest month are given no lag, as a survey may be.</summary>
    private bool AreLatestValuesImmediate(int monthAfter, int?[] given)
    {
        (SeriesHistory History, int? Lag)[] latest =
        [
            .. _histories.Zip(given).Where(series => series.First.Through >= Months.Start(monthAfter)),
        ];
        return latest.All(series =>
                series is { Lag: 0, History.Vintages.Count: 0 } && LeastLag(series.History.Timeline) == 0
            ) && latest.Any(series => IsMonthly(series.History));
    }

    /// <summary>For each frequency the median lag, or else the length of its period.</summary>
    private Dictionary<string, int> UsualLags(int?[] shown) =>
        _histories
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
        SeriesHistory? finest = _histories
            .Where(history => history.Vintages.Count > 0)
            .MinBy(history => Periods.Hours(history.Timeline.Frequency));
        if (finest is null)
            return null;
        int further = Math.Max(0, Months.PerRow(finest.Timeline) - 1);
        return (Months.Of(finest.Vintages[0].Through), Months.Of(finest.Vintages[^1].Through) + further);
    }
}
