using Armar.Numerics.Algebra;

namespace Armar.Numerics.Lasso;

/// <summary>Why a path has no further point.</summary>
public enum PathEnd
{
    /// <summary>It reached the smallest λ asked for.</summary>
    Complete,

    /// <summary>R² passed 0.999 or stopped growing, or there was nothing to explain.</summary>
    Saturated,

    /// <summary>The next point has too many non-zeros.</summary>
    TooManySelected,

    /// <summary>Ties or numbers beyond the range of a double kept it from going on.</summary>
    Stalled,
}

/// <summary>The LASSO solution at one λ, in the data's own units.</summary>
public sealed class LassoFit
{
    private readonly double[] _coefficients;

    internal LassoFit(double lambda, double intercept, double[] coefficients, double rss, double[] means)
    {
        Lambda = lambda;
        Intercept = intercept;
        _coefficients = coefficients;
        Rss = rss;
        Means = means;
    }

    /// <summary>The penalty on the standardised coefficients.</summary>
    public double Lambda { get; }

    /// <summary>The intercept, which is never penalised.</summary>
    public double Intercept { get; }

    /// <summary>One coefficient for each column.</summary>
    public IReadOnlyList<double> Coefficients => _coefficients;

    /// <summary>The residual sum of squares.</summary>
    public double Rss { get; }

    /// <summary>Why the path that this fit was chosen from ended.</summary>
    public PathEnd End { get; internal set; }

    /// <summary>
    /// Whether the criterion chose the path's last point, so that a smaller λ might have scored better.
    /// </summary>
    public bool ChoseLastPoint { get; internal set; }

    internal ReadOnlySpan<double> Slopes => _coefficients;

    /// <summary>The columns' means, over the rows that it was fitted on.</summary>
    internal double[] Means { get; }

    /// <summary>The same point, as the choice from a path that ended in this way.</summary>
    internal LassoFit Chosen(PathEnd end, bool isLastPoint) =>
        new(Lambda, Intercept, _coefficients, Rss, Means) { End = end, ChoseLastPoint = isLastPoint };

    /// <summary>What the fit leaves of a response, the regressors being these blocks side by side.</summary>
    internal double[] Residuals(ReadOnlySpan<Matrix> blocks, ReadOnlySpan<double> response)
    {
        double[] residuals = response.ToArray();
        for (int t = 0; t < residuals.Length; t++)
        {
            double fitted = Intercept;
            int first = 0;
            foreach (Matrix block in blocks)
            {
                fitted += Kernels.Dot(block.Row(t), _coefficients.AsSpan(first));
                first += block.Columns;
            }

            residuals[t] -= fitted;
        }

        return residuals;
    }

    /// <summary>The fitted value for one row of regressors.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The row does not have one value for each column.</exception>
    public double Predict(ReadOnlySpan<double> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, _coefficients.Length);
        return Intercept + Kernels.Dot(_coefficients, row);
    }
}
