using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Armar.Numerics.Algebra;

/// <summary>As many lanes as the runtime offers on any processor.</summary>
internal readonly struct PortableLanes(Vector<double> value) : IComparableLanes<PortableLanes>
{
    private readonly Vector<double> _value = value;

    public static int Count => Vector<double>.Count;

    public static PortableLanes Indices => new(Vector<double>.Indices);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes All(double value) => new(Vector.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Sqrt(PortableLanes value) => new(Vector.SquareRoot(value._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes value) => new(-value._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator +(PortableLanes left, PortableLanes right) => new(left._value + right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator -(PortableLanes left, PortableLanes right) => new(left._value - right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator *(PortableLanes left, PortableLanes right) => new(left._value * right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator /(PortableLanes left, PortableLanes right) => new(left._value / right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes TimesSignOf(PortableLanes value, PortableLanes other) =>
        new(value._value ^ (other._value & Vector.Create(-0.0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes IfAbove(
        PortableLanes value,
        PortableLanes bound,
        PortableLanes then,
        PortableLanes otherwise
    ) =>
        new(
            Vector.ConditionalSelect(
                Vector.GreaterThan<double>(value._value, bound._value),
                then._value,
                otherwise._value
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes IfAtLeast(
        PortableLanes value,
        PortableLanes bound,
        PortableLanes then,
        PortableLanes otherwise
    ) =>
        new(
            Vector.ConditionalSelect(
                Vector.GreaterThanOrEqual<double>(value._value, bound._value),
                then._value,
                otherwise._value
            )
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes IsAbove(PortableLanes value, PortableLanes bound) =>
        new(Vector.GreaterThan<double>(value._value, bound._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes IsAtLeast(PortableLanes value, PortableLanes bound) =>
        new(Vector.GreaterThanOrEqual<double>(value._value, bound._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Select(PortableLanes mask, PortableLanes then, PortableLanes otherwise) =>
        new(Vector.ConditionalSelect(mask._value, then._value, otherwise._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Bits(PortableLanes mask) =>
        (int)(
            Count == Vector128<double>.Count ? mask._value.AsVector128().ExtractMostSignificantBits()
            : Count == Vector256<double>.Count ? mask._value.AsVector256().ExtractMostSignificantBits()
            : mask._value.AsVector512().ExtractMostSignificantBits()
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator &(PortableLanes left, PortableLanes right) => new(left._value & right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator |(PortableLanes left, PortableLanes right) => new(left._value | right._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes operator ~(PortableLanes mask) => new(~mask._value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Larger(PortableLanes left, PortableLanes right) =>
        new(Vector.MaxNative(left._value, right._value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Largest(PortableLanes lanes)
    {
        double largest = lanes._value[0];
        for (int lane = 1; lane < Count; lane++)
            largest = double.MaxNative(largest, lanes._value[lane]);
        return largest;
    }
}
