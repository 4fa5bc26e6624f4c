using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>
/// Facts about 1 + c₁B + … + cₖBᵏ, with a polynomial in each lane. Each takes room for k numbers to work in.
/// </summary>
internal static unsafe class LanePolynomial<T>
    where T : unmanaged, IComparableLanes<T>
{
    /// <summary>The mask of the lanes in which every root has a modulus above this radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T RootsExceed(T* c, int degree, double radius, T* work)
    {
        T power = T.All(1);
        for (int i = 0; i < degree; i++)
        {
            power *= T.All(radius);
            work[i] = c[i] * power;
        }

        return StepDown(work, degree);
    }

    /// <summary>
    /// The autocovariances, from lag zero, of the autoregression with unit shocks. Returns the determinant of the
    /// precision matrix of its first k values. All are NaN where it is not stationary.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Autocovariances(T* c, int degree, T* gamma, int lags, T* work)
    {
        for (int i = 0; i < degree; i++)
            work[i] = c[i];
        T precision = T.Select(StepDown(work, degree), T.All(1), T.All(double.NaN));
        T determinant = T.All(1);
        for (int k = degree - 1; k >= 0; k--)
        {
            precision *= T.All(1) - (work[k] * work[k]);
            determinant *= precision;
        }

        gamma[0] = T.All(1) / precision;
        for (int lag = 1; lag < lags; lag++)
        {
            if (lag <= degree)
                StepUp(work, lag);
            T sum = default;
            for (int i = 0; i < Math.Min(lag, degree); i++)
                sum -= work[i] * gamma[lag - 1 - i];
            gamma[lag] = sum;
        }

        return determinant;
    }

    /// <summary>Extends the polynomial in all but the last place by the reflection coefficient there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StepUp(T* c, int degree)
    {
        T reflection = c[degree - 1];
        for (int i = 0, j = degree - 2; i <= j; i++, j--)
        {
            T low = c[i];
            T high = c[j];
            c[i] = low + (reflection * high);
            c[j] = high + (reflection * low);
        }
    }

    /// <summary>Replaces coefficients by reflection coefficients. Returns the mask of stationary lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T StepDown(T* c, int degree)
    {
        T isStationary = ~default(T);
        for (int k = degree - 1; k >= 0; k--)
        {
            T reflection = c[k];
            isStationary &= Lanes.IsWithin(reflection, 1);
            if (k == 0)
                break;
            T scale = T.All(1) / (T.All(1) - (reflection * reflection));
            for (int i = 0, j = k - 1; i <= j; i++, j--)
            {
                T low = c[i];
                T high = c[j];
                c[i] = (low - (reflection * high)) * scale;
                c[j] = (high - (reflection * low)) * scale;
            }
        }

        return isStationary;
    }
}
