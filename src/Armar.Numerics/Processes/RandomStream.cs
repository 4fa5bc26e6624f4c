using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Armar.Numerics.Processes;

/// <summary>
/// Blackman and Vigna's xoshiro256**, started from the SHA-256 hash of a key. Different keys give
/// unrelated streams, so no draw depends on what else is drawn, where, or in what order.
/// </summary>
internal sealed class RandomStream
{
    private const double Step = 1.0 / (1L << 53);

    private ulong _a;
    private ulong _b;
    private ulong _c;
    private ulong _d;

    public RandomStream(string key)
    {
        ReadOnlySpan<byte> hash = Sha256.Of(key);
        (_a, _b, _c, _d) = (Word(hash, 0), Word(hash, 1), Word(hash, 2), Word(hash, 3));

        static ulong Word(ReadOnlySpan<byte> bytes, int index) =>
            BinaryPrimitives.ReadUInt64LittleEndian(bytes[(8 * index)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits()
    {
        ulong result = BitOperations.RotateLeft(_b * 5, 7) * 9;
        ulong shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }

    /// <summary>Above zero, and at most one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Uniform() => (long)((Bits() >> 11) + 1) * Step;

    /// <summary>From zero to one less than the count.</summary>
    public int Index(int count) => (int)Math.BigMul(Bits(), (ulong)count, out _);

    /// <summary>A point uniform in the unit disc, off its axes, and its squared distance from the centre.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double X, double Y, double Square) InDisc()
    {
        while (true)
        {
            double x = (((long)Bits() >> 10) | 1) * Step;
            double y = (((long)Bits() >> 10) | 1) * Step;
            double square = (x * x) + (y * y);
            if (square < 1)
                return (x, y, square);
        }
    }
}
