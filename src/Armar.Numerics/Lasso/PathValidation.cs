using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Follows a path on every fold at once, and scores each λ on the rows held out.</summary>
internal sealed class PathValidation
{
    private readonly List<(PenalisedRegression Fit, Matrix X, double[] Y)> _folds = [];
    private readonly double[] _coefficients;
    private (double Lambda, double Error) _last = (double.NaN, 0);

    /// <summary>It lives as long as the scratch scope.</summary>
    public PathValidation(
        Scratch scratch,
        ReadOnlySpan<Matrix> blocks,
        double[] response,
        ReadOnlySpan<int> unpenalised,
        PenaltyShape shape,
        LassoOptions options
    )
    {
        Matrix design = Matrix.Beside([.. blocks]);
        _coefficients = new double[design.Columns];
        foreach ((int[] training, int[] heldOut) in options.Split(response.Length))
        {
            double[] known = Array.ConvertAll(training, row => response[row]);
            var columns = new StandardDesign(scratch, [design.SelectRows(training)], options.Cap(response.Length));
            var fit = new PenalisedRegression(scratch, columns, known, unpenalised, shape);
            _folds.Add((fit, design.SelectRows(heldOut), Array.ConvertAll(heldOut, row => response[row])));
        }
    }

    /// <summary>The sum of squared errors at a λ no larger than the last; infinite once a fold cannot follow.</summary>
    public double Error(double lambda)
    {
        if (lambda == _last.Lambda || double.IsInfinity(_last.Error))
            return _last.Error;

        double sum = 0;
        foreach ((PenalisedRegression fit, Matrix x, double[] y) in _folds)
        {
            bool isSolved = fit.Solver.TryLowerTo(lambda);
            double[] errors = fit.Current(lambda, _coefficients).Residuals([x], y);
            sum += isSolved ? Kernels.Dot(errors, errors) : double.PositiveInfinity;
        }

        _last = (lambda, sum);
        return sum;
    }
}
