using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>The predictors of one target.</summary>
/// <param name="Others">Their transformed values.</param>
/// <param name="Series">The series in each of those columns.</param>
/// <param name="PanelRates">Their rates and the target's, which every target shares.</param>
/// <param name="TargetColumn">The target's place among those rates; null if it is no candidate predictor.</param>
internal sealed record TargetPredictors(
    PredictorWindow Others,
    int[] Series,
    Func<PredictorWindow> PanelRates,
    int? TargetColumn
);

/// <summary>
/// The predictors that can be used over one span of rows, and why the others cannot. One published late enters by its
/// latest values.
/// </summary>
internal sealed class OriginWindow
{
    private readonly ForecastDesign _design;
    private readonly PredictorWindow _all;

    /// <summary>Every usable series' rates, a sole target's too.</summary>
    private readonly List<(int Series, string Name, double[] Values)> _rates = [];
    private readonly List<BridgedColumns> _bridged = [];

    public OriginWindow(ForecastDesign design, int first, int origin, bool seasonal, GramRoom gramRoom)
    {
        _design = design;
        CodedSeries[] known = design.InformationSet.At(origin)!;
        var columns = new List<double[]>();
        foreach (int j in design.OnRows)
        {
            int lag = design.InformationSet.Lags[j];
            Transform transform = known[j].Transform;
            SeriesWindow? window = SeriesWindow.Cut(known[j], first - lag, origin - lag, design.MaxGap);
            AdjustedWindow? adjusted = window is null ? null : design.Adjust(window, transform, origin - lag, seasonal);
            bool isUsable = adjusted is not null && !(window! with { Values = adjusted.Values }).IsConstant(transform);
            if (isUsable)
                _rates.Add((j, Name(j), adjusted!.Rates));

            // A sole target predicts nothing, so it need not be filtered.
            if (design.Targets is [int only] && only == j)
                continue;
            if (!isUsable)
            {
                (window is null ? Incomplete : Constant).Add(j);
                continue;
            }

            if (window!.Filled > 0)
                Filled.Add(j);
            Usable.Add(j);
            columns.Add(adjusted!.Values);
        }

        int rows = origin - first + 1;
        var onRows = new PredictorWindow(Matrix.FromColumns(columns, rows), Usable.ConvertAll(Name))
        {
            GramRoom = gramRoom,
        };
        foreach ((int j, BridgedColumns? bridged) in design.OtherFrequencies.Cut(first, origin, seasonal))
            Add(j, bridged);
        _all = _bridged.Count == 0 ? onRows : onRows.Beside(BridgedColumns.Window(_bridged, rows));
    }

    /// <summary>The series in each column.</summary>
    public List<int> Usable { get; } = [];

    public List<int> Incomplete { get; } = [];

    public List<int> Constant { get; } = [];

    public SortedSet<int> Filled { get; } = [];

    /// <summary>The filters that are reported, if some method that saw this window uses any.</summary>
    public ArmaOptions? Filter { get; set; }

    /// <summary>A target's predictors less some series.</summary>
    public TargetPredictors For(int target, IReadOnlySet<int> excluded)
    {
        var panel = _rates.FindAll(column => !excluded.Contains(column.Series));
        int targetColumn = panel.FindIndex(column => column.Series == target);
        int[] columns =
        [
            .. Enumerable
                .Range(0, Usable.Count)
                .Where(column => Usable[column] != target && !excluded.Contains(Usable[column])),
        ];
        return new TargetPredictors(
            _all.Select(columns),
            Array.ConvertAll(columns, column => Usable[column]),
            () => _all.Shared(excluded, () => RatesOf(panel)),
            targetColumn < 0 ? null : targetColumn
        );
    }

    public StoredWindow Store(IReadOnlyList<StoredWindow> earlier)
    {
        var stored = new StoredWindow
        {
            Length = _all.Values.Rows,
            Incomplete = { Incomplete },
            Constant = { Constant },
            Filled = { Filled },
        };
        if (Filter is not null)
        {
            stored.Filters.AddRange(
                earlier.FirstOrDefault(window => window.Length == stored.Length)?.Filters ?? Fit(Filter)
            );
        }
        return stored;
    }

    private IEnumerable<StoredFilter> Fit(ArmaOptions options) =>
        _all.Filters(options)
            .Zip(Usable, (fit, series) => new StoredFilter
                {
                    Series = series,
                    P = fit.Order.P,
                    Q = fit.Order.Q,
                    LogLikelihood = fit.LogLikelihood,
                })
            .DistinctBy(filter => filter.Series);

    private void Add(int series, BridgedColumns? bridged)
    {
        if (bridged is null or { IsConstant: true })
        {
            (bridged is null ? Incomplete : Constant).Add(series);
            return;
        }

        if (bridged.IsFilled)
            Filled.Add(series);
        _bridged.Add(bridged);
        Usable.AddRange(bridged.Names.Select(_ => series));
        _rates.AddRange(bridged.Names.Zip(bridged.Rates, (name, rates) => (series, name, rates)));
    }

    private PredictorWindow RatesOf(List<(int Series, string Name, double[] Values)> columns) =>
        new(
            Matrix.FromColumns(columns.ConvertAll(column => column.Values), _all.Values.Rows),
            columns.ConvertAll(column => column.Name)
        );

    private string Name(int series) => _design.Series[series].Name;
}
