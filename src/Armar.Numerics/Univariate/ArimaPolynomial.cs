using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// A polynomial in the lag times one in the seasonal lag, with a set of coefficients in each lane. Most lags have no
/// term, so it lists those that have. The first term is 1 at lag zero, and a lag may be listed twice.
/// </summary>
internal readonly unsafe ref struct ArimaPolynomial<T>
    where T : unmanaged, IComparableLanes<T>
{
    private readonly Span<int> _lags;
    private readonly T* _terms;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ArimaPolynomial(Scratch scratch, T* reflections, int order, int seasonalOrder, int season)
    {
        int count = (order + 1) * (seasonalOrder + 1);
        _lags = MemoryMarshal.Cast<double, int>(scratch.Vector(count))[..count];
        _terms = scratch.Lanes<T>(count + order + seasonalOrder + 2);
        T* plain = _terms + count;
        T* seasonal = plain + order + 1;
        FromReflections(reflections, order, plain);
        FromReflections(reflections + order, seasonalOrder, seasonal);
        for (int j = 0, k = 0; j <= seasonalOrder; j++)
        {
            for (int i = 0; i <= order; i++, k++)
            {
                _lags[k] = i + (j * season);
                _terms[k] = plain[i] * seasonal[j];
            }
        }
    }

    public int Degree => _lags[^1];

    /// <summary>Σ c[k] · series[direction · k] over all lags k, where the series points at the present.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Apply(T* series, int direction)
    {
        T sum = *series;
        for (int k = 1; k < _lags.Length; k++)
            sum += _terms[k] * series[direction * _lags[k]];
        return sum;
    }

    /// <summary>Sets a value to what the autoregression expects from those before it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Extend(T* series)
    {
        T sum = default;
        for (int k = _lags.Length - 1; k > 0; k--)
            sum -= _terms[k] * series[-_lags[k]];
        *series = sum;
    }

    /// <summary>The coefficients of every lag from zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T* Expand(Scratch scratch)
    {
        T* coefficients = scratch.Lanes<T>(Degree + 1);
        for (int k = 0; k < _lags.Length; k++)
            coefficients[_lags[k]] += _terms[k];
        return coefficients;
    }

    /// <summary>The autocovariances, from lag zero to the last, of the autoregression with unit shocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Autocovariances(Scratch scratch, T* gamma, int last)
    {
        T* c = Expand(scratch);
        var variance = T.All(1);
        for (int k = Degree; k > 0; k--)
        {
            T scale = T.All(1) / (T.All(1) - (c[k] * c[k]));
            variance *= scale;
            Reflect(c, k, -c[k], scale);
        }

        gamma[0] = variance;
        for (int lag = 1; lag <= Degree; lag++)
        {
            Reflect(c, lag, c[lag], T.All(1));
            T sum = default;
            for (int i = lag; i > 0; i--)
                sum -= c[i] * gamma[lag - i];
            gamma[lag] = sum;
        }

        for (int lag = Degree + 1; lag <= last; lag++)
            Extend(gamma + lag);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FromReflections(T* reflections, int order, T* c)
    {
        c[0] = T.All(1);
        for (int k = 1; k <= order; k++)
        {
            c[k] = reflections[k - 1];
            Reflect(c, k, c[k], T.All(1));
        }
    }

    /// <summary>One step of Levinson's recursion, up to or down from a degree, on the coefficients below it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reflect(T* c, int degree, T reflection, T scale)
    {
        for (T* low = c + 1, high = c + degree - 1; low <= high; low++, high--)
        {
            T near = *low;
            T far = *high;
            *low = (near + (reflection * far)) * scale;
            *high = (far + (reflection * near)) * scale;
        }
    }
}
