using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;
using Armar.Numerics.Factors;

namespace Armar.Studies.Methods;

/// <summary>
/// The predictors as known at one origin, a period in each row. What methods derive from them is worked out when
/// first asked for, keyed by the options that it depends on, and serves every target and horizon. Not thread-safe.
/// </summary>
internal sealed class PredictorWindow(Matrix values, IReadOnlyList<string> names)
{
    private readonly Dictionary<ArmaOptions, ArmaFit[]> _filters = [];
    private readonly Dictionary<ArmaOptions, Matrix> _residuals = [];

    /// <summary>The window that this one's columns were taken from, and their places there.</summary>
    private (PredictorWindow Window, int[] Columns)? _source;

    public Matrix Values => values;

    public IReadOnlyList<string> Names => names;

    public PrincipalComponents Components => field ??= new PrincipalComponents(values);

    /// <summary>Some of the columns, in rising order. They share their filters with this window.</summary>
    public PredictorWindow Select(int[] columns) =>
        columns.Length == values.Columns
            ? this
            : new(values.SelectColumns(columns), Array.ConvertAll(columns, column => names[column]))
            {
                _source = (this, columns),
            };

    public ArmaFit[] Filters(ArmaOptions options)
    {
        if (_filters.TryGetValue(options, out ArmaFit[]? filters))
            return filters;
        if (_source is not var (window, columns))
            return _filters[options] = ArmaFilter.FitColumns(values, options);
        ArmaFit[] all = window.Filters(options);
        return _filters[options] = Array.ConvertAll(columns, column => all[column]);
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
