using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Arma;

/// <summary>
/// Linear filters along time, one series per lane. A direction of 1 looks at earlier periods and −1
/// at later ones, which transposes the filter. Callers pad each series with zeros on both sides.
/// Each loop keeps two coefficients in registers, since most models have no more.
/// </summary>
internal static unsafe class LaneFilters<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>target[t] = start[t] + Σ taps[k] · source[t − direction · k].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLags(T* target, T* start, T* source, T* taps, int count, int direction, int length)
    {
        for (int k = 0; k < count; k += 2, start = target)
        {
            T* near = source - (direction * k);
            if (k + 1 < count)
                AddTwoLags(target, start, taps[k], near, taps[k + 1], near - direction, length);
            else
                AddOneLag(target, start, taps[k], near, length);
        }
    }

    /// <summary>sums[k] += Σ left[t] · right[t − k]. One place past <paramref name="count"/> may be written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLagProducts(T* sums, T* left, T* right, int count, int length)
    {
        for (int k = 0; k < count; k += 2)
        {
            // Even and odd periods are summed apart, so that no addition waits for the one before.
            T* lagged = right - k;
            nint t = length % 2;
            T firstEven = t > 0 ? left[0] * lagged[0] : default;
            T secondEven = t > 0 ? left[0] * lagged[-1] : default;
            T firstOdd = default;
            T secondOdd = default;
            T before = lagged[t - 1];
            for (; t < length; t += 2)
            {
                T even = left[t];
                T odd = left[t + 1];
                T now = lagged[t];
                secondEven += even * before;
                firstEven += even * now;
                secondOdd += odd * now;
                before = lagged[t + 1];
                firstOdd += odd * before;
            }

            sums[k] += firstEven + firstOdd;
            sums[k + 1] += secondEven + secondOdd;
        }
    }

    /// <summary>
    /// out[t] = in[t] − Σ taps[k] · out[t − direction · (k + 1)], for two series at once: one alone
    /// would leave the processor waiting for each result.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Recurse(T* outA, T* inA, T* outB, T* inB, T* taps, int count, int direction, int length)
    {
        T first = taps[0];
        T second = count > 1 ? taps[1] : default;
        T lastA = default;
        T earlierA = default;
        T lastB = default;
        T earlierB = default;
        nint t = direction > 0 ? 0 : length - 1;
        for (int left = length; left > 0; left--, t += direction)
        {
            T a = inA[t];
            T b = inB[t];
            nint lagged = t - (direction * count);
            for (nint k = count - 1; k >= 2; k--, lagged += direction)
            {
                a -= taps[k] * outA[lagged];
                b -= taps[k] * outB[lagged];
            }

            a = a - (second * earlierA) - (first * lastA);
            b = b - (second * earlierB) - (first * lastB);
            earlierA = lastA;
            earlierB = lastB;
            outA[t] = lastA = a;
            outB[t] = lastB = b;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddOneLag(T* target, T* start, T tap, T* source, int length)
    {
        if (length % 2 > 0)
            *target++ = *start++ + (tap * *source++);
        for (T* end = target + (length & ~1); target < end; target += 2, start += 2, source += 2)
        {
            target[0] = start[0] + (tap * source[0]);
            target[1] = start[1] + (tap * source[1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTwoLags(T* target, T* start, T first, T* near, T second, T* far, int length)
    {
        if (length % 2 > 0)
            *target++ = *start++ + (first * *near++) + (second * *far++);
        for (T* end = target + (length & ~1); target < end; target += 2, start += 2, near += 2, far += 2)
        {
            target[0] = start[0] + (near[0] * first) + (far[0] * second);
            target[1] = start[1] + (near[1] * first) + (far[1] * second);
        }
    }
}
