namespace Armar.Studies.Panels.Reading;

/// <summary>The trimmed cells of a file or sheet, without its empty rows. A cell past the end of its row is empty.</summary>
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

    /// <summary>Whether the file stores a cell as a number, so that its text has a decimal point whatever other cells have.</summary>
    public bool IsExact(int row, int column) => _rows[row].Exact is { } exact && column < exact.Length && exact[column];

    /// <summary>How many cells a row has, empty ones included.</summary>
    public int WidthOf(int row) => _rows[row].Ends.Length;

    /// <summary>The number that an editor or a spreadsheet shows beside a row.</summary>
    public int NumberOf(int row) => _rows[row].Number;

    public string Place(int row) => $"{source}, row {NumberOf(row)}";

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

    public void EndRow(int number)
    {
        if (_length > 0)
        {
            bool[]? exact = Separator is null ? _exact[.._count] : null;
            _rows.Add(new Row(_text[.._length], _ends[.._count], exact, number));
            Width = Math.Max(Width, _count);
        }

        _length = _count = 0;
    }

    // Padding hides quotes from a CSV parser, and ="007" is how exports stop a spreadsheet from converting a cell.
    private static ReadOnlySpan<char> Unwrap(ReadOnlySpan<char> cell) => cell.Trim().Trim("\uFEFF\u200B\u200E\u200F\u001A").Trim() switch
    {
        ['"', .. var inner, '"'] when !inner.Contains('"') => inner.Trim(),
        ['=', '"', .. var inner, '"'] => inner.Trim(),
        var plain => plain,
    };

    private sealed record Row(char[] Text, int[] Ends, bool[]? Exact, int Number);
}
