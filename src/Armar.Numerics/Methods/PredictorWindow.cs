using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Factors;

namespace Armar.Numerics.Methods;

/// <summary>
/// The predictors as known at one origin, a period in each row. What methods derive from them is
/// worked out once, when first asked for, and serves every target and horizon. Not thread-safe.
/// </summary>
internal sealed class PredictorWindow(Matrix values)
{
    private readonly Dictionary<ArmaOptions, ArmaFit[]> _filters = [];
    private readonly Dictionary<ArmaOptions, Matrix> _residuals = [];
    private (PredictorWindow Window, int Without)? _source;

    public Matrix Values => values;

    /// <summary>The columns' names, which only users' own methods read.</summary>
    public IEnumerable<string> Names { get; init; } = [];

    public PrincipalComponents Components => field ??= new PrincipalComponents(values);

    /// <summary>The same window less a target's own column, sharing its filters.</summary>
    public PredictorWindow Without(int column) =>
        new(values.WithoutColumn(column)) { _source = (this, column), Names = Names.Where((_, j) => j != column) };

    public ArmaFit[] Filters(ArmaOptions options)
    {
        if (_filters.TryGetValue(options, out ArmaFit[]? filters))
            return filters;
        return _filters[options] = _source is var (window, without)
            ? [.. window.Filters(options).Where((_, column) => column != without)]
            : ArmaFilter.FitColumns(values, options);
    }

    public Matrix Residuals(ArmaOptions options)
    {
        if (_residuals.TryGetValue(options, out Matrix residuals))
            return residuals;
        ArmaFit[] filters = Filters(options);
        residuals = new Matrix(values.Rows, values.Columns);
        for (int j = 0; j < filters.Length; j++)
            residuals.SetColumn(j, filters[j].Residuals.Span);
        return _residuals[options] = residuals;
    }
}
