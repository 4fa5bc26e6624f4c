using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;

namespace Armar.Studies.Panels;

/// <summary>Makes one panel of a data set's releases.</summary>
internal static class ReleaseHistory
{
    private static readonly NameComparer AnyCase = NameComparer.AnyCase;

    /// <param name="given">The releases, of one frequency.</param>
    /// <param name="notes">What has been said of their folder.</param>
    /// <param name="dates">
    /// The date of each, in rising order, and then every release is kept. Without dates, their contents order them.
    /// </param>
    /// <param name="areNamed">Whether those dates come from the releases' names.</param>
    public static Panel Join(
        IReadOnlyList<(string Name, Panel Panel)> given,
        List<string> notes,
        IReadOnlyList<DateTime>? dates = null,
        bool areNamed = false
    )
    {
        CheckOneDataSet(given);
        Release[] all = [.. given.Select((one, k) => new Release(one.Name, one.Panel, dates?[k]))];
        Release[] atOrigins = InOrder(areNamed ? [.. Advancing(all)] : all);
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
            Description =
            [
                new("releases", $"{(areNamed ? kept : atOrigins).Length}, ending in {ends}"),
                .. panels[^1].Description,
            ],
        };

        int RowOf(Release release) => Array.BinarySearch(timeline.Starts, release.End);

        IEnumerable<Vintage> VintagesOf(string name)
        {
            Observations? before = null;
            foreach (Release release in kept)
            {
                Series? series = release.Find(name);
                before = series?.LevelsOn(timeline).SharedWith(before) ?? Observations.None;
                yield return new Vintage(release.Date ?? timeline.End(RowOf(release)), before)
                {
                    Code = series?.Code,
                    Origin = atOrigins.Contains(release) ? RowOf(release) : null,
                };
            }
        }

        Series Joined(string name)
        {
            Vintage[] vintages = [.. VintagesOf(name)];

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
                HasNamedDates = areNamed,
            };
        }
    }

    public static string OnRepeats(IEnumerable<string> paths) =>
        "Left out, as an earlier release ends in the same period: "
        + $"{Figures.Some([.. paths.Select(path => Path.GetFileName(path))])}.";

    public static void CheckSize(double cells) => Limits.CheckCells("The releases", cells, "together they have");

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

    /// <summary>
    /// Those that end later than all before them. Any other has revisions from after its last period's origin.
    /// </summary>
    private static IEnumerable<Release> Advancing(Release[] byDate)
    {
        DateTime? latest = null;
        foreach (Release release in byDate.Where(release => !(release.End <= latest)))
        {
            latest = release.End;
            yield return release;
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
