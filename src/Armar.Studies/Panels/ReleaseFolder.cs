using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>Reads a folder with a file for each release of one data set.</summary>
internal static class ReleaseFolder
{
    private static readonly string[] DataExtensions =
        ".csv .tsv .tab .txt .gz .xls .xlsx .xlsm .xlsb .parquet .feather .arrow .dta".Split(' ');

    /// <summary>A panel for each frequency that is read of the files.</summary>
    public static List<Panel> Read(string folder, ReadOptions options, Func<string, List<Panel>> readFile)
    {
        (string[] paths, List<string> notes) = Files(folder);
        List<ReleaseFile> files = [];
        long cells = 0;
        foreach (string path in paths)
        {
            List<Panel> panels = readFile(path).ConvertAll(panel => SharedWith(panel, files.LastOrDefault()));
            ReleaseHistory.CheckSize(cells += panels.Sum(panel => (long)panel.Length * panel.Names.Count));
            files.Add(new ReleaseFile(path, panels));
        }

        ReleaseFile[]? named = options.ReleaseDates == ReleaseDates.Names ? DatedByNames(files, notes) : null;
        bool hasOneFrequency = files.TrueForAll(file => file.Panels.Count == 1);
        if (named is null && hasOneFrequency)
            return [ReleaseHistory.Join(files.ConvertAll(file => (file.Path, file.Panels[0])), notes)];

        ReleaseFile[] all = named ?? [.. files];
        ReleaseFile[] kept = [.. all.OrderBy(file => file.Date).DistinctBy(file => file.Date)];
        if (kept.Length < all.Length)
            notes.Add(ReleaseHistory.OnRepeats(all.Except(kept).Select(file => file.Path)));
        (ReleaseFile File, Panel Panel)[] parts =
        [
            .. kept.SelectMany(file => file.Panels, (file, panel) => (file, panel)),
        ];
        return
        [
            .. parts
                .GroupBy(part => hasOneFrequency ? default : part.Panel.Frequency)
                .Select(alike =>
                    ReleaseHistory.Join(
                        [.. alike.Select(part => (part.File.Path, part.Panel))],
                        [.. notes],
                        [.. alike.Select(part => part.File.Date)],
                        areNamed: named is not null
                    )
                ),
        ];
    }

    /// <summary>Null unless every name has a date, and some say more than the contents do.</summary>
    private static ReleaseFile[]? DatedByNames(List<ReleaseFile> files, List<string> notes)
    {
        List<ReleaseFile> unnamed = files.FindAll(file => file.Named is null);
        if (unnamed.Count > 0)
        {
            if (unnamed.Count < files.Count)
                notes.Add($"The releases are dated by their contents, as some names have no date: {Names(unnamed)}.");
            return null;
        }

        // Such a name is more likely that of the last period than that of the release.
        List<ReleaseFile> early = files.FindAll(file => file.Named!.Value.AddMonths(1) <= file.Date);
        if (early.Count > 0)
        {
            notes.Add(
                $"Dated by their contents, which could not be known as early as their names say: {Names(early)}."
            );
        }
        return files.TrueForAll(file => file.Named <= file.Date)
            ? null
            : [.. files.Select(file => file.Named > file.Date ? file with { Date = file.Named.Value } : file)];

        static string Names(List<ReleaseFile> some) =>
            Figures.Some(some.ConvertAll(file => Path.GetFileName(file.Path)));
    }

    /// <summary>Hundreds of releases fit in memory only if each shares what it can as soon as it is read.</summary>
    private static Panel SharedWith(Panel panel, ReleaseFile? before)
    {
        ILookup<string, Observations> earlier = (before?.Panels ?? [])
            .Where(other => other.Frequency == panel.Frequency)
            .SelectMany(other => other.Series)
            .ToLookup(series => series.Name, series => series.Levels);
        return panel.With(
            series => series with { Levels = series.Levels.SharedWith(earlier[series.Name].FirstOrDefault()) },
            panel.Notes
        );
    }

    /// <summary>A folder's data files, and a note on any others.</summary>
    private static (string[] Data, List<string> Notes) Files(string folder)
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

    private static bool IsVisible(string path) => Path.GetFileName(path)[0] is not ('.' or '~');

    private static bool IsData(string path) =>
        DataExtensions.Contains(Path.GetExtension(path), NameComparer.AnyCase)
        && !Path.GetFileName(path).StartsWith("readme", StringComparison.OrdinalIgnoreCase);

    /// <summary>One file of a folder, with a panel for each of its frequencies.</summary>
    private sealed record ReleaseFile(string Path, List<Panel> Panels)
    {
        /// <summary>When it came out. It cannot have been before the end of its latest period.</summary>
        public DateTime Date { get; init; } =
            Panels.SelectMany(panel => panel.Series).Max(series => series.Through)
            ?? throw new InputException($"{Path} has no values.");

        public DateTime? Named { get; } = ReleaseNames.OfFile(Path);
    }
}
