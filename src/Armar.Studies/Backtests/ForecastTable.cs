using System.Runtime.CompilerServices;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins;

namespace Armar.Studies.Backtests;

/// <summary>A backtest's tables that have a row for each origin.</summary>
internal sealed class ForecastTable(ForecastDesign design, IReadOnlyList<ForecastSet> sets)
{
    public const string PicksFile = "picks.csv";

    private const string Columns =
        "target,horizon,origin,date,method,forecast,actual,selected,lower,upper,known_through,mase_scale";

    private readonly string[] _labels =
    [
        .. Enumerable.Range(0, design.LastOrigin + design.Horizons[^1] + 1).Select(design.Timeline.Label),
    ];

    public IEnumerable<ForecastRow> Rows() => sets.SelectMany(set => Made(set, Row));

    public CsvTable Table() =>
        new("forecasts.csv", Columns + design.FurtherLevelColumns, sets.SelectMany(set => Made(set, Cells)));

    public IEnumerable<PickRow> Picks() =>
        from set in sets
        from picks in set.Picks.OrderBy(picks => picks.Key)
        from pick in picks.Value.Index()
        where pick.Item >= 0
        select new PickRow(
            set.Target,
            set.Horizon,
            Origin(set, pick.Index),
            set.Methods[picks.Key],
            set.Methods[pick.Item]
        );

    public CsvTable PicksTable() =>
        new(
            PicksFile,
            "target,horizon,origin,method,picked",
            Picks().Select(Cell[] (row) => [row.Target, row.Horizon, row.Origin, row.Method, row.Picked])
        );

    public CsvTable NaiveTable() =>
        new(
            EvaluationTables.NaiveForecastsFile,
            $"target,horizon,origin,date,{string.Join(',', NaiveBenchmarks.All.Select(kind => kind.Name))}",
            sets.SelectMany(NaiveCells)
        );

    /// <summary>A row for each forecast of a set, by origin and method.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<TRow> Made<TRow>(ForecastSet set, Func<ForecastSet, int, int, TRow> row)
    {
        List<TRow> rows = [];
        for (int place = 0; place < set.Actuals.Length; place++)
        {
            for (int method = 0; method < set.Methods.Length; method++)
            {
                if (!double.IsNaN(set.Forecasts[method][place]))
                    rows.Add(row(set, method, place));
            }
        }

        return rows;
    }

    private string Origin(ForecastSet set, int place) => _labels[set.Dates[place] - set.Horizon];

    private ForecastRow Row(ForecastSet set, int method, int place)
    {
        double forecast = set.Forecasts[method][place];
        (double lower, double upper) = set.Intervals[method][0].Bounds(place, forecast);
        return new ForecastRow(
            set.Target,
            set.Horizon,
            Origin(set, place),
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cell[] Cells(ForecastSet set, int method, int place)
    {
        double forecast = set.Forecasts[method][place];
        IReadOnlyList<PredictionIntervals> levels = set.Intervals[method];
        (double lower, double upper) = levels[0].Bounds(place, forecast);
        Cell[] cells =
        [
            set.Target,
            set.Horizon,
            Origin(set, place),
            _labels[set.Dates[place]],
            set.Methods[method],
            forecast,
            set.Actuals[place],
            set.Selected[method][place],
            lower,
            upper,
            _labels[set.KnownThrough[place]],
            set.MaseScales![place],
        ];
        for (int level = 1; level < levels.Count; level++)
        {
            (lower, upper) = levels[level].Bounds(place, forecast);
            cells = [.. cells, lower, upper];
        }

        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private List<Cell[]> NaiveCells(ForecastSet set)
    {
        List<Cell[]> rows = [];
        for (int place = 0; place < set.Actuals.Length; place++)
        {
            var forecasts = new Cell[set.Naive.Count];
            for (int k = 0; k < forecasts.Length; k++)
                forecasts[k] = set.Naive[k].Forecasts[place];
            if (Array.Exists(forecasts, forecast => forecast.Number is not null))
                rows.Add([set.Target, set.Horizon, Origin(set, place), _labels[set.Dates[place]], .. forecasts]);
        }

        return rows;
    }
}
