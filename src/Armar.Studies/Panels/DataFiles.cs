using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Files;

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
            bool holdsReleases = Directory.Exists(path) && !DataSet.IsOne(path);
            foreach (
                Panel panel in holdsReleases ? ReadFolder(path, options) : new PanelReader(path, options).ReadAll()
            )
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
        List<ReleaseFile> all = [];
        long cells = 0;
        foreach (string path in files)
        {
            all.Add(new ReleaseFile(path, ReadFile(path, options)));
            ReleaseHistory.CheckSize(cells += all[^1].Panels.Sum(Cells));
        }

        if (all.TrueForAll(file => file.Panels.Count == 1))
            return [ReleaseHistory.Join(all.ConvertAll(file => (file.Path, file.Panels[0])), notes)];

        ReleaseFile[] kept = [.. all.OrderBy(file => file.Through).DistinctBy(file => file.Through)];
        if (kept.Length < all.Count)
            notes.Add(ReleaseHistory.OnRepeats(all.Except(kept).Select(file => file.Path)));
        IEnumerable<Frequency> frequencies = kept.SelectMany(file => file.Panels).Select(panel => panel.Frequency);
        return [.. frequencies.Distinct().Select(frequency => JoinAt(frequency, kept, notes))];
    }

    private static Panel JoinAt(Frequency frequency, ReleaseFile[] all, List<string> notes)
    {
        (ReleaseFile File, Panel Panel)[] releases =
        [
            .. from file in all from panel in file.Panels where panel.Frequency == frequency select (file, panel),
        ];
        return ReleaseHistory.Join(
            Array.ConvertAll(releases, release => (release.File.Path, release.Panel)),
            [.. notes],
            Array.ConvertAll(releases, release => release.File.Through)
        );
    }

    /// <summary>One file of a folder, with a panel for each of its frequencies.</summary>
    private sealed record ReleaseFile(string Path, List<Panel> Panels)
    {
        public DateTime Through { get; } =
            Panels.SelectMany(panel => panel.Series).Max(series => series.Through)
            ?? throw new InputException($"{Path} has no values.");
    }
}
