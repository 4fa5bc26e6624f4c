using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>The series of one frequency that a file or a folder of releases holds.</summary>
internal sealed record PanelPart(string Source, Panel Panel);

/// <summary>Reads files and folders of releases at every frequency that they have series of.</summary>
internal static class DataFiles
{
    public static List<PanelPart> Read(IEnumerable<string> paths, ReadOptions options)
    {
        options = options with { KeepsEveryFrequency = true };
        List<PanelPart> parts = [];
        long cells = 0;
        foreach (string path in paths.Distinct())
        {
            string source = Path.GetFileName(Path.TrimEndingDirectorySeparator(path));
            foreach (Panel panel in Directory.Exists(path) ? ReadFolder(path, options) : ReadFile(path, options))
            {
                cells += Cells(panel);
                Limits.CheckCells("The files", cells, "together they have");
                parts.Add(new PanelPart(source, panel));
            }
        }

        return parts;
    }

    private static long Cells(Panel panel) => (long)panel.Length * panel.Names.Count;

    private static List<Panel> ReadFile(string path, ReadOptions options) =>
        new PanelReader(path, options).ReadEachFrequency();

    private static List<Panel> ReadFolder(string folder, ReadOptions options)
    {
        (string[] files, List<string> notes) = ReleaseHistory.Files(folder);
        List<Issue> issues = [];
        long cells = 0;
        foreach (string path in files)
        {
            issues.Add(new Issue(path, ReadFile(path, options)));
            ReleaseHistory.CheckSize(cells += issues[^1].Panels.Sum(Cells));
        }

        if (issues.TrueForAll(issue => issue.Panels.Count == 1))
            return [ReleaseHistory.Join(issues.ConvertAll(issue => (issue.Path, issue.Panels[0])), notes)];

        Issue[] kept = [.. issues.OrderBy(issue => issue.Through).DistinctBy(issue => issue.Through)];
        string[] repeats = [.. issues.Except(kept).Select(issue => Path.GetFileName(issue.Path))];
        if (repeats.Length > 0)
            notes.Add(ReleaseHistory.OnRepeats(repeats));
        IEnumerable<Frequency> frequencies = kept.SelectMany(issue => issue.Panels).Select(panel => panel.Frequency);
        return [.. frequencies.Distinct().Select(frequency => JoinAt(frequency, kept, notes))];
    }

    /// <summary>A quarterly series is revised in releases that add no quarter, so each keeps every release.</summary>
    private static Panel JoinAt(Frequency frequency, Issue[] issues, List<string> notes)
    {
        (Issue Issue, Panel Panel)[] releases =
        [
            .. from issue in issues from panel in issue.Panels where panel.Frequency == frequency select (issue, panel),
        ];
        Panel joined = ReleaseHistory.Join([.. releases.Select(release => (release.Issue.Path, release.Panel))], []);
        Dictionary<string, SeriesHistory> histories = joined.Names.ToDictionary(name => name, HistoryOf);
        return joined.With(
            series => series with { History = histories[series.Name] },
            [.. notes.Union(releases.SelectMany(release => release.Panel.Notes))]
        );

        SeriesHistory HistoryOf(string name)
        {
            Vintage[] vintages = Array.ConvertAll(releases, release => new Vintage(
                release.Issue.Through,
                release.Panel.FindHistory(name)?.LevelsOn(joined.Timeline) ?? SeriesHistory.Padded([], joined.Length)
            ));
            Vintage latest = Array.FindLast(vintages, one => one.Levels.Any(double.IsFinite)) ?? vintages[^1];
            return new SeriesHistory(joined.Timeline, latest.Levels) { Vintages = vintages };
        }
    }

    /// <summary>One file of a folder, with a panel for each of its frequencies.</summary>
    private sealed record Issue(string Path, List<Panel> Panels)
    {
        public DateTime Through { get; } =
            Panels.SelectMany(panel => panel.Histories).Max(history => history.Through)
            ?? throw new InputException($"{Path} has no values.");
    }
}
