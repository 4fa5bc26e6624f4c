using Armar.Numerics.Seasonality;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Engine;

/// <summary>
/// The predictors' windows at one origin, which its targets, dates and methods share. Data reaches a method only through
/// <see cref="SeriesWindow"/>, which ends at each series' cutoff. Not thread-safe.
/// </summary>
internal sealed class OriginData(Design design, Origin origin)
{
    private readonly Dictionary<(int First, int Last, SeasonalRules Rules), OriginWindow> _windows = [];
    private readonly Dictionary<(Timeline, int Edge, DateTime Cutoff, int First, int Last), BridgeRows> _rows = [];
    private readonly Dictionary<(int Series, int First, int Last, SeasonalRules Rules), NativeWindow?> _native = [];

    public Design Design => design;

    public Origin Origin => origin;

    public GramRoom GramRoom { get; } = new();

    /// <summary>Null where origins fall within the target's periods.</summary>
    public Histories? Histories { get; } =
        design is ForecastDesign onRows && origin is RowOrigin row ? new Histories(onRows, row) : null;

    /// <summary>The window beside a target's, when some date is forecast.</summary>
    public OriginWindow Window(TargetWindow target, int date) =>
        _windows.GetOrAdd(
            (First: FirstPeriod(target, date), Last: origin.LastPeriod(date), Rules: target.Sample.Adjustment),
            span => new OriginWindow(this, span.First, span.Last, span.Rules)
        );

    /// <summary>Where the periods of that window fall among the rows of a bridged predictor that is known.</summary>
    public BridgeRows Rows(int series, TargetWindow target, int date) =>
        Rows(series, origin[series]!, FirstPeriod(target, date), origin.LastPeriod(date));

    /// <summary>A bridged predictor over some periods; null if it is incomplete there.</summary>
    public BridgedColumns? Columns(int series, int first, int last, SeasonalRules rules)
    {
        if (origin[series] is not { } known)
            return null;
        StudySeries predictor = design.Series[series];
        BridgeRows rows = Rows(series, known, first, last);

        // Several dates may read the same stretch of a series, and then share its filter.
        NativeWindow? window = _native.GetOrAdd((series, rows.First, rows.Edges[^1], rules), _ =>
            predictor.Cut(predictor.At(known), rows, rules, design.MaxGap)
        );
        return BridgedColumns.Of(series, predictor.Bridge, window, rows);
    }

    private int FirstPeriod(TargetWindow target, int date) => origin.LastPeriod(date) - target.Length + 1;

    private BridgeRows Rows(int series, KnownSeries known, int first, int last)
    {
        Timeline dates = design.Series[series].Timeline;
        return _rows.GetOrAdd((dates, known.Last, known.Cutoff, first, last), _ =>
            BridgeRows.Of(dates, design.Timeline, (first, last), period => origin.Edge(series, period, last))
        );
    }
}
