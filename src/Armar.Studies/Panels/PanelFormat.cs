using Armar.Studies.Core;

namespace Armar.Studies.Panels;

/// <summary>A panel as bytes that depend on its dates, names and numbers, and not on the file it came from.</summary>
internal static class PanelFormat
{
    public static StoredPanel Store(Panel panel, IReadOnlyList<string> groups) =>
        new()
        {
            Frequency = (int)panel.Frequency,
            Step = panel.Step == 1 ? 0 : panel.Step,
            Starts = { panel.Timeline.Starts.Select(start => start.Ticks) },
            Series = { panel.Series.Select((series, j) => Store(series, groups[j])) },
            Releases =
            {
                panel.Releases.Select(
                    (release, k) => ReleaseFormat.Store(release, k > 0 ? panel.Releases[k - 1] : null)
                ),
            },
        };

    public static (Panel Panel, string[] Groups) Load(StudyDefinition definition)
    {
        StoredPanel stored = StoredPanel.Parser.ParseFrom(definition.Data);
        bool sound =
            Enum.IsDefined((Frequency)stored.Frequency)
            && stored.Step >= 0
            && stored.Starts.Count > 0
            && stored.Starts.All(ticks => ticks >= 0 && ticks <= DateTime.MaxValue.Ticks)
            && stored.Starts.Zip(stored.Starts.Skip(1)).All(pair => pair.First < pair.Second)
            && stored.Series.All(series =>
                series.Levels.Count == stored.Starts.Count
                && series.Code is >= 0 and <= 7
                && !series.Levels.Any(double.IsInfinity)
            );
        if (!sound)
            throw Damaged();
        var timeline = new Timeline(
            (Frequency)stored.Frequency,
            [.. stored.Starts.Select(ticks => new DateTime(ticks))]
        )
        {
            Step = Math.Max(1, stored.Step),
        };
        Series[] all =
        [
            .. stored.Series.Select((series, j) => Load(series, definition.Descriptions.ElementAtOrDefault(j))),
        ];
        return (
            new Panel(timeline, all, definition.Notes) { Releases = ReleaseFormat.Load(stored) },
            [.. stored.Series.Select(series => series.Group)]
        );
    }

    /// <summary>NaN has many spellings in bits, and zero has two.</summary>
    public static double Canonical(double level) => double.IsNaN(level) ? double.NaN : level + 0.0;

    public static InputException Damaged() => new("The study's data is damaged.");

    private static Series Load(StoredSeries series, string? description) =>
        new(series.Name, [.. series.Levels], series.Code == 0 ? null : series.Code) { Description = description ?? "" };

    private static StoredSeries Store(Series series, string group) =>
        new()
        {
            Name = series.Name,
            Code = series.Code ?? 0,
            Group = group,
            Levels = { Array.ConvertAll(series.Levels, Canonical) },
        };
}
