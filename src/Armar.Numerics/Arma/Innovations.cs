using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>The exact one-step errors of a given model, by the Chandrasekhar recursions.</summary>
internal static class Innovations
{
    /// <summary>
    /// Writes v/√F for each period, F being the error's variance relative to the shocks', and the forecasts of as
    /// many later periods as there is room for.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double LogLikelihood, double NextValue) Filter(
        ReadOnlySpan<double> series,
        ReadOnlySpan<double> coefficients,
        ArmaOrder order,
        Span<double> residuals,
        Span<double> forecasts = default
    )
    {
        // The state holds the forecasts of the next r periods; its gain changes by a rank-one term.
        int r = Math.Max(1, Math.Max(order.P, order.Q));
        ReadOnlySpan<double> ar = coefficients[..order.P];
        Span<double> gamma = stackalloc double[r + 1];
        Span<double> state = stackalloc double[r];
        Span<double> change = stackalloc double[r];
        Autocovariances(coefficients, order, gamma);
        Span<double> gain = gamma[1..];
        gain.CopyTo(change);

        double variance = gamma[0];
        double inverse = 1 / variance;
        double inverseRoot = Math.Sqrt(inverse);
        var variances = new LongProduct();
        bool steady = false;
        int t = 0;
        for (; t < series.Length && !(steady && r <= 2); t++)
        {
            double error = series[t] - state[0];
            residuals[t] = error * inverseRoot;
            Advance(state, ar);
            for (int i = 0; i < r; i++)
                state[i] += gain[i] * inverse * error;

            variances.Multiply(variance);
            if (steady)
                continue;

            double reflection = change[0] * inverse;
            double size = 0;
            Advance(change, ar);
            for (int i = 0; i < r; i++)
            {
                (gain[i], change[i]) = (gain[i] - (reflection * change[i]), change[i] - (reflection * gain[i]));
                size += Math.Abs(change[i]);
            }

            variance *= 1 - (reflection * reflection);
            inverse = 1 / variance;
            inverseRoot = Math.Sqrt(inverse);

            // Later changes are of the order of this one's square, which is below rounding.
            steady = size < 1e-10;
        }

        if (t < series.Length)
        {
            FilterSteadily(series[t..], ar, gain, inverse, state, residuals[t..]);
            for (; t < series.Length; t++)
                variances.Multiply(variance);
        }

        double nextValue = state[0];
        foreach (ref double forecast in forecasts)
        {
            forecast = state[0];
            Advance(state, ar);
        }

        int n = series.Length;
        double shockVariance = Kernels.Dot(residuals[..n], residuals) / n;
        double ofShocks = n * (PortableMath.Log(2 * Math.PI * shockVariance) + 1);
        return (-0.5 * (ofShocks + variances.LogOfEarlier + PortableMath.Log(variances.Latest)), nextValue);
    }

    /// <summary>The autocovariances, from lag zero, of a(B) x = m(B) e with unit shocks.</summary>
    public static void Autocovariances(ReadOnlySpan<double> coefficients, ArmaOrder order, Span<double> gamma)
    {
        Span<double> ofAr = stackalloc double[gamma.Length + order.Q];
        Span<double> ma = stackalloc double[order.Q + 1];
        LagPolynomial.Autocovariances(coefficients[..order.P], ofAr);
        ma[0] = 1;
        coefficients[order.P..].CopyTo(ma[1..]);
        for (int lag = 0; lag < gamma.Length; lag++)
            gamma[lag] = LagPolynomial.FilteredCovariance(ma, ma, lag, ofAr);
    }

    /// <summary>The same steps once the gain has settled, with a state of one or two kept in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FilterSteadily(
        ReadOnlySpan<double> series,
        ReadOnlySpan<double> ar,
        ReadOnlySpan<double> gain,
        double inverse,
        Span<double> state,
        Span<double> residuals
    )
    {
        bool hasTwo = state.Length == 2;
        double inverseRoot = Math.Sqrt(inverse);
        double firstAr = ar.Length > 0 ? ar[0] : 0;
        double secondAr = ar.Length > 1 ? ar[1] : 0;
        double nearGain = gain[0] * inverse;
        double farGain = gain[^1] * inverse;
        double near = state[0];
        double far = state[^1];
        for (int t = 0; t < series.Length; t++)
        {
            double error = series[t] - near;
            residuals[t] = error * inverseRoot;
            double next = 0 - (firstAr * far) - (secondAr * near) + (farGain * error);
            near = hasTwo ? far + (nearGain * error) : next;
            far = next;
        }

        state[0] = near;
        state[^1] = far;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Advance(Span<double> forecasts, ReadOnlySpan<double> ar)
    {
        double next = 0;
        for (int i = 0; i < ar.Length; i++)
            next -= ar[i] * forecasts[forecasts.Length - 1 - i];
        for (int i = 1; i < forecasts.Length; i++)
            forecasts[i - 1] = forecasts[i];
        forecasts[^1] = next;
    }

    /// <summary>A product whose earlier factors are kept as a logarithm, so that it cannot overflow.</summary>
    private struct LongProduct()
    {
        public double LogOfEarlier { get; private set; }

        public double Latest { get; private set; } = 1;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Multiply(double factor)
        {
            Latest *= factor;
            if (!(Latest > 1e100))
                return;
            LogOfEarlier += PortableMath.Log(Latest);
            Latest = 1;
        }
    }
}
