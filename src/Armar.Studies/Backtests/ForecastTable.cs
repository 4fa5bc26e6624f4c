using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Origins;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's forecasts.csv.</summary>
internal sealed class ForecastTable(ForecastDesign design, IReadOnlyList<ForecastSet> sets)
{
    private readonly string[] _labels =
    [
        .. Enumerable.Range(0, design.LastOrigin + design.Horizons[^1] + 1).Select(design.Timeline.Label),
    ];

    public IEnumerable<ForecastRow> Rows() => Made().Select(made => Row(made.Set, made.Method, made.Place));

    public CsvTable Table() =>
        new(
            "forecasts.csv",
            "target,horizon,origin,date,method,forecast,actual,selected,lower,upper,known_through,mase_scale"
                + design.FurtherLevelColumns,
            Made().Select(made => Cells(made.Set, made.Method, made.Place))
        );

    private IEnumerable<(ForecastSet Set, int Method, int Place)> Made()
    {
        foreach (ForecastSet set in sets)
        {
            for (int place = 0; place < set.Actuals.Length; place++)
            {
                for (int method = 0; method < set.Methods.Length; method++)
                {
                    if (!double.IsNaN(set.Forecasts[method][place]))
                        yield return (set, method, place);
                }
            }
        }
    }

    private ForecastRow Row(ForecastSet set, int method, int place)
    {
        double forecast = set.Forecasts[method][place];
        (double lower, double upper) = set.Intervals[method][0].Bounds(place, forecast);
        return new ForecastRow(
            set.Target,
            set.Horizon,
            _labels[set.Dates[place] - set.Horizon],
            _labels[set.Dates[place]],
            set.Methods[method],
            forecast,
            set.Actuals[place],
            set.Selected[method][place]
        )
        {
            Lower = double.IsNaN(lower) ? null : lower,
            Upper = double.IsNaN(upper) ? null : upper,
            KnownThrough = _labels[set.KnownThrough[place]],
        };
    }

    private Cell[] Cells(ForecastSet set, int method, int place)
    {
        ForecastRow r = Row(set, method, place);
        List<Cell> cells = [r.Target, r.Horizon, r.Origin, r.Date, r.Method, r.Forecast, r.Actual, r.Selected];
        cells.AddRange(r.Lower, r.Upper, r.KnownThrough, set.MaseScales![place]);
        foreach (PredictionIntervals intervals in set.Intervals[method].Skip(1))
        {
            (double lower, double upper) = intervals.Bounds(place, r.Forecast);
            cells.AddRange(lower, upper);
        }

        return [.. cells];
    }
}
