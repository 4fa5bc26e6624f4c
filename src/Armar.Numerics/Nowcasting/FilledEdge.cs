using Armar.Numerics.Algebra;

namespace Armar.Numerics.Nowcasting;

/// <summary>
/// Fills the months that are not yet out, and takes the months to whole periods. A series' fill is the mean of two
/// forecasts: from its own lags, and from those and the same month's factors. All results are in standard units.
/// </summary>
internal sealed class FilledEdge
{
    /// <summary>
    /// How many of the last periods are filled. A value that is missing before them stands at the mean.
    /// </summary>
    public const int PeriodsFilled = 4;

    private const int OwnLags = 3;

    /// <summary>Just enough to solve for a series that is one of the factors.</summary>
    private const double Penalty = 1e-3;

    private readonly int _monthsPerPeriod;
    private readonly EdgeFactors _factors;
    private readonly SeriesFit[] _fits;

    /// <param name="series">
    /// Each series' months, in whole periods. They are NaN before it begins and after it ends.
    /// </param>
    /// <param name="monthsPerPeriod">Three for quarters.</param>
    public FilledEdge(double[][] series, int monthsPerPeriod)
    {
        _monthsPerPeriod = monthsPerPeriod;
        _factors = new EdgeFactors(series, Edge);
        Matrix factors = _factors.Of(series);
        var regressors = new Matrix(factors.Rows, OwnLags + factors.Columns);
        factors.CopyTo(regressors.SliceColumns(OwnLags, factors.Columns));
        _fits = Array.ConvertAll(series, values => Fit(values, regressors));
        Periods = [.. series.Select((values, j) => ToPeriods(Fill(values, _fits[j], factors)))];
    }

    /// <summary>Each series' value in every period but the first, with outliers clipped.</summary>
    public double[][] Periods { get; }

    private int Edge => PeriodsFilled * _monthsPerPeriod;

    /// <summary>
    /// Each series' value in the last period, in which an outlier counts in full but is not extrapolated. The fit is
    /// held fixed, so the effects of changing several series add up.
    /// </summary>
    /// <param name="series">The fitted values, or another release's with the same months missing.</param>
    public double[] LastPeriod(double[][] series)
    {
        double[][] recent = Array.ConvertAll(series, values => values[^(Edge + OwnLags)..]);
        Matrix factors = _factors.Of(recent);
        double[] last = new double[series.Length];
        for (int j = 0; j < last.Length; j++)
        {
            double[] months = Fill(recent[j], _fits[j], factors);
            for (int t = 0; t < months.Length; t++)
                months[t] = double.IsNaN(recent[j][t]) ? months[t] : _fits[j].Scale.Unclipped(recent[j][t]);
            last[j] = Period(months, months.Length - _monthsPerPeriod);
        }
        return last;
    }

    /// <param name="values">A series.</param>
    /// <param name="regressors">Has the factors, after columns into which the series' lags are written.</param>
    private static SeriesFit Fit(double[] values, Matrix regressors)
    {
        var scale = new ClippedScale(values);
        double[] standard = ZeroIfMissing(scale.Clipped(values));
        int first = Math.Max(OwnLags, Array.FindIndex(values, double.IsFinite));
        int rows = Array.FindLastIndex(values, double.IsFinite) + 1 - first;
        Matrix design = regressors.SliceRows(first, rows);
        for (int lag = 1; lag <= OwnLags; lag++)
            design.SetColumn(lag - 1, standard.AsSpan(first - lag, rows));

        double[] withFactors = new double[design.Columns];
        Kernels.Combine(design, standard.AsSpan(first, rows), withFactors);
        double[] alone = withFactors[..OwnLags];
        var normal = new Cholesky(Products.OfColumns(design), Penalty);
        normal.Solve(withFactors);
        normal.Solve(alone);
        return new SeriesFit(scale, alone, withFactors);
    }

    private static double[] ZeroIfMissing(double[] values)
    {
        foreach (ref double value in values.AsSpan())
            value = double.IsNaN(value) ? 0 : value;
        return values;
    }

    private double[] Fill(double[] values, SeriesFit fit, Matrix factors)
    {
        double[] alone = ZeroIfMissing(fit.Scale.Clipped(values));
        double[] withFactors = [.. alone];
        for (int t = values.Length - Edge; t < values.Length; t++)
        {
            if (!double.IsNaN(values[t]))
                continue;
            withFactors[t] = Kernels.Dot(fit.WithFactors.AsSpan(OwnLags), factors.Row(t));
            for (int lag = 1; lag <= OwnLags; lag++)
            {
                alone[t] += fit.Alone[lag - 1] * alone[t - lag];
                withFactors[t] += fit.WithFactors[lag - 1] * withFactors[t - lag];
            }
        }
        Kernels.AddScaled(alone, 1, withFactors);
        Kernels.Scale(alone, 0.5);
        return alone;
    }

    private double[] ToPeriods(double[] months) =>
        [
            .. Enumerable
                .Range(1, (months.Length / _monthsPerPeriod) - 1)
                .Select(k => Period(months, k * _monthsPerPeriod)),
        ];

    /// <summary>Mariano and Murasawa's weights, which peak at the period's first month.</summary>
    private double Period(double[] months, int firstMonth)
    {
        double sum = 0;
        for (int offset = 1 - _monthsPerPeriod; offset < _monthsPerPeriod; offset++)
            sum += (_monthsPerPeriod - Math.Abs(offset)) * months[firstMonth + offset];
        return sum / _monthsPerPeriod;
    }

    /// <summary>A series' scale, and the slopes of its two regressions. Its own lags come first in each.</summary>
    private sealed record SeriesFit(ClippedScale Scale, double[] Alone, double[] WithFactors);
}
