using System.Runtime.CompilerServices;

namespace Armar.Numerics.Algebra;

/// <summary>
/// Zeroed, pinned, cache-aligned working memory that a thread reuses from fit to fit.
/// Disposing a scope gives back all that was taken since it was opened.
/// </summary>
internal readonly unsafe ref struct Scratch
{
    private const int CacheLine = Algebra.Matrix.CacheLine;
    private const int SmallestBlock = 1 << 18;

    [ThreadStatic]
    private static Arena? Current;

    private readonly Arena _arena;
    private readonly int _block;
    private readonly int _used;

    private Scratch(Arena arena)
    {
        _arena = arena;
        _block = arena.Block;
        _used = arena.Used;
    }

    public static Scratch Open() => new(Current ??= new Arena());

    public Matrix Matrix(int rows, int columns) => Take(rows, columns, clear: true);

    /// <summary>For a caller that writes every entry before reading it.</summary>
    public Matrix UnclearedMatrix(int rows, int columns) => Take(rows, columns, clear: false);

    public Span<double> Vector(int length) => Matrix(1, length).Row(0);

    public TLanes* Lanes<TLanes>(int length)
        where TLanes : unmanaged, ILanes<TLanes> =>
        (TLanes*)Unsafe.AsPointer(ref Matrix(1, Math.Max(1, length) * TLanes.Count)[0, 0]);

    /// <summary>For a caller that writes every entry before reading it.</summary>
    public TLanes* UnclearedLanes<TLanes>(int length)
        where TLanes : unmanaged, ILanes<TLanes> =>
        (TLanes*)Unsafe.AsPointer(ref UnclearedMatrix(1, Math.Max(1, length) * TLanes.Count)[0, 0]);

    public void Dispose() => (_arena.Block, _arena.Used) = (_block, _used);

    private Matrix Take(int rows, int columns, bool clear)
    {
        int stride = Algebra.Matrix.AlignedStride(columns);
        int length = checked(rows * stride);
        (double[] data, int offset) = _arena.Take(length);
        if (clear)
            data.AsSpan(offset, length).Clear();
        return new Matrix(data, offset, rows, columns, stride);
    }

    private sealed class Arena
    {
        private readonly List<double[]> _blocks =
        [
            [],
        ];

        public int Block { get; set; }

        public int Used { get; set; }

        public (double[] Data, int Offset) Take(int length)
        {
            if (Used + length + CacheLine > _blocks[Block].Length)
                MoveToNextBlock(length + CacheLine);
            double[] data = _blocks[Block];
            int offset = Used + Algebra.Matrix.AlignedOffset(data);
            Used += length;
            return (data, offset);
        }

        private void MoveToNextBlock(int needed)
        {
            Block++;
            Used = 0;
            if (Block == _blocks.Count)
                _blocks.Add([]);

            // The spare quarter keeps an expanding window from replacing its block at every origin.
            if (_blocks[Block].Length < needed)
            {
                _blocks[Block] = GC.AllocateUninitializedArray<double>(
                    Math.Max(SmallestBlock, needed + (needed / 4)),
                    pinned: true
                );
            }
        }
    }
}
