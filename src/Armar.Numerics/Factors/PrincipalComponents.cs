using Armar.Numerics.Algebra;

namespace Armar.Numerics.Factors;

/// <summary>The principal components of standardised series. Each is worked out once, when first needed.</summary>
internal sealed class PrincipalComponents
{
    /// <summary>An eigenvalue this far below the largest is a zero, blurred by rounding.</summary>
    private const double Negligible = 1e-12;

    private readonly Matrix _standardized;
    private readonly SymmetricEigen _eigen;
    private Matrix _factors;

    public PrincipalComponents(Matrix series)
    {
        _standardized = Standardizer.Standardized(series);

        // X′X and XX′ share their non-zero eigenvalues, so the smaller one serves.
        Matrix tall = IsWide ? _standardized.Transposed() : _standardized;
        var products = Matrix.Uncleared(tall.Columns, tall.Columns);
        Products.OfColumns(tall, 1.0 / series.Rows, products);
        _eigen = new SymmetricEigen(products);
        _factors = new Matrix(0, series.Rows);
    }

    public double SmallestEigenvalue => IsWide || Rank(_eigen.Size) < _eigen.Size ? 0 : Eigenvalues(_eigen.Size)[^1];

    private bool IsWide => _standardized.Columns > _standardized.Rows;

    /// <summary>The largest of the correlation matrix, in falling order; no more than there are periods.</summary>
    public ReadOnlySpan<double> Eigenvalues(int most) => _eigen.LeadingValues(Math.Min(most, _eigen.Size));

    /// <summary>Ahn and Horenstein's number of factors: where an eigenvalue is largest beside the next.</summary>
    public int CountByRatio(int most)
    {
        most = Math.Min(most, _eigen.Size / 2);
        ReadOnlySpan<double> values = Eigenvalues(most + 1);
        int rank = Rank(most + 1);
        (int Count, double Ratio) best = (0, 0);
        for (int k = 1; k <= Math.Min(most, rank); k++)
        {
            double ratio = k < rank ? values[k - 1] / values[k] : double.PositiveInfinity;
            if (ratio > best.Ratio)
                best = (k, ratio);
        }

        return best.Count;
    }

    /// <summary>
    /// The leading components, one in each row, which must not be written to. Their signs and scales are arbitrary.
    /// </summary>
    public Matrix Factors(int count)
    {
        count = Rank(count);
        if (count > _factors.Rows)
        {
            Matrix vectors = _eigen.LeadingVectors(count);
            _factors = IsWide ? vectors : Scores(vectors);
        }

        return _factors.SliceRows(0, count);
    }

    /// <summary>How many of so many leading eigenvalues are not zero.</summary>
    private int Rank(int most)
    {
        ReadOnlySpan<double> values = Eigenvalues(most);
        int rank = 0;
        while (rank < values.Length && values[rank] > Negligible * values[0])
            rank++;
        return rank;
    }

    private Matrix Scores(Matrix loadings)
    {
        var scores = new Matrix(loadings.Rows, _standardized.Rows);
        for (int k = 0; k < scores.Rows; k++)
        {
            for (int t = 0; t < scores.Columns; t++)
                scores[k, t] = Kernels.Dot(loadings.Row(k), _standardized.Row(t));
        }

        return scores;
    }
}
