using Armar.Studies.Core;

namespace Armar.Studies.Panels;

/// <summary>A series' history as a study stores it. Series that share their dates share one stored timeline.</summary>
internal static class HistoryFormat
{
    public static StoredTimeline Store(Timeline timeline) =>
        new()
        {
            Frequency = (int)timeline.Frequency,
            Step = timeline.Step,
            Starts = { timeline.Starts.Select(start => start.Ticks) },
        };

    public static StoredHistory Store(SeriesHistory history, int timeline)
    {
        var stored = new StoredHistory
        {
            Timeline = timeline,
            Levels = { history.Levels.Select(PanelFormat.Canonical) },
        };
        double[] before = [];
        foreach (Vintage vintage in history.Vintages)
        {
            stored.Through.Add(vintage.Through.Ticks);
            stored.Releases.Add(ReleaseFormat.Store(new Series("", vintage.Levels, null), before));
            before = vintage.Levels;
        }

        return stored;
    }

    public static Timeline Load(int frequency, int step, IReadOnlyList<long> starts) =>
        Enum.IsDefined((Frequency)frequency) && step >= 0 && starts.Count > 0 && AreRisingDates(starts)
            ? new Timeline((Frequency)frequency, [.. starts.Select(ticks => new DateTime(ticks))])
            {
                Step = Math.Max(1, step),
            }
            : throw PanelFormat.Damaged();

    public static SeriesHistory Load(StoredHistory stored, Timeline[] timelines)
    {
        Timeline timeline = timelines.ElementAtOrDefault(stored.Timeline) ?? throw PanelFormat.Damaged();
        if (stored.Through.Count != stored.Releases.Count || !AreRisingDates(stored.Through))
            throw PanelFormat.Damaged();

        List<Vintage> vintages = [];
        foreach ((long through, StoredRevision revision) in stored.Through.Zip(stored.Releases))
        {
            double[] before = vintages.LastOrDefault()?.Levels ?? [];
            double[] levels = ReleaseFormat.Load(revision, "", before, timeline.Length).Levels;
            vintages.Add(new Vintage(new DateTime(through), levels));
        }

        return new SeriesHistory(timeline, Levels(stored.Levels, timeline)) { Vintages = vintages };
    }

    public static double[] Levels(IReadOnlyList<double> stored, Timeline timeline) =>
        stored.Count == timeline.Length && !stored.Any(double.IsInfinity) ? [.. stored] : throw PanelFormat.Damaged();

    private static bool AreRisingDates(IReadOnlyList<long> ticks) =>
        ticks.All(moment => moment >= 0 && moment <= DateTime.MaxValue.Ticks)
        && ticks.Zip(ticks.Skip(1)).All(pair => pair.First < pair.Second);
}
