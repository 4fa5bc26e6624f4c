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
        (int p, int q) = order;
        int size = order.Terms;
        Span<double> a = stackalloc double[p + 1];
        Span<double> m = stackalloc double[q + 1];
        Span<double> product = stackalloc double[size + 1];
        Span<double> gamma = stackalloc double[size];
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
                bool rowIsAr = i < p;
                bool columnIsAr = j < p;
                int lag = (rowIsAr ? i : i - p) - (columnIsAr ? j : j - p);
                int sign = rowIsAr == columnIsAr ? 1 : -1;
                double covariance = LagPolynomial.FilteredCovariance(rowIsAr ? m : a, columnIsAr ? m : a, lag, gamma);
                double curvature = 2 * observations * ((covariance * sign) + (i == j ? Ridge : 0));
                result[(i * size) + j] = result[(j * size) + i] = curvature;
            }
        }

        if (SmallSymmetric.TryInvert(result, size))
            return;
        result.Clear();
        for (int i = 0; i < size; i++)
            result[(i * size) + i] = 0.5 / observations;
    }
}
