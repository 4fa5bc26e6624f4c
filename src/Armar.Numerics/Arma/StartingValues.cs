using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

internal static class StartingValues
{
    /// <summary>Lagged values and lagged shocks of a series near white noise are almost collinear.</summary>
    private const double Ridge = 0.01;
    private const double StartingRoot = 1.05;

    /// <summary>A second start divides every root by this.</summary>
    private const double Damping = 0.8;

    /// <summary>
    /// Hannan–Rissanen from moments: regress the series on its own lags and on the lagged shocks of a
    /// long autoregression. Roots too near the unit circle are then moved away from it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Choose(SeriesMoments series, ArmaOrder order, Span<double> coefficients)
    {
        int p = order.P;
        int size = order.Terms;
        Span<double> normal = stackalloc double[size * size];
        Span<double> right = stackalloc double[size];
        double variance = series.ShockVariance;
        for (int i = 0; i < size; i++)
        {
            right[i] = i < p ? series.Autocorrelations[i + 1] : variance * series.Responses[i - p + 1];
            for (int j = 0; j < Math.Min(i, p); j++)
                normal[(i * size) + j] = normal[(j * size) + i] = CovarianceWithLag(series, p, i, j);

            normal[(i * size) + i] = (i < p ? 1 : variance) + (order.Q > 0 ? Ridge * variance : 0);
        }

        coefficients.Clear();
        if (!SmallSymmetric.TryInvert(normal, size))
            return;
        SmallSymmetric.Multiply(normal, right, coefficients);
        Kernels.Scale(coefficients[..p], -1);
        MoveRootsOut(coefficients[..p], ArmaOptimizer.SmallestRoot);
        MoveRootsOut(coefficients[p..], StartingRoot);
    }

    /// <summary>The same values, with every root further from the unit circle.</summary>
    public static void ChooseDamped(SeriesMoments series, ArmaOrder order, Span<double> coefficients)
    {
        Choose(series, order, coefficients);
        DivideRoots(coefficients[..order.P], Damping);
        DivideRoots(coefficients[order.P..], Damping);
    }

    /// <summary>Of a regressor with one of the series' own lags. The first p regressors are lags too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double CovarianceWithLag(SeriesMoments series, int p, int regressor, int lag)
    {
        if (regressor < p)
            return series.Autocorrelations[regressor - lag];
        int sinceShock = regressor - p - lag;
        return sinceShock >= 0 ? series.ShockVariance * series.Responses[sinceShock] : 0;
    }

    private static void MoveRootsOut(Span<double> polynomial, double radius)
    {
        for (int tries = 0; !LagPolynomial.RootsExceed(polynomial, radius); tries++)
        {
            if (tries < 50)
                DivideRoots(polynomial, 0.95);
            else
                polynomial.Clear();
        }
    }

    private static void DivideRoots(Span<double> polynomial, double divisor)
    {
        double power = 1;
        foreach (ref double coefficient in polynomial)
        {
            power *= divisor;
            coefficient *= power;
        }
    }
}
