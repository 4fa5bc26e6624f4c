using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;

namespace Armar.Numerics.Processes;

/// <summary>
/// The hash SHA-256 of FIPS 180-4, which names studies and seeds draws. On Linux the framework's own needs OpenSSL,
/// which a machine may lack, and whose loading would be a large part of a short run.
/// </summary>
internal sealed class Sha256
{
    public const int Bytes = 32;
    private const int BlockBytes = 64;
    private const int Rounds = 64;

    // csharpier-ignore
    private readonly uint[] _state =
    [
        0x6a09e667, 0xbb67ae85, 0x3c6ef372, 0xa54ff53a, 0x510e527f, 0x9b05688c, 0x1f83d9ab, 0x5be0cd19,
    ];

    private readonly byte[] _unfinishedBlock = new byte[BlockBytes];
    private long _length;

    // csharpier-ignore
    private static ReadOnlySpan<uint> RoundConstants =>
    [
        0x428a2f98, 0x71374491, 0xb5c0fbcf, 0xe9b5dba5, 0x3956c25b, 0x59f111f1, 0x923f82a4, 0xab1c5ed5,
        0xd807aa98, 0x12835b01, 0x243185be, 0x550c7dc3, 0x72be5d74, 0x80deb1fe, 0x9bdc06a7, 0xc19bf174,
        0xe49b69c1, 0xefbe4786, 0x0fc19dc6, 0x240ca1cc, 0x2de92c6f, 0x4a7484aa, 0x5cb0a9dc, 0x76f988da,
        0x983e5152, 0xa831c66d, 0xb00327c8, 0xbf597fc7, 0xc6e00bf3, 0xd5a79147, 0x06ca6351, 0x14292967,
        0x27b70a85, 0x2e1b2138, 0x4d2c6dfc, 0x53380d13, 0x650a7354, 0x766a0abb, 0x81c2c92e, 0x92722c85,
        0xa2bfe8a1, 0xa81a664b, 0xc24b8b70, 0xc76c51a3, 0xd192e819, 0xd6990624, 0xf40e3585, 0x106aa070,
        0x19a4c116, 0x1e376c08, 0x2748774c, 0x34b0bcb5, 0x391c0cb3, 0x4ed8aa4a, 0x5b9cca4f, 0x682e6ff3,
        0x748f82ee, 0x78a5636f, 0x84c87814, 0x8cc70208, 0x90befffa, 0xa4506ceb, 0xbef9a3f7, 0xc67178f2,
    ];

    private int UnfinishedBytes => (int)(_length % BlockBytes);

    public static byte[] Of(string text) => Of(Encoding.UTF8.GetBytes(text));

    public static byte[] Of(ReadOnlySpan<byte> data)
    {
        var hash = new Sha256();
        hash.Add(data);
        return hash.Finish();
    }

    public static byte[] Of(Stream stream)
    {
        var hash = new Sha256();
        byte[] buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and var count)
            hash.Add(buffer.AsSpan(..count));
        return hash.Finish();
    }

    public void Add(ReadOnlySpan<byte> data)
    {
        while (!data.IsEmpty)
        {
            int count = Math.Min(data.Length, BlockBytes - UnfinishedBytes);
            data[..count].CopyTo(_unfinishedBlock.AsSpan(UnfinishedBytes));
            data = data[count..];
            _length += count;
            if (UnfinishedBytes == 0)
                Compress(_unfinishedBlock, _state);
        }
    }

    /// <summary>The hash of all that was added. Nothing may be added afterwards.</summary>
    public byte[] Finish()
    {
        // A one bit, zeros, and the message's length in bits fill up the last block.
        int zeros = ((2 * BlockBytes) - UnfinishedBytes - 1 - sizeof(long)) % BlockBytes;
        Span<byte> padding = stackalloc byte[1 + zeros + sizeof(long)];
        padding[0] = 0x80;
        BinaryPrimitives.WriteInt64BigEndian(padding[^sizeof(long)..], 8 * _length);
        Add(padding);

        byte[] hash = new byte[Bytes];
        for (int word = 0; word < _state.Length; word++)
            BinaryPrimitives.WriteUInt32BigEndian(hash.AsSpan(sizeof(uint) * word), _state[word]);
        return hash;
    }

    /// <summary>The letters are those of the standard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Compress(ReadOnlySpan<byte> block, Span<uint> state)
    {
        Span<uint> w = stackalloc uint[Rounds];
        for (int t = 0; t < 16; t++)
            w[t] = BinaryPrimitives.ReadUInt32BigEndian(block[(sizeof(uint) * t)..]);

        (uint a, uint b, uint c, uint d) = (state[0], state[1], state[2], state[3]);
        (uint e, uint f, uint g, uint h) = (state[4], state[5], state[6], state[7]);
        for (int t = 0; t < Rounds; t++)
        {
            if (t >= 16)
                w[t] = SmallSigma(w[t - 2], 17, 19, 10) + w[t - 7] + SmallSigma(w[t - 15], 7, 18, 3) + w[t - 16];
            uint choice = g ^ (e & (f ^ g));
            uint majority = (a & b) | (c & (a | b));
            uint first = h + RoundConstants[t] + w[t] + choice + LargeSigma(e, 6, 11, 25);
            uint second = majority + LargeSigma(a, 2, 13, 22);
            (h, g, f, e) = (g, f, e, d + first);
            (d, c, b, a) = (c, b, a, first + second);
        }

        ReadOnlySpan<uint> sums = [a, b, c, d, e, f, g, h];
        for (int word = 0; word < sums.Length; word++)
            state[word] += sums[word];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint SmallSigma(uint x, int first, int second, int shift) =>
        BitOperations.RotateRight(x, first) ^ BitOperations.RotateRight(x, second) ^ (x >> shift);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint LargeSigma(uint x, int first, int second, int third) =>
        BitOperations.RotateRight(x, first)
        ^ BitOperations.RotateRight(x, second)
        ^ BitOperations.RotateRight(x, third);
}
