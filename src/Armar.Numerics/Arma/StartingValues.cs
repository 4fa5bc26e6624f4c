using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

internal static class StartingValues
{
    /// <summary>Lagged values and lagged shocks of a series near white noise are almost collinear.</summary>
    private const double Ridge = 0.01;
    private const double StartingRoot = 1.05;

    /// <summary>
    /// Hannan–Rissanen from moments: regress the series on its own lags and on the lagged shocks of a
    /// long autoregression. Roots too near the unit circle are then moved away from it.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Choose(SeriesMoments series, ArmaOrder order, Span<double> coefficients)
    {
        (int p, int size) = (order.P, order.Terms);
        Span<double> normal = stackalloc double[size * size],
            right = stackalloc double[size];
        double variance = series.ShockVariance;
        for (int i = 0; i < size; i++)
        {
            right[i] = i < p ? series.Autocorrelations[i + 1] : variance * series.Responses[i - p + 1];
            for (int j = 0; j < Math.Min(i, p); j++)
            {
                normal[(i * size) + j] = normal[(j * size) + i] =
                    i < p ? series.Autocorrelations[i - j]
                    : i - p >= j ? variance * series.Responses[i - p - j]
                    : 0;
            }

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

    private static void MoveRootsOut(Span<double> polynomial, double radius)
    {
        for (int tries = 0; !LagPolynomial.RootsExceed(polynomial, radius); tries++)
        {
            double shrink = tries < 50 ? 0.95 : 0,
                power = 1;
            foreach (ref double coefficient in polynomial)
                coefficient = shrink > 0 ? coefficient * (power *= shrink) : 0;
        }
    }
}
