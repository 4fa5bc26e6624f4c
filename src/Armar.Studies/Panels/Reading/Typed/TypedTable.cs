using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>The columns of a Parquet, Arrow or Stata file, as a grid with their names in its first row.</summary>
internal sealed class TypedTable : Grid
{
    private const int Header = -1;

    private readonly string[] _names;
    private readonly TypedColumn[] _columns;

    /// <summary>The index into the columns of each row that is not empty.</summary>
    private readonly List<int> _indexes;

    public TypedTable(string source, IEnumerable<string> names, IReadOnlyList<TypedColumn> columns)
        : base(source)
    {
        _names = [.. names.Select(name => Trimmed(name).ToString())];
        _columns = [.. columns];
        Width = columns.Count;
        int length = columns.Count == 0 ? 0 : columns[0].Length;
        _indexes = new List<int>(length + 1);
        if (Array.Exists(_names, name => name.Length > 0))
            _indexes.Add(Header);
        for (int index = 0; index < length; index++)
        {
            int column = 0;
            while (column < _columns.Length && _columns[column].IsMissing(index))
                column++;
            if (column < _columns.Length)
                _indexes.Add(index);
        }

        // A sheet that was imported with its titles has only text in the row below the names.
        HasKnownHeader =
            _indexes is [Header, int first, ..]
            && columns.Any(column => column is not TextColumn && !column.IsMissing(first));
    }

    public override bool HasKnownHeader { get; }

    /// <summary>How many of the file's rows lie above, if this is one of its parts.</summary>
    public long RowsBefore { get; init; }

    public override int Height => _indexes.Count;

    public override ReadOnlySpan<char> this[int row, int column] =>
        column >= Width ? []
        : _indexes[row] == Header ? _names[column]
        : _columns[column].Text(_indexes[row]);

    public TypedColumn Column(int column) => _columns[column];

    /// <summary>Where the columns have a row's values.</summary>
    public int IndexOf(int row) => _indexes[row];

    public override bool IsEmpty(int row, int column) =>
        HasValue(row, column) ? _columns[column].IsMissing(_indexes[row]) : base.IsEmpty(row, column);

    public override double? StoredNumber(int row, int column) =>
        HasValue(row, column) ? _columns[column].Number(_indexes[row]) : null;

    public override int WidthOf(int row) => Width;

    public override int NumberOf(int row) => (int)Math.Min(RowsBefore + _indexes[row] + 1, int.MaxValue);

    public override Grouping Group(int[] rows, int column) =>
        rows is [int first, ..] && HasValue(first, column)
            ? _columns[column].Group(rows.Length, position => _indexes[rows[position]])
            : base.Group(rows, column);

    public override void Encode(ReadOnlySpan<int> rows, int column, Codebook codebook, Span<int> codes)
    {
        for (int position = 0; position < rows.Length; position++)
            codes[position] = _indexes[rows[position]];
        _columns[column].Encode(codes[..rows.Length], codebook);
    }

    private bool HasValue(int row, int column) => column < Width && _indexes[row] != Header;
}
