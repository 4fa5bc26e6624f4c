using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>Makes one panel of a data set's successive releases. Their contents order them, and their names only break ties.</summary>
internal static class ReleaseHistory
{
    private static readonly string[] DataExtensions =
    [
        ".csv",
        ".tsv",
        ".tab",
        ".txt",
        ".gz",
        ".xls",
        ".xlsx",
        ".xlsm",
        ".xlsb",
        ".parquet",
    ];

    public static Panel Read(string folder, ReadOptions options)
    {
        ILookup<bool, string> files = Directory
            .GetFiles(folder)
            .Order(StringComparer.Ordinal)
            .Where(path => Path.GetFileName(path)[0] is not ('.' or '~'))
            .ToLookup(IsData);
        if (files[true].Count() < 2)
        {
            throw new InputException(
                $"{folder}: this is a folder with fewer than two data files. Name a file, or a folder with one file for each release."
            );
        }
        List<(string Name, Panel Panel)> releases = [];
        long cells = 0;
        foreach (string path in files[true])
        {
            releases.Add((path, PanelReader.Read(path, options)));
            CheckSize(cells += (long)releases[^1].Panel.Length * releases[^1].Panel.Names.Count);
        }

        return Join(
            releases,
            files[false].Any()
                ? [$"Not read as releases: {Figures.Some([.. files[false].Select(path => Path.GetFileName(path))])}."]
                : []
        );
    }

    public static Panel Join(IReadOnlyList<(string Name, Panel Panel)> given, List<string> notes)
    {
        if (given.FirstOrDefault(one => one.Panel.Frequency != given[0].Panel.Frequency).Name is { } odd)
        {
            throw new InputException(
                $"{odd} and {given[0].Name} differ in frequency, so they are not releases of one data set."
            );
        }
        if (
            given
                .FirstOrDefault(one =>
                    !one.Panel.Names.Intersect(given[0].Panel.Names, StringComparer.OrdinalIgnoreCase).Any()
                )
                .Name is
            { } stranger
        )
        {
            throw new InputException(
                $"{stranger} and {given[0].Name} share no series, so they are not releases of one data set."
            );
        }
        var byEnd = given.GroupBy(one => End(one.Name, one.Panel)).OrderBy(alike => alike.Key).ToList();
        if (
            byEnd.SelectMany(alike => alike.Skip(1)).Select(one => Path.GetFileName(one.Name)).ToList()
            is [_, ..] repeats
        )
        {
            notes.Add($"Left out, as an earlier release ends in the same period: {Figures.Some(repeats)}.");
        }
        for (int k = 1; k < byEnd.Count; k++)
        {
            if (byEnd[k].First().Panel.Timeline.Starts[0] > byEnd[k - 1].Key)
            {
                throw new InputException(
                    $"{byEnd[k].First().Name} begins after {byEnd[k - 1].First().Name} ends. Each release must hold the history as known on its day."
                );
            }
        }

        Panel[] panels = [.. byEnd.Select(alike => alike.First().Panel)];
        var timeline = new Timeline(
            panels[0].Frequency,
            [
                .. panels
                    .SelectMany(panel => panel.Timeline.Starts)
                    .Where(start => start <= byEnd[^1].Key)
                    .Distinct()
                    .Order(),
            ]
        );
        string[] names = [.. panels.SelectMany(panel => panel.Names).Distinct(StringComparer.OrdinalIgnoreCase)];
        CheckSize((long)panels.Length * names.Length * timeline.Length);
        Release[] releases =
        [
            .. panels.Select(
                (panel, k) =>
                    Align(panel, names, timeline.Starts[..(Array.BinarySearch(timeline.Starts, byEnd[k].Key) + 1)])
            ),
        ];
        return new Panel(
            timeline,
            [.. names.Select((_, j) => Latest(releases, j, timeline.Length))],
            [.. notes.Union(panels.SelectMany(panel => panel.Notes))]
        )
        {
            Releases = releases,
            Description =
            [
                new(
                    "releases",
                    $"{releases.Length}, ending in {timeline.Label(releases[0].Origin)} to {timeline.Label(releases[^1].Origin)}"
                ),
                .. panels[^1].Description,
            ],
        };
    }

    public static void CheckSize(double cells) => Limits.CheckCells("The releases", cells, "together they have");

    private static bool IsData(string path) =>
        DataExtensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)
        && !Path.GetFileName(path).StartsWith("readme", StringComparison.OrdinalIgnoreCase);

    private static DateTime End(string name, Panel panel) =>
        panel.Series.Max(series => Array.FindLastIndex(series.Levels, double.IsFinite)) is >= 0 and int row
            ? panel.Timeline.Starts[row]
            : throw new InputException($"{name} has no values.");

    private static Release Align(Panel panel, string[] names, DateTime[] starts)
    {
        int[] rows = Array.ConvertAll(starts, start => Array.BinarySearch(panel.Timeline.Starts, start));
        ILookup<string, Series> byName = panel.Series.ToLookup(series => series.Name, StringComparer.OrdinalIgnoreCase);
        if (byName.FirstOrDefault(alike => alike.Count() > 1) is { } twins)
        {
            throw new InputException(
                $"A release has several series named '{twins.Key}' but for letter case. Rename one, or leave it out with --skip-columns."
            );
        }
        return new Release(Array.ConvertAll(names, name =>
            {
                Series? own = byName[name].FirstOrDefault();
                return new Series(
                    name,
                    Array.ConvertAll(rows, row => own is null || row < 0 ? double.NaN : own.Levels[row]),
                    own?.Code
                );
            }));
    }

    /// <summary>The last levels published, under the first code, which is the only one that every origin could know.</summary>
    private static Series Latest(Release[] releases, int j, int length)
    {
        Series[] published =
        [
            .. releases
                .Select(release => release.Series[j])
                .Where(series => Array.Exists(series.Levels, double.IsFinite))
                .DefaultIfEmpty(releases[0].Series[j]),
        ];
        return published[0] with
        {
            Levels = [.. published[^1].Levels, .. Enumerable.Repeat(double.NaN, length - published[^1].Levels.Length)],
        };
    }
}
