using Armar.Numerics.Algebra;
using Armar.Numerics.Factors;
using Armar.Numerics.Robust;

namespace Armar.Numerics.Bvar;

/// <summary>A VAR's settings.</summary>
/// <param name="Lags">How many lags of every series each equation has.</param>
/// <param name="Tightness">The prior variance of the first lags' coefficients, summed over the series.</param>
/// <param name="Draws">How many paths are drawn.</param>
/// <param name="PeriodsPerYear">It sets how fast old rows and old volatility are forgotten.</param>
internal sealed record VarOptions(int Lags, double Tightness, int Draws, int PeriodsPerYear)
{
    /// <summary>The years in which a period's weight in a series' mean halves; null for those of its weight in the fit.</summary>
    public double? MeanHalfLife { get; init; }
}

/// <summary>A series' rates over a VAR's periods.</summary>
/// <param name="Rates">NaN where missing, which only the first and the last few may be. They must vary.</param>
/// <param name="IsLevel">Whether they are levels, and not changes.</param>
internal sealed record VarSeries(double[] Rates, bool IsLevel);

/// <summary>One series' equation.</summary>
/// <param name="Series">Its rates.</param>
/// <param name="Column">Its place among the regressors; negative if it is none of them.</param>
/// <param name="OwnLags">Its coefficients on its own lags, besides those that it has as one of the regressors.</param>
/// <param name="Duals">Its dual coefficient on each row.</param>
/// <param name="Errors">Its leave-one-out error in each row, with what was clipped off put back.</param>
internal sealed record VarEquation(StandardRates Series, int Column, double[] OwnLags, double[] Duals, double[] Errors);

/// <summary>
/// A VAR under a Minnesota prior, which is loose on a series' own lags, tight on the others' and tighter with the lag.
/// It is solved in the dual, with one factorisation for all equations, so its work is linear in the series. A large
/// panel's equations have its principal components as regressors. Not thread-safe.
/// </summary>
internal sealed class BayesianVar
{
    public const int MostSeriesInFull = 300;
    private const int Components = 20;

    /// <summary>The prior precision of the coefficient on a series' own first lag.</summary>
    private const double OwnPrecision = 2;

    private const double HalfLifeYears = 20;

    /// <summary>No series counts for more than this many scale units in the panel's volatility.</summary>
    private const double MostInnovation = 20;

    /// <summary>A smaller panel is padded with calm series, or one series' shock would pass for a common one.</summary>
    private const int FewestInVolatility = 6;

    /// <summary>Triangular products are worked out in bands of this many rows.</summary>
    private const int Band = 32;

    private readonly double[] _recency;
    private readonly double[] _recencyInMean;
    private readonly double[] _weights;

    /// <summary>The regressors, a period in each row.</summary>
    private readonly Matrix _regressors;

    /// <summary>For each regressor, the prior variance of the coefficient on its first lag.</summary>
    private readonly double[] _variances;

    /// <summary>With K = U′U the dual's matrix and W the rows' weights: W U⁻¹, U⁻ᵀ and the diagonal of K⁻¹.</summary>
    private readonly Matrix _whitening;
    private readonly Matrix _lowerInverse;
    private readonly double[] _precisions;

    /// <summary>The regressors' dual coefficients, an equation in each row.</summary>
    private readonly Matrix _duals;
    private readonly Dictionary<VarSeries, VarEquation> _equations = new(ReferenceEqualityComparer.Instance);

    /// <param name="panel">The series that explain one another, all over the same periods.</param>
    /// <param name="options">The settings.</param>
    public BayesianVar(IReadOnlyList<VarSeries> panel, VarOptions options)
    {
        Options = options;
        int periods = panel[0].Rates.Length;
        _recency = Recency(periods, HalfLifeYears * options.PeriodsPerYear);
        _recencyInMean = Recency(periods, (options.MeanHalfLife ?? HalfLifeYears) * options.PeriodsPerYear);
        StandardRates[] all = [.. panel.Select(Standardise)];
        Volatility = CommonVolatility(all)[options.Lags..];
        _weights = [.. Volatility.Select((common, t) => Math.Sqrt(_recency[t + options.Lags]) / common)];

        bool isInFull = all.Length <= MostSeriesInFull;
        (StandardRates[] regressors, double[] shares) = isInFull
            ? (all, Array.ConvertAll(all, _ => 1.0 / all.Length))
            : Summarise(all);
        _regressors = Matrix.FromColumns(Array.ConvertAll(regressors, series => series.Regressor), periods);
        _variances = Array.ConvertAll(shares, share => options.Tightness * share);

        _whitening = new Cholesky(Kernel(), shift: 1).InverseFactor();
        _lowerInverse = Matrix.Uncleared(Rows, Rows);
        _whitening.TransposeTo(_lowerInverse);
        _precisions = new double[Rows];
        for (int t = 0; t < Rows; t++)
        {
            _precisions[t] = Kernels.Dot(_whitening.Row(t), _whitening.Row(t));
            Kernels.Scale(_whitening.Row(t), _weights[t]);
        }

        Regressors = Solve(regressors, _regressors, areRegressors: true);
        _duals = Matrix.Uncleared(Regressors.Length, Rows);
        foreach ((int j, VarEquation equation) in Regressors.Index())
            equation.Duals.CopyTo(_duals.Row(j));
        foreach ((VarSeries series, VarEquation equation) in isInFull ? panel.Zip(Regressors) : [])
            _equations[series] = equation;
    }

    public VarOptions Options { get; }

    /// <summary>The equations of the series that every equation has lags of.</summary>
    public VarEquation[] Regressors { get; }

    /// <summary>In each row, the panel's volatility as a multiple of its median, and at least one.</summary>
    public double[] Volatility { get; }

    /// <summary>The periods that have all their lags.</summary>
    public int Rows => _weights.Length;

    /// <summary>The equation of one of the panel's series, or of any other over the same periods.</summary>
    public VarEquation EquationOf(VarSeries series)
    {
        if (_equations.TryGetValue(series, out VarEquation? equation))
            return equation;
        StandardRates rates = Standardise(series);
        Matrix values = Matrix.FromColumns([rates.Regressor], rates.Regressor.Length);
        return _equations[series] = Solve([rates], values, areRegressors: false)[0];
    }

    /// <summary>The regressors' values some periods before the first that is forecast.</summary>
    public ReadOnlySpan<double> Before(int periods) => _regressors.Row(_regressors.Rows - periods);

    /// <summary>The coefficients of a weighted sum of equations: a row for each lag, and a column for each regressor.</summary>
    /// <param name="weights">One for each regressor's equation.</param>
    /// <param name="other">A further equation, of a series that is no regressor, with its weight.</param>
    public Matrix Coefficients(ReadOnlySpan<double> weights, (VarEquation Equation, double Weight)? other)
    {
        int lags = Options.Lags;
        using var scratch = Scratch.Open();
        Span<double> duals = scratch.Vector(Rows);
        Kernels.Combine(_duals, weights, duals);
        if (other is var (equation, weight))
            Kernels.AddScaled(duals, weight, equation.Duals);
        Kernels.Multiply(duals, _weights);

        Matrix shifted = scratch.Matrix(_regressors.Rows, lags);
        for (int lag = 1; lag <= lags; lag++)
            shifted.SliceRows(lags - lag, Rows).SetColumn(lag - 1, duals);
        var coefficients = new Matrix(lags, _regressors.Columns);
        Products.Across(shifted, _regressors, 1, coefficients);
        for (int lag = 1; lag <= lags; lag++)
        {
            Span<double> row = coefficients.Row(lag - 1);
            for (int j = 0; j < row.Length; j++)
                row[j] = (row[j] * _variances[j] / (lag * lag)) + (weights[j] * Regressors[j].OwnLags[lag - 1]);
        }
        return coefficients;
    }

    private static double[] Recency(int periods, double halfLife)
    {
        double decay = PortableMath.Log(0.5) / halfLife;
        return [.. Enumerable.Range(1, periods).Select(t => PortableMath.Exp(decay * (periods - t)))];
    }

    private static double[] CommonVolatility(StandardRates[] panel)
    {
        double[] sizes = new double[panel[0].Innovations.Length];
        Array.Fill(sizes, Math.Max(0, FewestInVolatility - panel.Length));
        foreach (StandardRates series in panel)
        {
            for (int t = 0; t < sizes.Length; t++)
                sizes[t] += Math.Min(series.Innovations[t] * series.Innovations[t], MostInnovation * MostInnovation);
        }
        sizes = Array.ConvertAll(sizes, Math.Sqrt);
        double median = Quantiles.Median(sizes.ToArray());
        return Array.ConvertAll(sizes, size => median > 0 ? Math.Max(size / median, 1) : 1);
    }

    private StandardRates Standardise(VarSeries series) =>
        new(series.Rates, series.IsLevel, series.IsLevel ? _recency : _recencyInMean);

    /// <summary>The leading principal components, each with its share of the panel's variance.</summary>
    private (StandardRates[] Components, double[] Shares) Summarise(StandardRates[] panel)
    {
        Matrix values = Matrix.FromColumns(Array.ConvertAll(panel, series => series.Regressor), _recency.Length);
        Matrix factors = new PrincipalComponents(values).Factors(Components);
        double total = Standardizer.SumsOfSquares(values).Sum();
        double[] loadings = new double[panel.Length];
        var components = new StandardRates[factors.Rows];
        double[] shares = new double[factors.Rows];
        for (int k = 0; k < factors.Rows; k++)
        {
            Span<double> factor = factors.Row(k);
            Kernels.Combine(values, factor, loadings);
            shares[k] = Kernels.Dot(loadings, loadings) / Kernels.Dot(factor, factor) / total;
            components[k] = new StandardRates(factor.ToArray(), isLevel: false, _recency);
        }
        return (components, shares);
    }

    /// <summary>The prior covariance of the weighted rows. Each lag's part is a shifted copy of one matrix.</summary>
    private Matrix Kernel()
    {
        int lags = Options.Lags;
        using var scratch = Scratch.Open();
        Matrix scaled = scratch.UnclearedMatrix(_regressors.Columns, _regressors.Rows);
        _regressors.TransposeTo(scaled);
        for (int j = 0; j < scaled.Rows; j++)
            Kernels.Scale(scaled.Row(j), Math.Sqrt(_variances[j]));
        Matrix products = scratch.UnclearedMatrix(_regressors.Rows, _regressors.Rows);
        Products.OfColumns(scaled, 1, products);

        var kernel = Matrix.Uncleared(Rows, Rows);
        for (int t = 0; t < Rows; t++)
        {
            kernel.Row(t).Clear();
            Span<double> row = kernel.Row(t)[t..];
            for (int lag = 1; lag <= lags; lag++)
                Kernels.AddScaled(row, _weights[t] / (lag * lag), products.Row(t + lags - lag)[(t + lags - lag)..]);
            Kernels.Multiply(row, _weights.AsSpan(t));
        }
        return kernel;
    }

    /// <summary>Generalised least squares on each series' own lags, and then the duals of what that leaves.</summary>
    private VarEquation[] Solve(StandardRates[] series, Matrix values, bool areRegressors)
    {
        int lags = Options.Lags;
        using var scratch = Scratch.Open();
        var whitened = new Matrix[lags + 1];
        for (int lag = 0; lag <= lags; lag++)
        {
            whitened[lag] = scratch.UnclearedMatrix(Rows, series.Length);
            TriangularProduct(_whitening, isUpper: true, values.SliceRows(lags - lag, Rows), whitened[lag]);
        }

        Matrix ownLags = OwnLags(whitened);
        Matrix residuals = whitened[0];
        for (int t = 0; t < Rows; t++)
        {
            for (int lag = 1; lag <= lags; lag++)
                Kernels.AddProducts(residuals.Row(t), -1, ownLags.Row(lag - 1), whitened[lag].Row(t));
        }
        Matrix duals = scratch.UnclearedMatrix(Rows, series.Length);
        TriangularProduct(_lowerInverse, isUpper: false, residuals, duals);
        return
        [
            .. series.Select((one, j) => Equation(one, areRegressors ? j : -1, ownLags.Column(j), duals.Column(j))),
        ];
    }

    private VarEquation Equation(StandardRates series, int column, double[] ownLags, double[] duals)
    {
        double[] errors = new double[Rows];
        for (int t = 0; t < Rows; t++)
        {
            int period = t + Options.Lags;
            double clippedOff = series.Innovations[period] - series.Regressor[period];
            errors[t] = series.IsObserved(period) ? (duals[t] / _precisions[t] / _weights[t]) + clippedOff : double.NaN;
        }
        return new VarEquation(series, column, ownLags, duals, errors);
    }

    /// <param name="whitened">The series, and then each of their lags.</param>
    /// <returns>A row for each lag, and a column for each series.</returns>
    private static Matrix OwnLags(Matrix[] whitened)
    {
        int lags = whitened.Length - 1;
        int count = whitened[0].Columns;
        const int RowsInCache = 8;
        using var scratch = Scratch.Open();
        Matrix products = scratch.Matrix(whitened.Length * whitened.Length, count);
        for (int t = 0; t < whitened[0].Rows; t += RowsInCache)
        {
            int rows = Math.Min(RowsInCache, whitened[0].Rows - t);
            for (int first = 0; first < lags + 1; first++)
            {
                Matrix left = whitened[first].SliceRows(t, rows);
                for (int second = Math.Max(1, first); second <= lags; second++)
                {
                    Matrix right = whitened[second].SliceRows(t, rows);
                    Products.AddOfLikeColumns(products.Row(Pair(first, second)), left, right);
                }
            }
        }

        var coefficients = new Matrix(lags, count);
        var normal = new Matrix(lags, lags);
        double[] solution = new double[lags];
        for (int j = 0; j < count; j++)
        {
            for (int first = 1; first <= lags; first++)
            {
                solution[first - 1] = products[Pair(0, first), j];
                for (int second = first; second <= lags; second++)
                    normal[first - 1, second - 1] = products[Pair(first, second), j];
                normal[first - 1, first - 1] += OwnPrecision * first * first;
            }
            new Cholesky(normal).Solve(solution);
            coefficients.SetColumn(j, solution);
        }
        return coefficients;

        int Pair(int first, int second) => (first * whitened.Length) + second;
    }

    /// <summary>target = triangle′ · right, passing over the triangle's zeros.</summary>
    private static void TriangularProduct(Matrix triangle, bool isUpper, Matrix right, Matrix target)
    {
        // A few columns would leave most vector lanes empty, so there the lanes run along the triangle's rows.
        if (right.Columns < Band / 2)
        {
            double[] sums = new double[triangle.Columns];
            for (int j = 0; j < right.Columns; j++)
            {
                Kernels.Combine(triangle, right.Column(j), sums);
                target.SetColumn(j, sums);
            }
            return;
        }
        for (int first = 0; first < triangle.Columns; first += Band)
        {
            int width = Math.Min(Band, triangle.Columns - first);
            (int start, int count) = isUpper ? (0, first + width) : (first, triangle.Rows - first);
            Matrix band = triangle.SliceRows(start, count).SliceColumns(first, width);
            Products.Across(band, right.SliceRows(start, count), 1, target.SliceRows(first, width));
        }
    }
}
