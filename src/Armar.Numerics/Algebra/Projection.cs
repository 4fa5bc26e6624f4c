namespace Armar.Numerics.Algebra;

/// <summary>
/// Least squares on an intercept and some regressors, fitted over the leading rows and carried to the later ones.
/// </summary>
internal sealed class Projection
{
    /// <summary>A share of a sum of squares below which what is left is rounding error.</summary>
    private const double Negligible = 1e-20;

    private readonly int _trainingRows;

    /// <summary>Orthonormal over the training rows.</summary>
    private readonly List<double[]> _basis = [];

    public Projection(Matrix regressors, int trainingRows)
    {
        _trainingRows = trainingRows;
        Add([.. Enumerable.Repeat(1.0, regressors.Rows)]);
        for (int j = 0; j < regressors.Columns; j++)
            Add(regressors.Column(j));
    }

    /// <summary>How many coefficients it has, not counting regressors that the others span.</summary>
    public int Rank => _basis.Count;

    /// <summary>The basis but for its constant, so that each has mean zero over the training rows.</summary>
    public IEnumerable<double[]> CentredDirections => _basis.Skip(1);

    /// <summary>Replaces a series by its residuals.</summary>
    public void Remove(Span<double> series)
    {
        foreach (double[] direction in _basis)
            Kernels.AddScaled(series, -Kernels.Dot(series[.._trainingRows], direction), direction);
    }

    /// <summary>Replaces each column by its residuals.</summary>
    public void Remove(Matrix columns)
    {
        double[] products = new double[columns.Columns];
        foreach (double[] direction in _basis)
        {
            Kernels.Combine(columns, direction.AsSpan(0, _trainingRows), products);
            for (int t = 0; t < columns.Rows; t++)
                Kernels.AddScaled(columns.Row(t), -direction[t], products);
        }
    }

    private void Add(double[] regressor)
    {
        Span<double> training = regressor.AsSpan(0, _trainingRows);
        double before = Kernels.Dot(training, training);

        // The second pass removes what rounding left in the first.
        Remove(regressor);
        Remove(regressor);
        double after = Kernels.Dot(training, training);
        if (!(after > Negligible * before))
            return;
        Kernels.Scale(regressor, 1 / Math.Sqrt(after));
        _basis.Add(regressor);
    }
}
