using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Studies.Core;
using Armar.Studies.Methods;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>The predictors that can be used over one span of rows, and why the others cannot. One published late enters by its latest values.</summary>
internal sealed class OriginWindow
{
    private readonly PredictorWindow _all;

    public OriginWindow(ForecastDesign design, CodedSeries[] known, int first, int origin)
    {
        var columns = new List<double[]>();
        foreach (int j in design.Predictors)
        {
            // A sole target predicts nothing, so it need not be filtered.
            if (design.Targets is [int only] && only == j)
                continue;
            int lag = design.InformationSet.Lags[j];
            SeriesWindow? window = SeriesWindow.Cut(known[j], first - lag, origin - lag, design.MaxGap);
            if (window is null || window.IsConstant(known[j].Transform))
            {
                (window is null ? Incomplete : Constant).Add(j);
                continue;
            }

            if (window.Filled > 0)
                Filled.Add(j);
            Usable.Add(j);
            columns.Add(window.Values);
        }

        _all = new PredictorWindow(
            Matrix.FromColumns(columns, origin - first + 1),
            Usable.ConvertAll(j => known[j].Name)
        );
    }

    /// <summary>The series in each column.</summary>
    public List<int> Usable { get; } = [];

    public List<int> Incomplete { get; } = [];

    public List<int> Constant { get; } = [];

    public SortedSet<int> Filled { get; } = [];

    /// <summary>The filters that are reported, if some method that saw this window uses any.</summary>
    public ArmaOptions? Filter { get; set; }

    /// <summary>A target's predictors less some series, and the series in each of their columns.</summary>
    public (PredictorWindow Predictors, int[] Series) For(int target, IReadOnlySet<int> excluded)
    {
        int[] columns =
        [
            .. Enumerable
                .Range(0, Usable.Count)
                .Where(column => Usable[column] != target && !excluded.Contains(Usable[column])),
        ];
        return (_all.Select(columns), Array.ConvertAll(columns, column => Usable[column]));
    }

    public StoredWindow Store()
    {
        var stored = new StoredWindow
        {
            Length = _all.Values.Rows,
            Incomplete = { Incomplete },
            Constant = { Constant },
            Filled = { Filled },
        };
        foreach ((ArmaFit fit, int series) in (Filter is null ? [] : _all.Filters(Filter)).Zip(Usable))
        {
            stored.Filters.Add(
                new StoredFilter
                {
                    Series = series,
                    P = fit.Order.P,
                    Q = fit.Order.Q,
                    LogLikelihood = fit.LogLikelihood,
                }
            );
        }
        return stored;
    }
}
