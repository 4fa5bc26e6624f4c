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

    private static List<Panel> ReadFolder(string folder, ReadOptions options) =>
        ReleaseFolder.Read(folder, options, path => ReadFile(path, options));
}
