using System.Text;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>The cells of a text file or a sheet. Rows share blocks, to save an object for each.</summary>
internal sealed class TextGrid(string source, bool hasKnownHeader = false) : Grid(source)
{
    private const int BlockCharacters = 1 << 20;

    /// <summary>The bit of a cell's end that marks a number, whose text has a decimal point in any locale.</summary>
    private const int NumberBit = int.MinValue;

    private readonly List<Row> _rows = [];

    /// <summary>The last is being filled.</summary>
    private readonly List<Block> _blocks = [new()];

    private int _cellsInRow;
    private long _cells;

    public long Cells => _cells;

    public override bool HasKnownHeader => hasKnownHeader;

    public override int Height => _rows.Count;

    public override ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            Row cells = _rows[row];
            if (column >= cells.Width)
                return default;
            Block block = _blocks[cells.Block];
            Range cell = block.Start(cells.First + column)..block.Start(cells.First + column + 1);
            return block.Bytes is { } bytes ? Encoding.Latin1.GetString(bytes.AsSpan(cell)) : block.Text.AsSpan(cell);
        }
    }

    public override double? StoredNumber(int row, int column)
    {
        Row cells = _rows[row];
        bool isNumber = column < cells.Width && (_blocks[cells.Block].Ends[cells.First + column] & NumberBit) != 0;
        return isNumber && Numeral.Exact(this[row, column]) is var number and not double.NaN ? number : null;
    }

    public override int WidthOf(int row) => _rows[row].Width;

    public override int NumberOf(int row) => _rows[row].Number;

    public void Add(ReadOnlySpan<char> cell, bool isNumber = false)
    {
        if (++_cells > Limits.Cells)
            Limits.CheckCells(Source, _cells);
        cell = Trimmed(cell);
        Block block = _blocks[^1];
        int start = block.Start(block.Cells);
        if (start + cell.Length > block.Text.Length)
            Array.Resize(ref block.Text, 2 * (start + cell.Length));
        if (block.Cells == block.Ends.Length)
            Array.Resize(ref block.Ends, 2 * block.Cells);
        cell.CopyTo(block.Text.AsSpan(start));
        block.Ends[block.Cells++] = (start + cell.Length) | (isNumber ? NumberBit : 0);
        _cellsInRow++;
    }

    public void AddCell(Grid other, int row, int column) =>
        Add(other[row, column], other.StoredNumber(row, column) is not null);

    /// <summary>Adds some cells of another grid's row, as far as it has them.</summary>
    public void AddCells(Grid other, int row, Range columns)
    {
        (int first, int count) = columns.GetOffsetAndLength(other.Width);
        for (int column = first; column < Math.Min(first + count, other.WidthOf(row)); column++)
            AddCell(other, row, column);
    }

    public void EndRow(int number)
    {
        Block block = _blocks[^1];
        int first = block.Cells - _cellsInRow;
        int end = block.Start(block.Cells);
        if (end > block.Start(first))
        {
            _rows.Add(new Row(_blocks.Count - 1, first, _cellsInRow, number));
            Width = Math.Max(Width, _cellsInRow);
        }
        else
        {
            block.Cells = first;
        }

        _cellsInRow = 0;
        if (end < BlockCharacters)
            return;
        _blocks.Insert(_blocks.Count - 1, block.Compacted());
        block.Cells = 0;
    }

    /// <summary>Makes room for a heading that the file left out, as R does above its row names.</summary>
    public void Indent(int row)
    {
        Add([]);
        AddCells(this, row, ..);
        EndRow(NumberOf(row));
        _rows[row] = _rows[^1];
        _rows.RemoveAt(_rows.Count - 1);
    }

    /// <summary>A row's block, its first cell there, its number of cells, and its number in the file.</summary>
    private readonly record struct Row(int Block, int First, int Width, int Number);

    /// <summary>The texts of some rows' cells one after another, and where each ends.</summary>
    private sealed class Block
    {
        public char[] Text = new char[1024];
        public int[] Ends = new int[64];
        public int Cells;

        /// <summary>The text of a full block that is all ASCII, in half the memory.</summary>
        public byte[]? Bytes { get; private init; }

        public Block Compacted()
        {
            int length = Start(Cells);
            bool isAscii = Ascii.IsValid(Text.AsSpan(0, length));
            return new Block
            {
                Bytes = isAscii ? Encoding.Latin1.GetBytes(Text, 0, length) : null,
                Text = isAscii ? [] : Text[..length],
                Ends = Ends[..Cells],
            };
        }

        public int Start(int cell) => cell == 0 ? 0 : Ends[cell - 1] & ~NumberBit;
    }
}
