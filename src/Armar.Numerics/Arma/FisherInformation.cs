using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>The large-sample curvature of the deviance, which gives BFGS a good first step.</summary>
internal static class FisherInformation
{
    /// <summary>Bounds the step along the flat ridge where an AR root cancels an MA root.</summary>
    private const double Ridge = 0.01;

    /// <summary>
    /// The scores are lags of e/a(B) = m(B) v and of −e/m(B) = −a(B) v, where v is the autoregression
    /// with polynomial a(B) m(B). So their covariances follow from the autocovariances of v.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void InverseHessian(
        ReadOnlySpan<double> coefficients,
        ArmaOrder order,
        int observations,
        Span<double> result
    )
    {
        (int p, int q, int size) = (order.P, order.Q, order.Terms);
        Span<double> a = stackalloc double[p + 1],
            m = stackalloc double[q + 1],
            product = stackalloc double[size + 1],
            gamma = stackalloc double[size];
        a[0] = m[0] = 1;
        coefficients[..p].CopyTo(a[1..]);
        coefficients[p..].CopyTo(m[1..]);
        for (int i = 0; i <= p; i++)
        {
            for (int j = 0; j <= q; j++)
                product[i + j] += a[i] * m[j];
        }

        LagPolynomial.Autocovariances(product[1..], gamma);
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                int lag = (i < p ? i : i - p) - (j < p ? j : j - p);
                double covariance =
                    LagPolynomial.FilteredCovariance(i < p ? m : a, j < p ? m : a, lag, gamma)
                    * (i < p == j < p ? 1 : -1);
                result[(i * size) + j] = result[(j * size) + i] =
                    2 * observations * (covariance + (i == j ? Ridge : 0));
            }
        }

        if (SmallSymmetric.TryInvert(result, size))
            return;
        result.Clear();
        for (int i = 0; i < size; i++)
            result[(i * size) + i] = 0.5 / observations;
    }
}
