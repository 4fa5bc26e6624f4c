using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>Facts about 1 + c₁B + … + cₖBᵏ, and about the autoregression that it defines.</summary>
internal static unsafe class LagPolynomial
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
        using var scratch = Scratch.Open();
        PortableLanes* lanes = InEveryLane(scratch, c, room: 0);
        return PortableLanes.Bits(LanePolynomial<PortableLanes>.RootsExceed(lanes, c.Length, radius, lanes)) != 0;
    }

    /// <summary>From lag zero, of the autoregression with unit shocks; NaN unless it is stationary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Autocovariances(ReadOnlySpan<double> c, Span<double> gamma)
    {
        using var scratch = Scratch.Open();
        PortableLanes* lanes = InEveryLane(scratch, c, room: gamma.Length);
        LanePolynomial<PortableLanes>.Autocovariances(lanes, c.Length, lanes + c.Length, gamma.Length, lanes);
        Lanes.Gather(lanes + c.Length, 0, gamma);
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

    /// <summary>A copy in lanes, with room for more entries after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static PortableLanes* InEveryLane(Scratch scratch, ReadOnlySpan<double> c, int room)
    {
        PortableLanes* lanes = scratch.UnclearedLanes<PortableLanes>(c.Length + room);
        for (int i = 0; i < c.Length; i++)
            lanes[i] = PortableLanes.All(c[i]);
        return lanes;
    }
}
