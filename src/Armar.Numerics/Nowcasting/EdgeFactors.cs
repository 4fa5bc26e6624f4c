using Armar.Numerics.Algebra;
using Armar.Numerics.Factors;

namespace Armar.Numerics.Nowcasting;

/// <summary>
/// Principal components of series with a ragged edge. Within the edge a VAR(2) predicts each month's factors, and
/// the values that are out correct the prediction.
/// </summary>
internal sealed class EdgeFactors
{
    private const int MostFactors = 8;
    private const int SeriesPerFactor = 4;
    private const int VarLags = 2;

    /// <summary>A series with a higher autocorrelation enters by its changes.</summary>
    private const double Persistence = 0.9;

    /// <summary>
    /// The factors are fitted up to the last month in which more than this share of the series is out.
    /// </summary>
    private const double ShareOut = 0.8;

    /// <summary>No series is trusted as if the factors left less of its variance than this.</summary>
    private const double LeastNoise = 0.05;

    /// <summary>Keeps the factors' covariances invertible where series repeat each other.</summary>
    private const double Jitter = 1e-10;

    private readonly int _edge;
    private readonly bool[] _isDifferenced;
    private readonly ClippedScale[] _scales;

    /// <summary>A row for each series.</summary>
    private readonly Matrix _loadings;
    private readonly double[] _noise;

    /// <summary>
    /// A row for each factor, with its slopes on the last month's factors and then on the month's before.
    /// </summary>
    private readonly Matrix _var;
    private readonly Matrix _shockPrecision;

    /// <param name="series">Of one length, with NaN where missing.</param>
    /// <param name="edge">How many of the last months may be ragged.</param>
    public EdgeFactors(double[][] series, int edge)
    {
        _edge = edge;
        _isDifferenced = Array.ConvertAll(series, IsPersistent);
        _scales = [.. series.Select((values, j) => new ClippedScale(Stationary(values, j)))];
        double[][] standard = Standardised(series);
        Matrix whole = WithZeros(standard).SliceRows(0, WholeMonths(standard));
        Count = Math.Clamp(series.Length / SeriesPerFactor, 1, MostFactors);
        _loadings = new SymmetricEigen(Products.OfColumns(whole)).LeadingVectors(Count).Transposed();
        Matrix factors = Project(whole);
        _noise = [.. standard.Select((values, j) => Noise(values, j, factors))];
        (_var, _shockPrecision) = FitVar(factors);
    }

    public int Count { get; }

    /// <summary>A row of factors for each month of some values, which end where the fitted ones do.</summary>
    public Matrix Of(double[][] series)
    {
        double[][] standard = Standardised(series);
        Matrix factors = Project(WithZeros(standard));
        for (int t = factors.Rows - _edge; t < factors.Rows; t++)
            Filter(factors, standard, t);
        return factors;
    }

    private static bool IsPersistent(double[] values)
    {
        double[] centred = Array.FindAll(values, double.IsFinite);
        Kernels.Centre(centred);
        double autocovariance = Kernels.Dot(centred.AsSpan(1), centred.AsSpan(..^1)) / (centred.Length - 1);
        return autocovariance > Persistence * Kernels.Dot(centred, centred) / centred.Length;
    }

    private static int WholeMonths(double[][] standard)
    {
        int all = standard[0].Length;
        int months = all;
        while (months > 0 && standard.Count(values => !double.IsNaN(values[months - 1])) <= ShareOut * standard.Length)
            months--;
        return months > VarLags ? months : all;
    }

    /// <summary>A row for each month. A missing value stands at its series' mean.</summary>
    private static Matrix WithZeros(double[][] standard)
    {
        var months = new Matrix(standard[0].Length, standard.Length);
        for (int j = 0; j < standard.Length; j++)
        {
            for (int t = 0; t < months.Rows; t++)
                months[t, j] = double.IsNaN(standard[j][t]) ? 0 : standard[j][t];
        }
        return months;
    }

    private static (Matrix Slopes, Matrix ShockPrecision) FitVar(Matrix factors)
    {
        (int rows, int count) = (factors.Rows - VarLags, factors.Columns);
        Matrix lags = Matrix.Beside(factors.SliceRows(1, rows), factors.SliceRows(0, rows));
        var normal = new Cholesky(Products.OfColumns(lags), Jitter);
        var slopes = new Matrix(count, lags.Columns);
        var shocks = new Matrix(rows, count);
        for (int k = 0; k < count; k++)
        {
            double[] outcomes = factors.SliceRows(VarLags, rows).Column(k);
            Kernels.Combine(lags, outcomes, slopes.Row(k));
            normal.Solve(slopes.Row(k));
            for (int t = 0; t < rows; t++)
                shocks[t, k] = outcomes[t] - Kernels.Dot(lags.Row(t), slopes.Row(k));
        }

        var sumsOfSquares = new Cholesky(Products.OfColumns(shocks), Jitter);
        var precision = new Matrix(count, count);
        for (int k = 0; k < count; k++)
        {
            precision[k, k] = rows;
            sumsOfSquares.Solve(precision.Row(k));
        }
        return (slopes, precision);
    }

    private double[] Stationary(double[] values, int series) =>
        _isDifferenced[series] ? [double.NaN, .. values.Skip(1).Select((value, t) => value - values[t])] : values;

    private double[][] Standardised(double[][] series) =>
        [.. series.Select((values, j) => _scales[j].Clipped(Stationary(values, j)))];

    private Matrix Project(Matrix months)
    {
        var factors = new Matrix(months.Rows, Count);
        for (int t = 0; t < months.Rows; t++)
            Kernels.Combine(_loadings, months.Row(t), factors.Row(t));
        return factors;
    }

    /// <summary>The variance of what the factors leave of a series.</summary>
    private double Noise(double[] standard, int series, Matrix factors)
    {
        (double squares, int count) = (0, 0);
        for (int t = 0; t < factors.Rows; t++)
        {
            double residual = standard[t] - Kernels.Dot(factors.Row(t), _loadings.Row(series));
            if (!double.IsNaN(residual))
                (squares, count) = (squares + (residual * residual), count + 1);
        }
        return count == 0 ? 1 : Math.Max(squares / count, LeastNoise);
    }

    /// <summary>Weighs the VAR's prediction and a month's values, each by its precision.</summary>
    private void Filter(Matrix factors, double[][] standard, int month)
    {
        double[] lags = [.. factors.Row(month - 1), .. factors.Row(month - 2)];
        double[] predicted = new double[Count];
        for (int k = 0; k < Count; k++)
            predicted[k] = Kernels.Dot(_var.Row(k), lags);

        Span<double> estimate = factors.Row(month);
        Kernels.Combine(_shockPrecision, predicted, estimate);
        var precision = new Matrix(Count, Count);
        _shockPrecision.CopyTo(precision);
        for (int j = 0; j < standard.Length; j++)
        {
            if (double.IsNaN(standard[j][month]))
                continue;
            Span<double> loadings = _loadings.Row(j);
            Kernels.AddScaled(estimate, standard[j][month] / _noise[j], loadings);
            for (int k = 0; k < Count; k++)
                Kernels.AddScaled(precision.Row(k), loadings[k] / _noise[j], loadings);
        }
        new Cholesky(precision).Solve(estimate);
    }
}
