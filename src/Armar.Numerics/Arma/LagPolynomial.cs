using System.Runtime.CompilerServices;

namespace Armar.Numerics.Arma;

/// <summary>Facts about 1 + c₁B + … + cₖBᵏ, and about the autoregression that it defines.</summary>
[SkipLocalsInit]
internal static class LagPolynomial
{
    /// <summary>The most coefficients: those of an AR polynomial times an MA one.</summary>
    public const int Capacity = 2 * ArmaOptions.OrderLimit;

    /// <summary>Whether every root has a modulus above this radius.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool RootsExceed(ReadOnlySpan<double> c, double radius)
    {
        if (c.Length != 2)
            return c.IsEmpty || (c.Length == 1 ? Math.Abs(c[0] * radius) < 1 : ManyRootsExceed(c, radius));

        // The steps of the general case, written out for the commonest.
        double first = c[0] * radius;
        double second = c[1] * (radius * radius);
        return Math.Abs(second) < 1 && Math.Abs((first - (second * first)) * (1 / (1 - (second * second)))) < 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool ManyRootsExceed(ReadOnlySpan<double> c, double radius)
    {
        Span<double> scaled = c.Length <= Capacity ? stackalloc double[Capacity] : new double[c.Length];
        scaled = scaled[..c.Length];
        double power = 1;
        for (int i = 0; i < c.Length; i++)
        {
            power *= radius;
            scaled[i] = c[i] * power;
        }

        return TryStepDown(scaled);
    }

    /// <summary>
    /// The autocovariances, from lag zero, of the stationary autoregression with unit shocks.
    /// Returns the determinant of the precision matrix of its first k values.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Autocovariances(ReadOnlySpan<double> c, Span<double> gamma)
    {
        Span<double> work = c.Length <= Capacity ? stackalloc double[Capacity] : new double[c.Length];
        work = work[..c.Length];
        for (int i = 0; i < c.Length; i++)
            work[i] = c[i];
        if (!TryStepDown(work))
        {
            gamma.Fill(double.NaN);
            return double.NaN;
        }

        double precision = 1;
        double determinant = 1;
        for (int k = work.Length - 1; k >= 0; k--)
        {
            precision *= 1 - (work[k] * work[k]);
            determinant *= precision;
        }

        gamma[0] = 1 / precision;
        for (int lag = 1; lag < gamma.Length; lag++)
        {
            if (lag <= work.Length)
                StepUp(work[..lag]);
            double sum = 0;
            for (int i = 0; i < Math.Min(lag, work.Length); i++)
                sum -= work[i] * gamma[lag - 1 - i];
            gamma[lag] = sum;
        }

        return determinant;
    }

    /// <summary>Durbin–Levinson: the Yule–Walker polynomial of autocovariances, and its shocks' variance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double YuleWalker(ReadOnlySpan<double> gamma, Span<double> c)
    {
        double variance = gamma[0];
        for (int k = 0; k < c.Length; k++)
        {
            double sum = gamma[k + 1];
            for (int i = 0; i < k; i++)
                sum += c[i] * gamma[k - i];
            c[k] = -sum / variance;
            variance *= 1 - (c[k] * c[k]);
            StepUp(c[..(k + 1)]);
        }

        return variance;
    }

    /// <summary>The covariance of Bˡᵃᵍ left(B) v with right(B) v, from the autocovariances of v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double FilteredCovariance(
        ReadOnlySpan<double> left,
        ReadOnlySpan<double> right,
        int lag,
        ReadOnlySpan<double> gamma
    )
    {
        double sum = 0;
        for (int i = 0; i < left.Length; i++)
        {
            for (int j = 0; j < right.Length; j++)
                sum += left[i] * right[j] * gamma[Math.Abs(lag + i - j)];
        }

        return sum;
    }

    /// <summary>Extends the polynomial in all but the last place by the reflection coefficient there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StepUp(Span<double> c)
    {
        double reflection = c[^1];
        for (int i = 0, j = c.Length - 2; i <= j; i++, j--)
            (c[i], c[j]) = (c[i] + (reflection * c[j]), c[j] + (reflection * c[i]));
    }

    /// <summary>Replaces coefficients by reflection coefficients. False unless every root exceeds one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryStepDown(Span<double> c)
    {
        for (int k = c.Length - 1; k >= 0; k--)
        {
            double reflection = c[k];
            if (!(Math.Abs(reflection) < 1))
                return false;
            double scale = 1 / (1 - (reflection * reflection));
            for (int i = 0, j = k - 1; i <= j; i++, j--)
                (c[i], c[j]) = ((c[i] - (reflection * c[j])) * scale, (c[j] - (reflection * c[i])) * scale);
        }

        return true;
    }
}
