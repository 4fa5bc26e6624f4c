using Armar.Studies.Core;
using Google.Protobuf;
using Google.Protobuf.Collections;

namespace Armar.Studies.Panels;

/// <summary>A panel as bytes that depend on its dates, names and numbers, and not on the file it came from.</summary>
internal static class PanelFormat
{
    public static ByteString Store(Panel panel, IReadOnlyList<string> groups)
    {
        List<Timeline> timelines =
        [
            .. panel
                .Series.Where(series => series.IsStoredWithDates)
                .Concat(panel.Series.Select(series => series.Finer).OfType<Series>())
                .Select(series => series.Timeline)
                .Distinct(),
        ];

        // Messages that follow each other read as one. With a message for each series, the numbers are copied only
        // into the result, which is what lets a large panel fit in memory.
        IEnumerable<StoredPanel> parts = panel
            .Series.Select(
                (series, j) => new StoredPanel { Series = { Store(series, groups[j], panel.Timeline, timelines) } }
            )
            .Prepend(new StoredPanel { Frequency = (int)panel.Frequency, Starts = { Ticks(panel.Timeline) } })
            .Append(
                new StoredPanel
                {
                    Releases = { VintageFormat.Releases(panel) },
                    Step = panel.Step == 1 ? 0 : panel.Step,
                    Timelines = { timelines.Select(Store) },
                }
            );
        byte[] bytes = new byte[parts.Sum(part => part.CalculateSize())];
        using var output = new CodedOutputStream(bytes);
        foreach (StoredPanel part in parts)
            part.WriteTo(output);
        return UnsafeByteOperations.UnsafeWrap(bytes);
    }

    public static (Panel Panel, string[] Groups) Load(StudyDefinition definition)
    {
        StoredPanel stored = StoredPanel.Parser.ParseFrom(definition.Data);
        Timeline timeline = Load(stored.Frequency, stored.Step, stored.Starts);
        Timeline[] others = [.. stored.Timelines.Select(other => Load(other.Frequency, other.Step, other.Starts))];
        VintageFormat.Check(stored);
        return (
            new Panel(timeline, [.. stored.Series.Select(LoadSeries)], definition.Notes),
            [.. stored.Series.Select(series => series.Group)]
        );

        Series LoadSeries(StoredSeries series, int j)
        {
            if (series is { Code: < 0 or > 7 } or { IsApart: true, History: null })
                throw Damaged();
            Observations onRows = Load(series.Levels, timeline);
            StoredHistory? history = series.History;
            Timeline dates = history is null
                ? timeline
                : others.ElementAtOrDefault(history.Timeline) ?? throw Damaged();
            Observations levels = history is null ? onRows : Load(history.Levels, dates);
            return new Series(series.Name, dates, levels, series.Code == 0 ? null : series.Code)
            {
                Description = definition.Descriptions.ElementAtOrDefault(j) ?? "",
                Vintages = VintageFormat.Load(stored, j, dates),
                IsApart = series.IsApart,
                IsStoredWithDates = history is not null,
                HasNamedDates = history is { HasNamedDates: true, Releases.Count: > 0 },
                Earlier = series.Earlier is [] ? null : Load(series.Earlier, dates),
                EarlierMonth = series.EarlierMonth,
                Finer = series.Finer is null ? null : LoadFiner(series.Name, series.Finer),
            };
        }

        Series LoadFiner(string name, StoredHistory finer)
        {
            Timeline dates = others.ElementAtOrDefault(finer.Timeline) ?? throw Damaged();
            return new Series(name, dates, Load(finer.Levels, dates), null);
        }
    }

    /// <summary>NaN has many spellings in bits, and zero has two.</summary>
    public static double Canonical(double level) => double.IsNaN(level) ? double.NaN : level + 0.0;

    public static InputException Damaged() => new("The study's data is damaged.");

    public static bool AreRisingDates(IReadOnlyList<long> ticks) =>
        ticks.All(moment => moment >= 0 && moment <= DateTime.MaxValue.Ticks)
        && ticks.Zip(ticks.Skip(1)).All(pair => pair.First < pair.Second);

    private static StoredSeries Store(Series series, string group, Timeline rows, List<Timeline> timelines) =>
        new()
        {
            Name = series.Name,
            Code = series.Code ?? 0,
            Group = group,
            Levels = { Store(series.IsApart ? Observations.None : series.AtLastOrigin, rows) },
            History = series.IsStoredWithDates ? History(series, timelines.IndexOf(series.Timeline)) : null,
            IsApart = series.IsApart,
            Finer = series.Finer is { } finer ? History(finer, timelines.IndexOf(finer.Timeline)) : null,
            Earlier = { series.Earlier is { } earlier ? Store(earlier, series.Timeline) : [] },
            EarlierMonth = series.EarlierMonth,
        };

    private static StoredHistory History(Series series, int timeline) =>
        new()
        {
            Timeline = timeline,
            Levels = { Store(series.Levels, series.Timeline) },
            Through = { series.Vintages.Select(vintage => vintage.Date.Ticks) },
            Releases = { VintageFormat.Revisions(series.Vintages) },
            HasNamedDates = series.HasNamedDates,
        };

    private static StoredTimeline Store(Timeline timeline) =>
        new()
        {
            Frequency = (int)timeline.Frequency,
            Step = timeline.Step,
            Starts = { Ticks(timeline) },
        };

    private static long[] Ticks(Timeline timeline) => Array.ConvertAll(timeline.Starts, start => start.Ticks);

    private static double[] Store(Observations levels, Timeline timeline)
    {
        double[] dense = levels.Window(0, timeline.Length - 1);
        foreach (ref double level in dense.AsSpan())
            level = Canonical(level);
        return dense;
    }

    private static Observations Load(RepeatedField<double> stored, Timeline timeline) =>
        stored.Count == timeline.Length && !stored.Any(double.IsInfinity)
            ? Observations.Of([.. stored])
            : throw Damaged();

    private static Timeline Load(int frequency, int step, RepeatedField<long> starts) =>
        Enum.IsDefined((Frequency)frequency) && step >= 0 && starts.Count > 0 && AreRisingDates(starts)
            ? new Timeline((Frequency)frequency, [.. starts.Select(ticks => new DateTime(ticks))])
            {
                Step = Math.Max(1, step),
            }
            : throw Damaged();
}
