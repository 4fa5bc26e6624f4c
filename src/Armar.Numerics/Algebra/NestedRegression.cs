namespace Armar.Numerics.Algebra;

/// <summary>
/// Least squares of a response on an intercept and the first k regressors, for every k at once,
/// by modified Gram–Schmidt. A regressor that earlier ones already span gets coefficient zero.
/// </summary>
internal sealed class NestedRegression
{
    /// <summary>A share of a sum of squares below which what is left is rounding error.</summary>
    private const double Negligible = 1e-20;

    private readonly int _rows;
    private readonly double _responseMean;
    private readonly double[] _means;
    private readonly double[] _projections;
    private readonly double[] _rss;
    private readonly Matrix _triangle;

    public NestedRegression(Matrix regressors, ReadOnlySpan<double> response)
    {
        int count = regressors.Columns;
        _rows = regressors.Rows;
        _means = new double[count];
        _projections = new double[count];
        _rss = new double[count + 1];
        _triangle = new Matrix(count, count);

        using var scratch = Scratch.Open();
        Matrix basis = scratch.Matrix(count, _rows);
        Span<double> residual = scratch.Vector(_rows);
        response.CopyTo(residual);
        _responseMean = Kernels.Centre(residual);
        _rss[0] = Kernels.Dot(residual, residual);
        for (int k = 0; k < count; k++)
        {
            Span<double> column = basis.Row(k);
            regressors.CopyColumn(k, column);
            Orthonormalize(basis, k);
            _projections[k] = Kernels.Dot(column, residual);
            Kernels.AddScaled(residual, -_projections[k], column);
            _rss[k + 1] = Kernels.Dot(residual, residual);
        }
    }

    /// <summary>The regressors'.</summary>
    public double[] Means => _means;

    /// <summary>The number of leading regressors with the least BIC; the fewest, in a tie.</summary>
    public int CountByBic(int fewest = 0)
    {
        // Exact fits tie at the floor, so that rounding error does not choose among them.
        double floor = Math.Max(Negligible * _rss[0], double.Epsilon),
            logRows = PortableMath.Log(_rows);
        (int Count, double Bic) best = (fewest, double.PositiveInfinity);
        for (int k = fewest; k < _rss.Length && k + 1 < _rows; k++)
        {
            double bic = (_rows * PortableMath.Log(Math.Max(_rss[k], floor))) + (k * logRows);
            if (bic < best.Bic)
                best = (k, bic);
        }

        return best.Count;
    }

    public (double Intercept, double[] Slopes) Solve(int count)
    {
        double[] slopes = new double[count];
        for (int k = count - 1; k >= 0; k--)
        {
            if (_triangle[k, k] > 0)
            {
                slopes[k] =
                    (_projections[k] - Kernels.Dot(slopes.AsSpan(k + 1), _triangle.Row(k)[(k + 1)..]))
                    / _triangle[k, k];
            }
        }

        return (_responseMean - Kernels.Dot(slopes, _means), slopes);
    }

    /// <summary>The fit at a row, from the regression on as many regressors as the row has.</summary>
    public double Predict(ReadOnlySpan<double> row)
    {
        (double intercept, double[] slopes) = Solve(row.Length);
        return intercept + Kernels.Dot(slopes, row);
    }

    /// <summary>
    /// The t ratio of the last of the leading regressors; NaN if it adds nothing or the fit is exact.
    /// </summary>
    public double LastTRatio(int count) =>
        _triangle[count - 1, count - 1] > 0 && _rss[count] > Negligible * _rss[0]
            ? _projections[count - 1] / StandardError(count)
            : double.NaN;

    public double StandardError(int count) => Math.Sqrt(_rss[count] / (_rows - count - 1));

    private void Orthonormalize(Matrix basis, int k)
    {
        Span<double> column = basis.Row(k);
        double size = Kernels.Dot(column, column);
        _means[k] = Kernels.Centre(column);
        for (int i = 0; i < k; i++)
        {
            _triangle[i, k] = Kernels.Dot(basis.Row(i), column);
            Kernels.AddScaled(column, -_triangle[i, k], basis.Row(i));
        }

        double left = Kernels.Dot(column, column);
        _triangle[k, k] = left > Negligible * size ? Math.Sqrt(left) : 0;
        Kernels.Scale(column, _triangle[k, k] > 0 ? 1 / _triangle[k, k] : 0);
    }
}
