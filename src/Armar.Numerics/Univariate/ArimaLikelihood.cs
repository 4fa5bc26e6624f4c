using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Arma;

namespace Armar.Numerics.Univariate;

/// <summary>
/// The exact likelihood of a seasonal ARMA model, by the recursions of <see cref="Innovations"/> in lanes. The cost of
/// <see cref="LaneLikelihood{T}"/> grows with the cube of the longest lag, which a season makes long.
/// </summary>
/// <param name="values">The differenced series, with a standard deviation of about one.</param>
/// <param name="mean">The constant is this plus its parameter.</param>
/// <param name="order">The orders.</param>
/// <param name="season">The periods in a season.</param>
internal sealed unsafe class ArimaLikelihood<T>(double[] values, double mean, ArimaOrder order, int season)
    : GaussianLikelihood<T>(values.Length)
    where T : unmanaged, IComparableLanes<T>
{
    /// <summary>How often the gain is checked for having settled.</summary>
    private const int CheckEvery = 8;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Deviance(T* parameters, T* errors, int stride)
    {
        using var scratch = Scratch.Open();
        ArimaPolynomial<T> ar = Ar(scratch, parameters);
        ArimaPolynomial<T> ma = Ma(scratch, parameters);
        double[] series = values;
        T constant = order.HasConstant ? T.All(mean) + parameters[order.Terms] : default;

        // The state holds the forecasts of the next r periods. It and the gain's change slide along their memory.
        int r = Math.Max(1, Math.Max(ar.Degree, ma.Degree));
        T* gain = Autocovariances(scratch, ar, ma, r) + 1;
        T* state = scratch.Lanes<T>(series.Length + r);
        T* change = scratch.Lanes<T>(series.Length + r);
        for (int i = 0; i < r; i++)
            change[i] = gain[i];

        T variance = gain[-1];
        T squares = default;
        T logVariances = default;
        var product = T.All(1);
        bool isSteady = false;
        for (int t = 0; t < series.Length; t++)
        {
            T inverse = T.All(1) / variance;
            T error = T.All(series[t]) - constant - *state++;
            T weight = error * inverse;
            errors[(nint)t * stride] = error * T.Sqrt(inverse);
            squares += error * weight;
            product *= variance;
            ar.Extend(state + r - 1);
            if (isSteady)
            {
                for (int i = 0; i < r; i++)
                    state[i] += gain[i] * weight;
            }
            else
            {
                T reflection = *change++ * inverse;
                ar.Extend(change + r - 1);
                Update(state, gain, change, r, weight, reflection);
                variance *= T.All(1) - (reflection * reflection);
                isSteady = (t + 1) % CheckEvery == 0 && Settle(change, r);
            }

            if ((t + 1) % LongestProduct == 0)
            {
                logVariances += Log(product);
                product = T.All(1);
            }
        }

        return Concentrate(squares, logVariances + Log(product));
    }

    /// <summary>The coefficients of a(B) and then of m(B) at a point, for every lag from one.</summary>
    public (double[] Ar, double[] Ma) Coefficients(ReadOnlySpan<double> point)
    {
        using var scratch = Scratch.Open();
        T* parameters = InEveryLane(scratch, point);
        return (Coefficients(scratch, Ar(scratch, parameters)), Coefficients(scratch, Ma(scratch, parameters)));
    }

    private static double[] Coefficients(Scratch scratch, ArimaPolynomial<T> polynomial)
    {
        T* lanes = polynomial.Expand(scratch);
        double[] coefficients = new double[polynomial.Degree];
        for (int i = 0; i < coefficients.Length; i++)
            coefficients[i] = T.Largest(lanes[i + 1]);
        return coefficients;
    }

    /// <summary>Those of the autoregression, filtered by the moving average backwards and then forwards.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static T* Autocovariances(Scratch scratch, ArimaPolynomial<T> ar, ArimaPolynomial<T> ma, int last)
    {
        int reach = last + ma.Degree;
        T* ofAr = scratch.Lanes<T>(ma.Degree + reach + 1) + ma.Degree;
        ar.Autocovariances(scratch, ofAr, reach);
        for (int lag = 1; lag <= ma.Degree; lag++)
            ofAr[-lag] = ofAr[lag];

        T* gamma = scratch.Lanes<T>(reach + 1);
        for (int lag = 0; lag <= reach; lag++)
            gamma[lag] = ma.Apply(ofAr + lag, -1);
        for (int lag = 0; lag <= last; lag++)
            gamma[lag] = ma.Apply(gamma + lag, 1);
        return gamma;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Update(T* state, T* gain, T* change, int count, T weight, T reflection)
    {
        for (T* end = gain + count; gain < end; state++, gain++, change++)
        {
            T oldGain = *gain;
            T oldChange = *change;
            *state += oldGain * weight;
            *gain = oldGain - (reflection * oldChange);
            *change = oldChange - (reflection * oldGain);
        }
    }

    /// <summary>
    /// Ends the gain's change in each lane where its effect is below rounding, before it decays into subnormal numbers,
    /// which are slow. True if it has ended in all. Further updates leave such a lane as it is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Settle(T* change, int count)
    {
        var negligible = T.All(1e-20);
        T size = default;
        for (int i = 0; i < count; i++)
            size += change[i] * change[i];
        if (T.Largest(T.IfAbove(negligible, size, T.All(1), default)) == 0)
            return false;
        for (int i = 0; i < count; i++)
            change[i] = T.IfAbove(negligible, size, default, change[i]);
        return T.Largest(T.IfAbove(negligible, size, default, T.All(1))) == 0;
    }

    private ArimaPolynomial<T> Ar(Scratch scratch, T* parameters) =>
        new(scratch, parameters, order.P, order.SeasonalP, season);

    private ArimaPolynomial<T> Ma(Scratch scratch, T* parameters) =>
        new(scratch, parameters + order.P + order.SeasonalP, order.Q, order.SeasonalQ, season);
}
