using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Factors;
using Armar.Numerics.Lasso;
using Armar.Studies.Core;

namespace Armar.Studies.Methods;

/// <summary>The filter behind each column of a window, and the residuals in its rows.</summary>
internal sealed record FilteredColumns(ArmaFit[] Filters, Matrix Residuals);

/// <summary>
/// The predictors as known at one origin, a period in each row. What methods derive from them is worked out when
/// first asked for, keyed by the options that it depends on, and serves every target and horizon. Not thread-safe.
/// </summary>
internal sealed class PredictorWindow(Matrix values, IReadOnlyList<string> names)
{
    private readonly Dictionary<ArmaOptions, FilteredColumns> _filtered = [];
    private readonly Dictionary<int, Matrix> _movingAverages = [];
    private readonly Dictionary<int, Matrix> _factors = [];

    private PredictorWindow? _whole;
    private int[]? _places;

    public Matrix Values => values;

    public IReadOnlyList<string> Names => names;

    /// <summary>Set where the columns come from series of another frequency, at which they are filtered.</summary>
    public Func<ArmaOptions, FilteredColumns>? Filtering { get; init; }

    /// <summary>Windows that are kept side by side are given the same one.</summary>
    public GramRoom GramRoom { get; init; } = new();

    /// <summary>
    /// The window that this one's columns were taken from, which may be itself, and their places there.
    /// </summary>
    public (PredictorWindow Whole, int[] Places) Source =>
        (_whole ?? this, _places ??= [.. Enumerable.Range(0, values.Columns)]);

    public PrincipalComponents Components => field ??= new PrincipalComponents(values);

    /// <summary>One for this window and all that are selected from it.</summary>
    public SharedGrams Grams => _whole?.Grams ?? (field ??= new SharedGrams(this));

    /// <summary>Where this window's columns lie in each of those matrices.</summary>
    public Dictionary<GramMatrix, SharedColumns> GramColumns => field ??= [];

    /// <summary>Some of the columns, in rising order. They share their filters with this window.</summary>
    public PredictorWindow Select(int[] columns) =>
        columns.Length == values.Columns
            ? this
            : new(values.SelectColumns(columns), Array.ConvertAll(columns, column => names[column]))
            {
                _whole = this,
                _places = columns,
            };

    /// <summary>These columns and then another window's, each filtered in its own way.</summary>
    public PredictorWindow Beside(PredictorWindow other) =>
        new(Matrix.Beside(values, other.Values), [.. names, .. other.Names])
        {
            GramRoom = GramRoom,
            Filtering = options => new FilteredColumns(
                [.. Filters(options), .. other.Filters(options)],
                Matrix.Beside(Residuals(options), other.Residuals(options))
            ),
        };

    public ArmaFit[] Filters(ArmaOptions options) => Filtered(options).Filters;

    public Matrix Residuals(ArmaOptions options) => Filtered(options).Residuals;

    /// <summary>Each predictor's mean over its latest periods, or as many of them as the window has.</summary>
    public Matrix MovingAverages(int periods) => _movingAverages.GetOrAdd(periods, Average);

    /// <summary>The leading principal components, a column for each, with variance one.</summary>
    public Matrix Factors(int count) => _factors.GetOrAdd(count, StandardFactors);

    private FilteredColumns Filtered(ArmaOptions options) => _filtered.GetOrAdd(options, Filtering ?? Filter);

    private FilteredColumns Filter(ArmaOptions options)
    {
        if (_whole?.Filtered(options) is var (all, allResiduals))
        {
            int[] places = Source.Places;
            return new FilteredColumns(
                Array.ConvertAll(places, place => all[place]),
                allResiduals.SelectColumns(places)
            );
        }
        ArmaFit[] filters = ArmaFilter.FitColumns(values, options);
        var residuals = Matrix.Uncleared(values.Rows, values.Columns);
        for (int j = 0; j < filters.Length; j++)
            residuals.SetColumn(j, filters[j].Residuals.Span);
        return new FilteredColumns(filters, residuals);
    }

    private Matrix Average(int periods)
    {
        var averages = Matrix.Uncleared(values.Rows, values.Columns);
        double[] weights = new double[periods];
        for (int t = 0; t < values.Rows; t++)
        {
            int count = Math.Min(periods, t + 1);
            Array.Fill(weights, 1.0 / count);
            Kernels.Combine(values.SliceRows(t + 1 - count, count), weights.AsSpan(0, count), averages.Row(t));
        }

        return averages;
    }

    private Matrix StandardFactors(int count) => Standardizer.Standardized(Components.Factors(count).Transposed());
}
