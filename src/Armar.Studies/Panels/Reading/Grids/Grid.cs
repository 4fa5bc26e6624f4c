namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>The trimmed cells of a file or sheet, without its empty rows. Cells past a row's end are empty.</summary>
/// <param name="source">How messages name the file or sheet.</param>
internal sealed class Grid(string source)
{
    private readonly List<Row> _rows = [];
    private char[] _text = new char[1024];
    private int[] _ends = new int[64];
    private bool[] _exact = new bool[64];
    private int _length;
    private int _count;
    private long _cells;

    public string Source => source;

    /// <summary>The separator of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>The name of a workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>What the file says that each column is, where its format has a place for that.</summary>
    public IReadOnlyList<string> ColumnLabels { get; init; } = [];

    /// <summary>Whether these rows are the file's columns.</summary>
    public bool IsTransposed { get; init; }

    /// <summary>How many of the sheet's columns lie to the left, if this is one of its tables.</summary>
    public int ColumnsBefore { get; init; }

    public string RowWord => IsTransposed ? "column" : "row";

    public string ColumnWord => IsTransposed ? "row" : "column";

    public int Height => _rows.Count;

    public int Width { get; private set; }

    public ReadOnlySpan<char> this[int row, int column]
    {
        get
        {
            Row cells = _rows[row];
            if (column >= cells.Ends.Length)
                return default;
            int start = column == 0 ? 0 : cells.Ends[column - 1];
            return new ReadOnlySpan<char>(cells.Text, start, cells.Ends[column] - start);
        }
    }

    public string Text(int row, int column) => this[row, column].ToString();

    /// <summary>Whether the file stores a cell as a number, so that its text has a decimal point in any case.</summary>
    public bool IsExact(int row, int column) => _rows[row].Exact is { } exact && column < exact.Length && exact[column];

    /// <summary>How many cells a row has, empty ones included.</summary>
    public int WidthOf(int row) => _rows[row].Ends.Length;

    /// <summary>The number that an editor or a spreadsheet shows beside a row.</summary>
    public int NumberOf(int row) => _rows[row].Number;

    /// <summary>The number, from one, that a column has in the file.</summary>
    public int ColumnNumber(int column) => ColumnsBefore + column + 1;

    public string Place(int row) => $"{source}, {RowWord} {NumberOf(row)}";

    /// <summary>How many of a row's cells are not empty.</summary>
    public int Filled(int row)
    {
        int filled = 0;
        for (int column = 0; column < WidthOf(row); column++)
            filled += this[row, column].IsEmpty ? 0 : 1;
        return filled;
    }

    /// <summary>Makes room for a heading that the file left out, as R does above its row names.</summary>
    public void Indent(int row) => _rows[row] = _rows[row] with { Ends = [0, .. _rows[row].Ends] };

    public void Add(ReadOnlySpan<char> cell, bool exact = false)
    {
        if (++_cells > Limits.Cells)
            Limits.CheckCells(source, _cells);
        if (!cell.IsEmpty && !(char.IsAsciiLetterOrDigit(cell[0]) && char.IsAsciiLetterOrDigit(cell[^1])))
            cell = Unwrap(cell);
        if (_length + cell.Length > _text.Length)
            Array.Resize(ref _text, 2 * (_length + cell.Length));
        if (_count == _ends.Length)
        {
            Array.Resize(ref _ends, 2 * _count);
            Array.Resize(ref _exact, 2 * _count);
        }

        cell.CopyTo(_text.AsSpan(_length));
        _length += cell.Length;
        _exact[_count] = exact;
        _ends[_count++] = _length;
    }

    /// <summary>Adds some cells of another grid's row, as far as it has them.</summary>
    public void AddCells(Grid other, int row, Range columns)
    {
        (int first, int count) = columns.GetOffsetAndLength(other.Width);
        for (int column = first; column < Math.Min(first + count, other.WidthOf(row)); column++)
            Add(other[row, column], other.IsExact(row, column));
    }

    /// <summary>Some rows and columns as a grid of their own, in which they keep their numbers.</summary>
    public Grid Part(IEnumerable<int> rows, Range columns)
    {
        var part = new Grid(source)
        {
            Separator = Separator,
            Sheet = Sheet,
            ColumnLabels = [.. ColumnLabels.Take(columns)],
            ColumnsBefore = ColumnsBefore + columns.Start.GetOffset(Width),
        };
        foreach (int row in rows)
        {
            part.AddCells(this, row, columns);
            part.EndRow(NumberOf(row));
        }

        return part;
    }

    /// <summary>Whether the file has an empty row above this one.</summary>
    public bool FollowsEmptyRow(int row) => row > 0 && NumberOf(row) > NumberOf(row - 1) + 1;

    public void EndRow(int number)
    {
        if (_length > 0)
        {
            bool[]? exact = _exact.AsSpan(0, _count).Contains(true) ? _exact[.._count] : null;
            _rows.Add(new Row(_text[.._length], _ends[.._count], exact, number));
            Width = Math.Max(Width, _count);
        }

        _length = _count = 0;
    }

    // Padding hides quotes from a CSV parser, and ="007" is how exports stop a spreadsheet from converting a cell.
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell) =>
        cell.Trim().Trim("\0\uFEFF\u200B\u200E\u200F\u001A").Trim() switch
        {
            ['"', .. var inner, '"'] when !inner.Contains('"') => inner.Trim(),
            ['=', '"', .. var inner, '"'] => inner.Trim(),
            var plain => plain,
        };

    private sealed record Row(char[] Text, int[] Ends, bool[]? Exact, int Number);
}
