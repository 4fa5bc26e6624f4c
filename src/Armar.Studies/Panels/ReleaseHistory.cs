using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>Makes one panel of a data set's releases. Their contents order them; their names only break ties.</summary>
internal static class ReleaseHistory
{
    private static readonly string[] DataExtensions =
        ".csv .tsv .tab .txt .gz .xls .xlsx .xlsm .xlsb .parquet .feather .arrow .dta".Split(' ');

    private static readonly NameComparer AnyCase = NameComparer.AnyCase;

    public static Panel Read(string folder, ReadOptions options)
    {
        (string[] data, List<string> notes) = Files(folder);
        List<(string Name, Panel Panel)> releases = [];
        long cells = 0;
        foreach (string path in data)
        {
            Panel release = PanelReader.Read(path, options);
            CheckSize(cells += (long)release.Length * release.Names.Count);
            releases.Add((path, release));
        }

        return Join(releases, notes);
    }

    /// <summary>A folder's data files, and a note on any others.</summary>
    public static (string[] Data, List<string> Notes) Files(string folder)
    {
        string[] files = [.. Directory.GetFiles(folder).Where(IsVisible).Order(StringComparer.Ordinal)];
        string[] data = Array.FindAll(files, IsData);
        if (data.Length < 2)
        {
            throw new InputException(
                $"{folder}: this is a folder with fewer than two data files. "
                    + "Name a file, or a folder with one file for each release."
            );
        }

        string[] others = [.. files.Except(data).Select(path => Path.GetFileName(path))];
        return (data, others.Length > 0 ? [$"Not read as releases: {Figures.Some(others)}."] : []);
    }

    public static Panel Join(IReadOnlyList<(string Name, Panel Panel)> given, List<string> notes)
    {
        CheckOneDataSet(given);
        List<Issue> issues = InOrder(given, notes);
        Panel[] panels = [.. issues.Select(issue => issue.Panel)];
        IEnumerable<DateTime> starts = panels.SelectMany(panel => panel.Timeline.Starts).Distinct().Order();
        Timeline timeline = panels[0].Timeline with { Starts = [.. starts.Where(start => start <= issues[^1].End)] };
        string[] names = [.. panels.SelectMany(panel => panel.Names).Distinct(AnyCase)];
        CheckSize((long)panels.Length * names.Length * timeline.Length);

        Release[] releases = [.. issues.Select(issue => Align(issue, names, timeline))];
        Series[] latest = [.. names.Select((_, j) => Latest(releases, j, timeline.Length))];
        string ends = $"{timeline.Label(releases[0].Origin)} to {timeline.Label(releases[^1].Origin)}";
        return new Panel(timeline, latest, [.. notes.Union(panels.SelectMany(panel => panel.Notes))])
        {
            Releases = releases,
            Description = [new("releases", $"{releases.Length}, ending in {ends}"), .. panels[^1].Description],
        };
    }

    public static string OnRepeats(string[] files) =>
        $"Left out, as an earlier release ends in the same period: {Figures.Some(files)}.";

    public static void CheckSize(double cells) => Limits.CheckCells("The releases", cells, "together they have");

    private static bool IsVisible(string path) => Path.GetFileName(path)[0] is not ('.' or '~');

    private static bool IsData(string path) =>
        DataExtensions.Contains(Path.GetExtension(path), AnyCase)
        && !Path.GetFileName(path).StartsWith("readme", StringComparison.OrdinalIgnoreCase);

    private static void CheckOneDataSet(IReadOnlyList<(string Name, Panel Panel)> given)
    {
        (string firstName, Panel first) = given[0];
        foreach ((string name, Panel panel) in given)
        {
            bool isAlike = panel.Frequency == first.Frequency && panel.Step == first.Step;
            if (isAlike && panel.Names.Intersect(first.Names, AnyCase).Any())
                continue;
            string difference = isAlike ? "share no series" : "differ in frequency";
            throw new InputException(
                $"{name} and {firstName} {difference}, so they are not releases of one data set. "
                    + "To make one panel of several files, name each file and not their folder."
            );
        }
    }

    /// <summary>The first release that ends in each period, oldest first.</summary>
    private static List<Issue> InOrder(IReadOnlyList<(string Name, Panel Panel)> given, List<string> notes)
    {
        Issue[] all = [.. given.Select(one => new Issue(one.Name, one.Panel, End(one.Name, one.Panel)))];
        Issue[] sorted = [.. all.OrderBy(issue => issue.End)];
        List<Issue> kept = [.. sorted.DistinctBy(issue => issue.End)];
        string[] repeats = [.. sorted.Except(kept).Select(issue => Path.GetFileName(issue.Name))];
        if (repeats.Length > 0)
            notes.Add(OnRepeats(repeats));

        foreach ((Issue earlier, Issue later) in kept.Zip(kept.Skip(1)))
        {
            if (later.Panel.Timeline.Starts[0] > earlier.End)
            {
                throw new InputException(
                    $"{later.Name} begins after {earlier.Name} ends. "
                        + "Each release must hold the history as known on its day."
                );
            }
        }

        return kept;
    }

    private static DateTime End(string name, Panel panel)
    {
        int row = panel.Series.Max(series => Array.FindLastIndex(series.Levels, double.IsFinite));
        return row >= 0 ? panel.Timeline.Starts[row] : throw new InputException($"{name} has no values.");
    }

    private static Release Align(Issue issue, string[] names, Timeline timeline)
    {
        DateTime[] starts = timeline.Starts[..(Array.BinarySearch(timeline.Starts, issue.End) + 1)];
        int[] rows = Array.ConvertAll(starts, start => Array.BinarySearch(issue.Panel.Timeline.Starts, start));
        ILookup<string, Series> byName = issue.Panel.Series.ToLookup(series => series.Name, AnyCase);
        if (byName.FirstOrDefault(alike => alike.Count() > 1) is { } twins)
        {
            throw new InputException(
                $"A release has several series named '{twins.Key}' but for letter case. "
                    + "Rename one, or leave it out with --skip-columns."
            );
        }

        return new Release(Array.ConvertAll(names, Aligned));

        Series Aligned(string name)
        {
            Series? own = byName[name].FirstOrDefault();
            double[] levels = Array.ConvertAll(rows, row => own is null || row < 0 ? double.NaN : own.Levels[row]);
            return own is null ? new Series(name, levels, null) : own with { Name = name, Levels = levels };
        }
    }

    /// <summary>The last levels published, under the first code: the only one that every origin could know.</summary>
    private static Series Latest(Release[] releases, int j, int length)
    {
        Series[] published =
        [
            .. releases
                .Select(release => release.Series[j])
                .Where(series => Array.Exists(series.Levels, double.IsFinite))
                .DefaultIfEmpty(releases[0].Series[j]),
        ];
        double[] levels = published[^1].Levels;
        return published[0] with { Levels = SeriesHistory.Padded(levels, length) };
    }

    /// <summary>A release as it was read, with the start of the last period in which it has a value.</summary>
    private sealed record Issue(string Name, Panel Panel, DateTime End);
}
