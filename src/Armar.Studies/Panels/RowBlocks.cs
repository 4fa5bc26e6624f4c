namespace Armar.Studies.Panels;

/// <summary>
/// A series' values in blocks of rows. Most of history is the same in one release as in the one before, so the two
/// keep one copy of each block in which they agree.
/// </summary>
internal sealed class RowBlocks
{
    private const int Rows = 32;

    /// <summary>From row zero, with NaN where a value is missing.</summary>
    private readonly double[][] _blocks;

    public RowBlocks(Observations values, RowBlocks? earlier)
    {
        _blocks = new double[(values.Last / Rows) + 1][];
        for (int k = 0; k < _blocks.Length; k++)
        {
            double[] block = values.Window(k * Rows, ((k + 1) * Rows) - 1);
            double[]? before = earlier?._blocks.ElementAtOrDefault(k);
            _blocks[k] = block.AsSpan().SequenceEqual(before) ? before! : block;
        }
    }

    public double this[int row] => _blocks[row / Rows][row % Rows];
}
