using Armar.Numerics.Algebra;

namespace Armar.Numerics.Factors;

/// <summary>The principal components of standardised series.</summary>
internal sealed class PrincipalComponents
{
    /// <summary>An eigenvalue this far below the largest is a zero, blurred by rounding.</summary>
    private const double Negligible = 1e-12;

    private readonly Matrix _bySeries;
    private readonly SymmetricEigen _eigen;

    public PrincipalComponents(Matrix series)
    {
        Matrix standardized = Standardizer.Standardized(series);
        _bySeries = standardized.Transposed();

        // X′X and XX′ share their non-zero eigenvalues, so the smaller one serves.
        (Matrix left, Matrix right) = IsWide ? (standardized, _bySeries) : (_bySeries, standardized);
        _eigen = new SymmetricEigen(Correlations.MeanProducts(left, right, series.Rows));
        Rank = Eigenvalues.Count(value => value > Negligible * Eigenvalues[0]);
    }

    /// <summary>Those of the correlation matrix, largest first; no more than there are periods.</summary>
    public double[] Eigenvalues => _eigen.Values;

    public int Rank { get; }

    public double SmallestEigenvalue => Rank < _bySeries.Rows ? 0 : Eigenvalues[^1];

    private bool IsWide => _bySeries.Rows > _bySeries.Columns;

    /// <summary>Ahn and Horenstein's number of factors: where an eigenvalue is largest beside the next.</summary>
    public int CountByRatio(int most)
    {
        (int Count, double Ratio) best = (0, 0);
        for (int k = 1; k <= Math.Min(Math.Min(most, Rank), Eigenvalues.Length / 2); k++)
        {
            double ratio = k < Rank ? Eigenvalues[k - 1] / Eigenvalues[k] : double.PositiveInfinity;
            if (ratio > best.Ratio)
                best = (k, ratio);
        }

        return best.Count;
    }

    /// <summary>The leading components, one in each row. Their signs and scales are arbitrary.</summary>
    public Matrix Factors(int count)
    {
        Matrix vectors = _eigen.LeadingVectors(Math.Min(count, Rank));
        if (IsWide)
            return vectors;
        var factors = new Matrix(vectors.Rows, _bySeries.Columns);
        for (int k = 0; k < factors.Rows; k++)
            Kernels.Combine(_bySeries, vectors.Row(k), factors.Row(k));
        return factors;
    }
}
