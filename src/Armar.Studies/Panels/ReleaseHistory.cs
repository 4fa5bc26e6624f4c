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

    /// <param name="given">The releases, of one frequency.</param>
    /// <param name="notes">What has been said of their folder.</param>
    /// <param name="dates">
    /// If the files have other frequencies too, the date of each in rising order. A quarterly series is revised in
    /// releases that add no quarter, so then every release is kept.
    /// </param>
    public static Panel Join(
        IReadOnlyList<(string Name, Panel Panel)> given,
        List<string> notes,
        IReadOnlyList<DateTime>? dates = null
    )
    {
        CheckOneDataSet(given);
        Release[] all = [.. given.Select((one, k) => new Release(one.Name, one.Panel, dates?[k]))];
        Release[] atOrigins = InOrder(all);
        Release[] kept = dates is null ? atOrigins : all;
        if (kept.Length < all.Length)
            notes.Add(OnRepeats(all.OrderBy(release => release.End).Except(kept).Select(release => release.Name)));

        Panel[] panels = Array.ConvertAll(atOrigins, release => release.Panel);
        IEnumerable<DateTime> starts = panels.SelectMany(panel => panel.Timeline.Starts).Distinct().Order();
        Timeline timeline = panels[0].Timeline with { Starts = [.. starts.Where(start => start <= atOrigins[^1].End)] };
        string[] names = [.. atOrigins.Union(kept).SelectMany(release => release.Panel.Names).Distinct(AnyCase)];
        CheckSize((long)panels.Length * names.Length * timeline.Length);

        string ends = $"{timeline.Label(RowOf(atOrigins[0]))} to {timeline.Label(RowOf(atOrigins[^1]))}";
        string[] allNotes = [.. notes.Union(kept.SelectMany(release => release.Panel.Notes))];
        return new Panel(timeline, Array.ConvertAll(names, Joined), allNotes)
        {
            Description = [new("releases", $"{panels.Length}, ending in {ends}"), .. panels[^1].Description],
        };

        int RowOf(Release release) => Array.BinarySearch(timeline.Starts, release.End);

        Vintage VintageOf(Release release, Series? series) =>
            new(release.Date ?? timeline.End(RowOf(release)), series?.LevelsOn(timeline) ?? Observations.None)
            {
                Code = series?.Code,
                Origin = atOrigins.Contains(release) ? RowOf(release) : null,
            };

        Series Joined(string name)
        {
            Vintage[] vintages = Array.ConvertAll(kept, release => VintageOf(release, release.Find(name)));

            // The first code is the only one that every origin could know.
            Series? first = atOrigins
                .Select(release => release.Find(name))
                .FirstOrDefault(one => one?.Levels.IsEmpty == false)
                ?? atOrigins.Union(kept).Select(release => release.Find(name)).FirstOrDefault(one => one is not null);
            if (first is { IsApart: true })
                return first;
            return first! with
            {
                Name = name,
                Timeline = timeline,
                Levels = Array.FindLast(vintages, one => !one.Levels.IsEmpty)?.Levels ?? Observations.None,
                Vintages = vintages,
                IsStoredWithDates = dates is not null,
            };
        }
    }

    public static string OnRepeats(IEnumerable<string> paths) =>
        "Left out, as an earlier release ends in the same period: "
        + $"{Figures.Some([.. paths.Select(path => Path.GetFileName(path))])}.";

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
    private static Release[] InOrder(Release[] all)
    {
        Release[] kept = [.. all.OrderBy(release => release.End).DistinctBy(release => release.End)];
        foreach ((Release earlier, Release later) in kept.Zip(kept.Skip(1)))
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

    /// <summary>A release as it was read.</summary>
    private sealed class Release(string name, Panel panel, DateTime? date)
    {
        private readonly ILookup<string, Series> _byName = panel.Series.ToLookup(series => series.Name, AnyCase);

        public string Name => name;

        public Panel Panel => panel;

        public DateTime? Date => date;

        /// <summary>The start of the last period in which it has a value.</summary>
        public DateTime End { get; } =
            panel.Series.Max(series => series.IsApart ? -1 : series.Levels.Last) is >= 0 and int row
                ? panel.Timeline.Starts[row]
                : throw new InputException($"{name} has no values.");

        public Series? Find(string series) =>
            _byName[series].Count() < 2
                ? _byName[series].FirstOrDefault()
                : throw new InputException(
                    $"A release has several series named '{series}' but for letter case. "
                        + "Rename one, or leave it out with --skip-columns."
                );
    }
}
