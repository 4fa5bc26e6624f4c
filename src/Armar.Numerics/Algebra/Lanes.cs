using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>Short vectors that hold a separate problem in each lane.</summary>
internal static unsafe class Lanes
{
    /// <summary>One lane's number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref double At<T>(T* lanes, int lane)
        where T : unmanaged, ILanes<T> => ref ((double*)lanes)[lane];

    /// <summary>Writes values to one lane of consecutive entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter<T>(ReadOnlySpan<double> values, T* target, int lane)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < values.Length; i++)
            At(target + i, lane) = values[i];
    }

    /// <summary>Reads values from one lane of consecutive entries.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Gather<T>(T* source, int lane, Span<double> values)
        where T : unmanaged, ILanes<T>
    {
        for (int i = 0; i < values.Length; i++)
            values[i] = At(source + i, lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot<T>(T* left, T* right, int count)
        where T : unmanaged, ILanes<T>
    {
        T sum = default;
        for (int i = 0; i < count; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>The mask of the lanes whose size is below a bound. NaN is not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IsWithin<T>(T value, double bound)
        where T : unmanaged, IComparableLanes<T> => T.IsAbove(T.All(bound), T.TimesSignOf(value, value));
}
