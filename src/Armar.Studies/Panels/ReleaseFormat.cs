using Armar.Studies.Core;

namespace Armar.Studies.Panels;

/// <summary>A release as its revisions to the one before, since most of history stays as it was.</summary>
internal static class ReleaseFormat
{
    public static StoredRelease Store(Release release, Release? before) =>
        new()
        {
            Length = release.Origin + 1,
            Series = { release.Series.Select((series, j) => Store(series, before?.Series[j].Levels ?? [])) },
        };

    public static Release[] Load(StoredPanel panel)
    {
        ReleaseHistory.CheckSize((long)panel.Releases.Count * panel.Series.Count * panel.Starts.Count);
        var releases = new List<Release>();
        foreach (StoredRelease stored in panel.Releases)
        {
            Release? before = releases.LastOrDefault();
            if (
                stored.Length <= (before?.Origin + 1 ?? 0)
                || stored.Length > panel.Starts.Count
                || stored.Series.Count != panel.Series.Count
                || stored.Series.Count == 0
            )
            {
                throw PanelFormat.Damaged();
            }
            releases.Add(
                new Release([
                    .. stored.Series.Select(
                        (revision, j) =>
                            Load(revision, panel.Series[j].Name, before?.Series[j].Levels ?? [], stored.Length)
                    ),
                ])
            );
        }

        return [.. releases];
    }

    public static StoredRevision Store(Series series, double[] before)
    {
        int[] rows =
        [
            .. Enumerable
                .Range(0, series.Levels.Length)
                .Where(row => !series.Levels[row].Equals(row < before.Length ? before[row] : double.NaN)),
        ];
        return new StoredRevision
        {
            Code = series.Code ?? 0,
            Rows = { rows },
            Levels = { rows.Select(row => PanelFormat.Canonical(series.Levels[row])) },
        };
    }

    public static Series Load(StoredRevision revision, string name, double[] before, int length)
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
        double[] levels = [.. before, .. Enumerable.Repeat(double.NaN, length - before.Length)];
        for (int k = 0; k < revision.Rows.Count; k++)
            levels[revision.Rows[k]] = revision.Levels[k];
        return new Series(name, levels, revision.Code == 0 ? null : revision.Code);
    }
}
