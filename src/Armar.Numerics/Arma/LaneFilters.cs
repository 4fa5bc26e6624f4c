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
            if (k + 1 == count)
                AddOneLag(target, start, taps[k], near, length);
            else if (direction > 0)
                AddTwoLags(target, start, taps[k], taps[k + 1], near, length);
            else
                AddTwoLeads(target, start, taps[k], taps[k + 1], near, length);
        }
    }

    /// <summary>target[t] = Σ taps[k] · source[t − k], with an odd number of taps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SetLags(T* target, T* source, T* taps, int count, int length)
    {
        T first = taps[0];
        if (count == 1)
        {
            for (nint t = 0; t < length; t++)
                target[t] = first * source[t];
            return;
        }

        T second = taps[1];
        T third = taps[2];
        T last = source[-1];
        T earlier = source[-2];
        for (nint t = 0; t < length; t++)
        {
            T now = source[t];
            target[t] = (first * now) + (second * last) + (third * earlier);
            earlier = last;
            last = now;
        }

        AddLags(target, target, source - 3, taps + 3, count - 3, 1, length);
    }

    /// <summary>Even and odd periods are summed apart, so that no addition waits for the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T SumOfSquares(T* series, int length)
    {
        T even = length % 2 > 0 ? series[0] * series[0] : default;
        T odd = default;
        for (T* next = series + (length % 2), end = series + length; next < end; next += 2)
        {
            even += next[0] * next[0];
            odd += next[1] * next[1];
        }

        return even + odd;
    }

    /// <summary>sums[k] += Σ left[t] · right[t − k]. One place past <paramref name="count"/> may be written.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLagProducts(T* sums, T* left, T* right, int count, int length)
    {
        for (int k = 0; k < count; k += 2)
        {
            T* lagged = right - k;
            var products = new TwoLags(left, lagged, length);
            for (nint t = length % 2; t < length; t += 2)
                products.Add(left + t, lagged + t);
            products.AddTo(sums + k);
        }
    }

    /// <summary>The same for two pairs of series at once, which keeps the processor busier.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLagProducts(
        T* sumsA,
        T* leftA,
        T* rightA,
        T* sumsB,
        T* leftB,
        T* rightB,
        int count,
        int length
    )
    {
        for (int k = 0; k < count; k += 2, rightA -= 2, rightB -= 2)
        {
            var ofA = new TwoLags(leftA, rightA, length);
            var ofB = new TwoLags(leftB, rightB, length);
            for (nint t = length % 2; t < length; t += 2)
            {
                ofA.Add(leftA + t, rightA + t);
                ofB.Add(leftB + t, rightB + t);
            }

            ofA.AddTo(sumsA + k);
            ofB.AddTo(sumsB + k);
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
    private static void AddTwoLags(T* target, T* start, T first, T second, T* source, int length)
    {
        T before = source[-1];
        if (length % 2 > 0)
        {
            *target++ = *start++ + (first * *source) + (second * before);
            before = *source++;
        }

        for (T* end = target + (length & ~1); target < end; target += 2, start += 2, source += 2)
        {
            T now = source[0];
            target[0] = start[0] + (first * now) + (second * before);
            before = source[1];
            target[1] = start[1] + (first * before) + (second * now);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddTwoLeads(T* target, T* start, T first, T second, T* source, int length)
    {
        for (nint t = 0; t < length; t++)
            target[t] = start[t] + (first * source[t]) + (second * source[t + 1]);
    }

    /// <summary>
    /// Running sums of left[t] · right[t] and of left[t] · right[t − 1]. Even and odd periods are summed apart, so
    /// that no addition waits for the one before.
    /// </summary>
    private struct TwoLags
    {
        private T _firstEven;
        private T _firstOdd;
        private T _secondEven;
        private T _secondOdd;
        private T _before;

        /// <summary>Takes in the first period if their number is odd.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public TwoLags(T* left, T* right, int length)
        {
            bool isOdd = length % 2 > 0;
            _firstEven = isOdd ? left[0] * right[0] : default;
            _secondEven = isOdd ? left[0] * right[-1] : default;
            _before = right[isOdd ? 0 : -1];
        }

        /// <summary>Takes in the next two periods.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T* left, T* right)
        {
            T even = left[0];
            T now = right[0];
            _secondEven += even * _before;
            _firstEven += even * now;
            T odd = left[1];
            _secondOdd += odd * now;
            _before = right[1];
            _firstOdd += odd * _before;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void AddTo(T* sums)
        {
            sums[0] += _firstEven + _firstOdd;
            sums[1] += _secondEven + _secondOdd;
        }
    }
}
