using Armar.Studies.Core;

namespace Armar.Studies.Panels;

/// <summary>A panel as bytes that depend on its dates, names and numbers, and not on the file it came from.</summary>
internal static class PanelFormat
{
    public static StoredPanel Store(Panel panel, IReadOnlyList<string> groups)
    {
        List<Timeline> timelines =
        [
            .. panel.Series.Select(series => series.History?.Timeline).OfType<Timeline>().Distinct(),
        ];
        return new()
        {
            Frequency = (int)panel.Frequency,
            Step = panel.Step == 1 ? 0 : panel.Step,
            Starts = { panel.Timeline.Starts.Select(start => start.Ticks) },
            Series = { panel.Series.Select((series, j) => Store(series, groups[j], timelines)) },
            Releases =
            {
                panel.Releases.Select(
                    (release, k) => ReleaseFormat.Store(release, k > 0 ? panel.Releases[k - 1] : null)
                ),
            },
            Timelines = { timelines.Select(HistoryFormat.Store) },
        };
    }

    public static (Panel Panel, string[] Groups) Load(StudyDefinition definition)
    {
        StoredPanel stored = StoredPanel.Parser.ParseFrom(definition.Data);
        Timeline timeline = HistoryFormat.Load(stored.Frequency, stored.Step, stored.Starts);
        Timeline[] others =
        [
            .. stored.Timelines.Select(own => HistoryFormat.Load(own.Frequency, own.Step, own.Starts)),
        ];
        ReleaseHistory.CheckSize(
            stored.Series.Sum(series => (double?)series.History?.Releases.Count * series.History?.Levels.Count) ?? 0
        );
        Series[] all =
        [
            .. stored.Series.Select(
                (series, j) =>
                    Load(series, timeline, others) with
                    {
                        Description = definition.Descriptions.ElementAtOrDefault(j) ?? "",
                    }
            ),
        ];
        return (
            new Panel(timeline, all, definition.Notes) { Releases = ReleaseFormat.Load(stored) },
            [.. stored.Series.Select(series => series.Group)]
        );
    }

    /// <summary>NaN has many spellings in bits, and zero has two.</summary>
    public static double Canonical(double level) => double.IsNaN(level) ? double.NaN : level + 0.0;

    public static InputException Damaged() => new("The study's data is damaged.");

    private static Series Load(StoredSeries series, Timeline timeline, Timeline[] others)
    {
        if (series is { Code: < 0 or > 7 } or { IsApart: true, History: null })
            throw Damaged();

        SeriesHistory? history = series.History is null ? null : HistoryFormat.Load(series.History, others);
        int? code = series.Code == 0 ? null : series.Code;
        return new Series(series.Name, HistoryFormat.Levels(series.Levels, timeline), code)
        {
            History = history,
            IsApart = series.IsApart,
            Earlier = series.Earlier is [] ? null : HistoryFormat.Levels(series.Earlier, history?.Timeline ?? timeline),
        };
    }

    private static StoredSeries Store(Series series, string group, List<Timeline> timelines) =>
        new()
        {
            Name = series.Name,
            Code = series.Code ?? 0,
            Group = group,
            Levels = { Array.ConvertAll(series.Levels, Canonical) },
            History = series.History is { } own ? HistoryFormat.Store(own, timelines.IndexOf(own.Timeline)) : null,
            IsApart = series.IsApart,
            Earlier = { Array.ConvertAll(series.Earlier ?? [], Canonical) },
        };
}
