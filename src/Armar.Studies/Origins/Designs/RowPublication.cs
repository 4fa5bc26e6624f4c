using Armar.Studies.Core;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Designs;

/// <summary>
/// What was known at the end of each of a panel's periods: the release of its day, or one data set less each series'
/// publication lag.
/// </summary>
internal sealed class RowPublication
{
    private const int MostLag = 1000;

    private readonly Panel _panel;
    private readonly Vintage[][] _releases;

    public RowPublication(SettingTable table, Panel panel, SeriesChoices choices)
    {
        _panel = panel;
        _releases = [.. panel.Series.Select(series => series.AtOrigins)];
        BySeries<int> given = choices.Lags(MostLag);
        Lags = [.. panel.Series.Select((_, j) => given[j] ?? 0)];
        Settled = choices.Stored(given with { Usual = given.Usual ?? 0 });
        if (HasReleases && Lags.Any(lag => lag > 0))
        {
            throw table.Error(
                DesignKeys.PublicationLag,
                "the releases already say what was known when. Leave this out."
            );
        }
        if (!HasReleases && table.Has(DesignKeys.Outcomes))
        {
            throw table.Error(
                DesignKeys.Outcomes,
                "it chooses among releases, so the data must be a folder with a file for each."
            );
        }
    }

    /// <summary>In each series' own periods.</summary>
    public int[] Lags { get; }

    public Setting Settled { get; }

    public bool HasReleases => ReleaseOrigins.Length > 0;

    /// <summary>The origin that each release serves.</summary>
    public int[] ReleaseOrigins => _panel.ReleaseOrigins;

    /// <summary>Whether there was data to forecast from at a row.</summary>
    public bool Serves(int row) => !HasReleases || Array.BinarySearch(ReleaseOrigins, row) >= 0;

    /// <summary>Null if there was no release then.</summary>
    public KnownSeries? At(int row, int series)
    {
        Series published = _panel.Series[series];
        Observations? levels =
            published.IsApart ? published.ReleasedBy(_panel.Timeline.End(row))
            : !HasReleases ? published.Levels
            : Array.BinarySearch(ReleaseOrigins, row) is >= 0 and int release ? _releases[series][release].Levels
            : null;
        return levels is null ? null : new KnownSeries(levels, Edge(series, row));
    }

    /// <summary>A value is known once its period is over, or as many of its periods later as its lag says.</summary>
    public int Edge(int series, int row) =>
        _panel.Series[series] is { IsApart: true } apart
            ? apart.Timeline.LastEndedBy(_panel.Timeline.End(row)) - Lags[series]
            : row - Lags[series];

    /// <summary>A series' releases from that of a row on; none if the row had no release.</summary>
    public IEnumerable<Vintage> ReleasesFrom(int row, int series) =>
        Array.BinarySearch(ReleaseOrigins, row) is >= 0 and int first ? _releases[series].Skip(first) : [];

    /// <summary>Whether a release changed the series' units, which shows as a revision of its oldest level.</summary>
    public bool IsRebased(int series)
    {
        Observations[] published = [.. _releases[series].Select(one => one.Levels).Where(levels => !levels.IsEmpty)];
        return published.Zip(published.Skip(1), RevisesOldest).Contains(true);

        static bool RevisesOldest(Observations before, Observations after)
        {
            int oldest = before.First;
            while (oldest < before.Last && double.IsNaN(before[oldest] + after[oldest]))
                oldest++;
            return Math.Abs(after[oldest] - before[oldest]) > 0.01 * Math.Abs(before[oldest]);
        }
    }
}
