using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>
/// A design's predictors that have dates of their own. A value is known at the first origin by whose end its period is
/// over, or as many of its own periods later as its publication lag says.
/// </summary>
internal sealed class OtherFrequencies
{
    private readonly ForecastDesign _design;
    private readonly SortedDictionary<int, BridgedSeries> _series = [];

    /// <param name="table">The study's settings.</param>
    /// <param name="panel">Its data.</param>
    /// <param name="design">With its window and predictors settled.</param>
    /// <param name="firstOrigin">Where the window ends on which codes are chosen.</param>
    /// <param name="codes">Those that the study sets. Any that are chosen here are written into it.</param>
    public OtherFrequencies(
        SettingTable table,
        Panel panel,
        ForecastDesign design,
        int firstOrigin,
        Dictionary<int, (int Code, CodeSource Source)> codes
    )
    {
        _design = design;
        Bridge[] bridges = Bridges.Read(table, panel);
        DateTime firstEnd = panel.Timeline.End(firstOrigin);
        double years = (design.Window - BridgeRows.Lead - 1) / panel.Timeline.RowsPerYear;
        foreach (int j in design.Predictors.Where(j => panel.Series[j].IsApart && bridges[j].Rule != Aggregation.None))
        {
            SeriesHistory history = panel.Histories[j];
            (int Code, CodeSource Source) code = (design.Series[j].Transform.Code, design.Series[j].Source);
            if (code.Source == CodeSource.Auto)
            {
                int last = history.Timeline.LastEndedBy(firstEnd) - design.InformationSet.Lags[j];
                codes[j] = code = (Bridges.ChooseCode(history, firstEnd, last, years), CodeSource.Auto);
            }

            _series[j] = new BridgedSeries(table, history, bridges[j], code);
        }
    }

    public IReadOnlyCollection<BridgedSeries> All => _series.Values;

    /// <summary>Each one's columns over some rows up to an origin; null for one that is incomplete there.</summary>
    public IEnumerable<(int Series, BridgedColumns? Columns)> Cut(int first, int origin, bool seasonal)
    {
        Timeline target = _design.Timeline;
        Dictionary<(Timeline, int), BridgeRows> shared = [];
        foreach ((int j, BridgedSeries series) in _series)
        {
            Timeline own = series.Timeline;
            int lag = _design.InformationSet.Lags[j];
            if (!shared.TryGetValue((own, lag), out BridgeRows? rows))
            {
                rows = BridgeRows.Of(own, target, (first, origin), row => own.LastEndedBy(target.End(row)) - lag);
                shared[(own, lag)] = rows;
            }

            OwnWindow? window = series.History.ReleasedBy(target.End(origin)) is { } known
                ? series.Cut(known, rows, seasonal)
                : null;
            yield return (j, BridgedColumns.Of(j, series.Bridge, window, rows));
        }
    }
}
