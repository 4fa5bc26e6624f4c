using Armar.Studies.Core;

namespace Armar.Studies.Panels;

/// <summary>
/// Stores each vintage as its revisions to the one before, since most of history stays as it was. Those that serve a
/// backtest's origins are stored with the panel, and a series that is stored with its dates lists all of its own.
/// </summary>
internal static class VintageFormat
{
    public static StoredRelease[] Releases(Panel panel)
    {
        StoredRelease[] releases =
        [
            .. panel.ReleaseOrigins.Select(origin => new StoredRelease { Length = origin + 1 }),
        ];
        foreach (Series series in panel.Series)
        {
            Vintage[] vintages = series.AtOrigins;
            StoredRevision[] revisions = [.. Revisions(vintages)];
            foreach ((int k, StoredRelease release) in releases.Index())
            {
                StoredRevision revision = series.IsApart ? new StoredRevision() : revisions[k];
                revision.Code = (series.IsApart ? series.Code : vintages[k].Code) ?? 0;
                release.Series.Add(revision);
            }
        }
        return releases;
    }

    public static IEnumerable<StoredRevision> Revisions(IEnumerable<Vintage> vintages)
    {
        Observations before = Observations.None;
        foreach (Observations levels in vintages.Select(vintage => vintage.Levels))
        {
            var revision = new StoredRevision();
            for (int row = 0; row <= Math.Max(levels.Last, before.Last); row++)
            {
                if (levels[row].Equals(before[row]))
                    continue;
                revision.Rows.Add(row);
                revision.Levels.Add(PanelFormat.Canonical(levels[row]));
            }
            yield return revision;
            before = levels;
        }
    }

    /// <exception cref="InputException">The releases are too large, or do not fit the panel.</exception>
    public static void Check(StoredPanel panel)
    {
        ReleaseHistory.CheckSize((long)panel.Releases.Count * panel.Series.Count * panel.Starts.Count);
        ReleaseHistory.CheckSize(
            panel.Series.Sum(series => (double?)series.History?.Releases.Count * series.History?.Levels.Count) ?? 0
        );
        int before = 0;
        foreach (StoredRelease release in panel.Releases)
        {
            bool hasEverySeries = release.Series.Count == panel.Series.Count && release.Series.Count > 0;
            if (!hasEverySeries || release.Length <= before || release.Length > panel.Starts.Count)
                throw PanelFormat.Damaged();
            before = release.Length;
        }
    }

    public static Vintage[] Load(StoredPanel panel, int series, Timeline timeline)
    {
        Vintage[] atOrigins = panel.Series[series].IsApart ? [] : [.. AtOrigins(panel, series, timeline)];
        if (panel.Series[series].History is not { } history)
            return atOrigins;
        Vintage[] all = [.. Listed(history, timeline)];
        foreach (Vintage serving in atOrigins)
        {
            // The two lists are not linked in the stored form, so a vintage is known by its levels.
            int place = Array.FindIndex(all, one => one.Origin is null && one.Levels.HasValuesOf(serving.Levels));
            all[place >= 0 ? place : throw PanelFormat.Damaged()] = serving with { Date = all[place].Date };
        }
        return all;
    }

    private static IEnumerable<Vintage> AtOrigins(StoredPanel panel, int series, Timeline timeline)
    {
        Observations levels = Observations.None;
        foreach (StoredRelease release in panel.Releases)
        {
            StoredRevision revision = release.Series[series];
            levels = Revised(levels, revision, release.Length);
            yield return new Vintage(timeline.End(release.Length - 1), levels)
            {
                Code = revision.Code == 0 ? null : revision.Code,
                Origin = release.Length - 1,
            };
        }
    }

    private static IEnumerable<Vintage> Listed(StoredHistory history, Timeline timeline)
    {
        if (history.Through.Count != history.Releases.Count || !PanelFormat.AreRisingDates(history.Through))
            throw PanelFormat.Damaged();
        Observations levels = Observations.None;
        foreach ((long through, StoredRevision revision) in history.Through.Zip(history.Releases))
        {
            levels = Revised(levels, revision, timeline.Length);
            yield return new Vintage(new DateTime(through), levels);
        }
    }

    private static Observations Revised(Observations before, StoredRevision revision, int length)
    {
        if (
            revision.Code is < 0 or > 7
            || revision.Rows.Count != revision.Levels.Count
            || revision.Rows.Any(row => row < 0 || row >= length)
            || revision.Levels.Any(double.IsInfinity)
        )
        {
            throw PanelFormat.Damaged();
        }
        double[] levels = before.Window(0, length - 1);
        foreach ((int row, double level) in revision.Rows.Zip(revision.Levels))
            levels[row] = level;
        return Observations.Of(levels).SharedWith(before);
    }
}
