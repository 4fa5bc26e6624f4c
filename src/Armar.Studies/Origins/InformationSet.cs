using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>
/// What was known at each origin: the release of its day, or one data set less each series' publication lag.
/// </summary>
internal sealed class InformationSet
{
    private const int MostLag = 1000;

    private readonly int[] _lags,
        _origins;
    private readonly CodedSeries[][] _releases;

    /// <summary>A target keeps one code in every release, so that its forecasts can be scored.</summary>
    public InformationSet(
        SettingTable table,
        Panel panel,
        int[] targets,
        IReadOnlyDictionary<int, (int Code, CodeSource Source)> codes
    )
    {
        _lags = SeriesChoices.Lags(table, panel, MostLag);
        _origins = [.. panel.Releases.Select(release => release.Origin)];
        Series = [.. panel.Series.Select((series, j) => Code(series, j, series.Code))];
        _releases =
        [
            .. panel.Releases.Select(release =>
                release
                    .Series.Select(
                        (series, j) => Code(series, j, targets.Contains(j) ? panel.Series[j].Code : series.Code)
                    )
                    .ToArray()
            ),
        ];
        if (HasReleases && _lags.Any(lag => lag > 0))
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
        Outcomes = HasReleases ? table.Read(DesignKeys.Outcomes) : OutcomeRelease.First;

        CodedSeries Code(Series series, int j, int? own) =>
            codes.TryGetValue(j, out var set)
                ? new CodedSeries(series, new Transform(set.Code), set.Source)
                : new CodedSeries(series, new Transform(own ?? 1), own is null ? CodeSource.None : CodeSource.Given);
    }

    /// <summary>Each series as last published.</summary>
    public CodedSeries[] Series { get; }

    public OutcomeRelease Outcomes { get; }

    public bool HasReleases => _origins.Length > 0;

    /// <summary>The origin that each release serves.</summary>
    public IReadOnlyList<int> ReleaseOrigins => _origins;

    public IReadOnlyList<int> Lags => _lags;

    /// <summary>The series as published at an origin; null if there was no release then.</summary>
    public CodedSeries[]? At(int origin) =>
        !HasReleases ? Series
        : Array.BinarySearch(_origins, origin) is >= 0 and int k ? _releases[k]
        : null;

    /// <summary>The rows over which a series' transformed values can be known, as origins.</summary>
    public (int Start, int End) Span(int series) =>
        (Series[series].FirstObserved + Series[series].Transform.Reach + _lags[series], Series[series].LastObserved);

    /// <summary>What a forecast is scored against; NaN if it is not known.</summary>
    public double Outcome(int target, TargetDefinition definition, int origin, int horizon) =>
        Find(target, definition, origin, horizon, Outcomes).Value;

    /// <summary>The outcome as first published, and the origin from which it was known.</summary>
    public (double Value, int Known) FirstOutcome(int target, TargetDefinition definition, int origin, int horizon) =>
        Find(target, definition, origin, horizon, OutcomeRelease.First);

    /// <summary>Refuses a level that its transform cannot take, in any release.</summary>
    public void Check(int series, Timeline timeline, int firstRow, int lastRow)
    {
        foreach (CodedSeries[] release in _releases.Append(Series))
            release[series].Check(timeline, firstRow - release[series].Transform.Reach - _lags[series], lastRow);
    }

    /// <summary>Whether a release changed the series' units, which shows as a revision of its oldest level.</summary>
    public bool IsRebased(int series)
    {
        double[][] published =
        [
            .. _releases
                .Select(release => release[series].Levels)
                .Where(levels => Array.Exists(levels, double.IsFinite)),
        ];
        return published
            .Zip(published.Skip(1))
            .Any(pair =>
                pair.First.Zip(pair.Second).FirstOrDefault(level => double.IsFinite(level.First + level.Second))
                    is var (before, after)
                && Math.Abs(after - before) > 0.01 * Math.Abs(before)
            );
    }

    /// <summary>An outcome is worked out within one release, so that a rebasing does not enter a growth rate.</summary>
    private (double Value, int Known) Find(
        int target,
        TargetDefinition definition,
        int origin,
        int horizon,
        OutcomeRelease wanted
    )
    {
        if (!HasReleases)
            return (definition.Outcome(Series[target].Linear, origin, horizon), origin + horizon + _lags[target]);
        for (int step = 0, own = Array.BinarySearch(_origins, origin); own >= 0 && own + step < _origins.Length; step++)
        {
            int k = wanted == OutcomeRelease.First ? own + step : _origins.Length - 1 - step;
            if (definition.Outcome(_releases[k][target].Linear, origin, horizon) is var value and not double.NaN)
                return (value, _origins[k]);
        }

        return (double.NaN, int.MaxValue);
    }
}
