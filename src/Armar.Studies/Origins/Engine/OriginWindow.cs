using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Seasonality;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Engine;

/// <summary>The predictors of one target.</summary>
/// <param name="Window">Their transformed values.</param>
/// <param name="Series">The series in each of those columns.</param>
/// <param name="Panel">What every target shares.</param>
/// <param name="TargetColumn">The target's place in that panel; null if it is no candidate predictor.</param>
internal sealed record TargetPredictors(PredictorWindow Window, int[] Series, KnownPanel Panel, int? TargetColumn);

/// <summary>
/// The predictors that can be used over one span of periods, and why the others cannot. One published late enters by
/// its latest values.
/// </summary>
internal sealed class OriginWindow
{
    private readonly Design _design;
    private readonly PredictorWindow _all;
    private readonly Dictionary<int[], KnownPanel> _panels = [];

    /// <summary>The rates of every usable series, including a target that predicts no other.</summary>
    private readonly List<(int Series, string Name, Func<double[]> Values)> _rates = [];

    /// <summary>The series in each column.</summary>
    private readonly List<int> _usable = [];

    public OriginWindow(OriginData data, int first, int last, SeasonalRules rules)
    {
        _design = data.Design;
        int rows = last - first + 1;
        double[][] columns = [.. _design.OnRows.Select(j => Add(j, data.Origin[j]!, rows, rules)).OfType<double[]>()];
        var onRows = new PredictorWindow(Matrix.FromColumns(columns, rows), _usable.ConvertAll(Name))
        {
            GramRoom = data.GramRoom,
        };
        foreach (int j in _design.Bridged.Where(j => !IsSoleTarget(j)))
            Add(j, data.Columns(j, first, last, rules));
        _all =
            Bridged.Count == 0 ? onRows
            : columns.Length == 0 ? BridgedColumns.Window(Bridged, rows, data.GramRoom)
            : onRows.Beside(BridgedColumns.Window(Bridged, rows, data.GramRoom));
    }

    public int Length => _all.Values.Rows;

    /// <summary>The usable ones among the bridged predictors.</summary>
    public List<BridgedColumns> Bridged { get; } = [];

    public List<int> Incomplete { get; } = [];

    public List<int> Constant { get; } = [];

    public List<int> Filled { get; } = [];

    /// <summary>A target's predictors less some series.</summary>
    public TargetPredictors For(int target, int[] excluded)
    {
        int[] columns =
        [
            .. Enumerable
                .Range(0, _usable.Count)
                .Where(column => _usable[column] != target && !excluded.Contains(_usable[column])),
        ];
        var rates = excluded.Length == 0 ? _rates : _rates.FindAll(column => !excluded.Contains(column.Series));
        int targetColumn = rates.FindIndex(column => column.Series == target);
        return new TargetPredictors(
            _all.Select(columns),
            Array.ConvertAll(columns, column => _usable[column]),
            _panels.GetOrAdd(excluded, _ => new KnownPanel(Rates)),
            targetColumn < 0 ? null : targetColumn
        );

        PredictorWindow Rates() =>
            new(
                Matrix.FromColumns(rates.ConvertAll(column => column.Values()), Length),
                rates.ConvertAll(column => column.Name)
            );
    }

    /// <summary>Each series' filter, as it is reported.</summary>
    public IEnumerable<StoredFilter> Filters(ArmaOptions options) =>
        _all.Filters(options)
            .Zip(_usable, (fit, series) => new StoredFilter
                {
                    Series = series,
                    P = fit.Order.P,
                    Q = fit.Order.Q,
                    LogLikelihood = fit.LogLikelihood,
                })
            .DistinctBy(filter => filter.Series);

    /// <summary>A sole target predicts nothing, so it need not be filtered.</summary>
    private bool IsSoleTarget(int series) => _design.Targets is [int only] && only == series;

    /// <returns>Its column, if it has one.</returns>
    private double[]? Add(int series, KnownSeries known, int rows, SeasonalRules rules)
    {
        StudySeries study = _design.Series[series];
        CodedSeries coded = study.At(known);
        SeriesWindow? window = SeriesWindow.Cut(coded, known.Last - rows + 1, known.Last, _design.MaxGap);
        AdjustedWindow? adjusted = window is null ? null : study.Adjust(coded, window, known.Last, rules);
        bool isUsable =
            adjusted is not null && !(window! with { Values = adjusted.Values }).IsConstant(coded.Transform);
        if (isUsable)
            _rates.Add((series, study.Name, () => adjusted!.Rates));
        if (IsSoleTarget(series))
            return null;
        if (!isUsable)
        {
            (window is null ? Incomplete : Constant).Add(series);
            return null;
        }
        if (window!.Filled > 0)
            Filled.Add(series);
        _usable.Add(series);
        return adjusted!.Values;
    }

    private void Add(int series, BridgedColumns? bridged)
    {
        if (bridged is null or { IsConstant: true })
        {
            (bridged is null ? Incomplete : Constant).Add(series);
            return;
        }
        if (bridged.IsFilled)
            Filled.Add(series);
        Bridged.Add(bridged);
        foreach ((int column, string name) in bridged.Names.Index())
        {
            _usable.Add(series);
            _rates.Add((series, name, () => bridged.Rates[column]));
        }
    }

    private string Name(int series) => _design.Series[series].Name;
}
