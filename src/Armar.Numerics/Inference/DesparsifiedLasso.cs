using Armar.Numerics.Algebra;
using Armar.Numerics.Evaluation;
using Armar.Numerics.Lasso;

namespace Armar.Numerics.Inference;

/// <summary>
/// A predictor's coefficient. The last two are NaN if the other regressors explain 99.9% of it, or all of the response.
/// </summary>
internal readonly record struct Effect(double Lasso, double Estimate, double StandardError);

/// <summary>
/// Estimates with standard errors from a LASSO, after Adamek, Smeekes and Wilms (2023). With e its
/// residuals and v what a nodewise LASSO leaves of column x, the estimate is β + v′e / v′x, and its
/// variance is T times the long-run variance of ve, over (v′x)².
/// </summary>
internal sealed class DesparsifiedLasso
{
    /// <summary>A share of a sum of squares below which what is left is rounding error.</summary>
    private const double Negligible = 1e-10;

    /// <summary>
    /// A LASSO path stops at this share, so a column with less of its own may be an exact copy of others.
    /// </summary>
    private const double LeastOwnShare = 1e-3;

    private readonly Matrix _design;
    private readonly LassoFit _first;
    private readonly int[] _selected;
    private readonly double[] _errors;
    private readonly int _horizon;
    private readonly bool _exact;

    private DesparsifiedLasso(
        Matrix predictors,
        Matrix controls,
        ReadOnlySpan<double> response,
        int horizon,
        LassoOptions options
    )
    {
        int[] unpenalised = [.. Enumerable.Range(predictors.Columns, controls.Columns)];
        _design = Matrix.Beside(predictors, controls).SliceRows(0, response.Length);
        _first = LassoRegression.FitBlocks([_design], response, unpenalised, options);
        _selected = [.. Enumerable.Range(0, _design.Columns).Where(j => _first.Coefficients[j] != 0)];
        _errors = _first.Residuals([_design], response);
        _horizon = horizon;
        bool leavesErrors = Kernels.Dot(_errors, _errors) > Negligible * Spread(response);
        _exact = !leavesErrors || _selected.Length + 1 >= _design.Rows;
    }

    /// <summary>One for each predictor, from the rows that have a response. The controls are unpenalised.</summary>
    public static Effect[] Fit(
        Matrix predictors,
        Matrix controls,
        ReadOnlySpan<double> response,
        int horizon,
        LassoOptions options
    )
    {
        var fit = new DesparsifiedLasso(predictors, controls, response, horizon, options);
        return [.. Enumerable.Range(0, predictors.Columns).Select(fit.EffectOf)];
    }

    /// <summary>Andrews's (1991) rule for Bartlett weights, from the scores' first autocorrelation.</summary>
    private static int Bandwidth(double[] centred)
    {
        double rho = Math.Clamp(Kernels.Dot(centred.AsSpan(1), centred) / Kernels.Dot(centred, centred), -0.97, 0.97),
            slope = 2 * rho / (1 - (rho * rho));
        return slope * slope > 0
            ? (int)Math.Ceiling(1.1447 * PortableMath.Exp(PortableMath.Log(slope * slope * centred.Length) / 3))
            : 1;
    }

    private static double Spread(ReadOnlySpan<double> values)
    {
        double[] centred = values.ToArray();
        Kernels.Centre(centred);
        return Kernels.Dot(centred, centred);
    }

    private Effect EffectOf(int column)
    {
        double[] x = _design.Column(column),
            v = Nodewise(column, x);
        double beta = _first.Coefficients[column],
            scale = Kernels.Dot(v, x);
        if (_exact || Spread(x) == 0 || !(Kernels.Dot(v, v) > LeastOwnShare * Spread(x)))
            return new Effect(beta, double.NaN, double.NaN);

        double[] scores = [.. v.Select((value, t) => value * _errors[t])];
        double step = Kernels.Centre(scores) * scores.Length / scale;
        double freedom = scores.Length / (scores.Length - _selected.Length - 1.0);
        double variance =
            freedom * scores.Length * LongRunVariance.Bartlett(scores, Math.Max(_horizon, Bandwidth(scores)));
        return new Effect(beta, beta + step, Math.Sqrt(variance) / scale);
    }

    /// <summary>
    /// The first fit's columns are unpenalised here, so their shrinkage cannot bias the estimate. AIC
    /// penalises the others lightly, as a column left out costs coverage and one too many only length.
    /// </summary>
    private double[] Nodewise(int column, double[] x)
    {
        Matrix[] others =
        [
            _design.SliceColumns(0, column),
            _design.SliceColumns(column + 1, _design.Columns - column - 1),
        ];
        int[] free = [.. _selected.Where(j => j != column).Select(j => j > column ? j - 1 : j)];
        var options = new LassoOptions
        {
            Criterion = PenaltyCriterion.Aic,
            MaxSelected = free.Length + ((x.Length - free.Length) / 4),
        };
        return LassoRegression.FitBlocks(others, x, free, options).Residuals(others, x);
    }
}
