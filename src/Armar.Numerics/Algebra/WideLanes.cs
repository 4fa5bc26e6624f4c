using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Armar.Numerics.Algebra;

/// <summary>Eight lanes. <c>Vector&lt;double&gt;</c> stops at four even where the processor has more.</summary>
internal readonly struct WideLanes(Vector512<double> value) : IComparableLanes<WideLanes>
{
    private readonly Vector512<double> _value = value;

    public static int Count => Vector512<double>.Count;

    public static WideLanes Indices => new(Vector512<double>.Indices);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes All(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Sqrt(WideLanes value) => new(Vector512.Sqrt(value._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes value) => new(-value._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator +(WideLanes left, WideLanes right) => new(left._value + right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator -(WideLanes left, WideLanes right) => new(left._value - right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator *(WideLanes left, WideLanes right) => new(left._value * right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator /(WideLanes left, WideLanes right) => new(left._value / right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes TimesSignOf(WideLanes value, WideLanes other) =>
        new(value._value ^ (other._value & Vector512.Create(-0.0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes IfAbove(WideLanes value, WideLanes bound, WideLanes then, WideLanes otherwise) =>
        new(
            Vector512.ConditionalSelect(
                Vector512.GreaterThan(value._value, bound._value),
                then._value,
                otherwise._value
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes IfAtLeast(WideLanes value, WideLanes bound, WideLanes then, WideLanes otherwise) =>
        new(
            Vector512.ConditionalSelect(
                Vector512.GreaterThanOrEqual(value._value, bound._value),
                then._value,
                otherwise._value
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes IsAbove(WideLanes value, WideLanes bound) =>
        new(Vector512.GreaterThan(value._value, bound._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes IsAtLeast(WideLanes value, WideLanes bound) =>
        new(Vector512.GreaterThanOrEqual(value._value, bound._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Select(WideLanes mask, WideLanes then, WideLanes otherwise) =>
        new(Vector512.ConditionalSelect(mask._value, then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bits(WideLanes mask) => (int)mask._value.ExtractMostSignificantBits();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator &(WideLanes left, WideLanes right) => new(left._value & right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator |(WideLanes left, WideLanes right) => new(left._value | right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes operator ~(WideLanes mask) => new(~mask._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static WideLanes Larger(WideLanes left, WideLanes right) =>
        new(Vector512.MaxNative(left._value, right._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(WideLanes lanes)
    {
        Vector256<double> four = Vector256.MaxNative(lanes._value.GetLower(), lanes._value.GetUpper());
        Vector128<double> two = Vector128.MaxNative(four.GetLower(), four.GetUpper());
        return double.MaxNative(two[0], two[1]);
    }
}
