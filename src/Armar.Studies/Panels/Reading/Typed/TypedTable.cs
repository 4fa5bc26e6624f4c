using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>The columns of a Parquet, Arrow or Stata file, as a grid with their names in its first row.</summary>
internal sealed class TypedTable : Grid
{
    private const int Header = -1;

    private readonly string[] _names;
    private readonly TypedColumn[] _columns;

    /// <summary>The index into the columns of each row that is not empty. Null if none is empty.</summary>
    private readonly int[]? _indexes;

    public TypedTable(string source, IEnumerable<string> names, IReadOnlyList<TypedColumn> columns)
        : base(source)
    {
        _names = [.. names.Select(name => Trimmed(name).ToString())];
        _columns = [.. columns];
        Width = columns.Count;
        int length = columns.Count == 0 ? 0 : columns[0].Length;
        bool hasNames = Array.Exists(_names, name => name.Length > 0);
        if (!hasNames || Array.TrueForAll(_columns, column => column.HasMissing))
        {
            _indexes =
            [
                .. Enumerable.Range(Header, length + 1).Where(index => index == Header ? hasNames : HasValue(index)),
            ];
        }
        Height = _indexes?.Length ?? length + 1;

        // A sheet that was imported with its titles has only text in the row below the names.
        HasKnownHeader =
            hasNames && Height > 1 && columns.Any(column => column is not TextColumn && !column.IsMissing(IndexOf(1)));
    }

    public override bool HasKnownHeader { get; }

    /// <summary>How many of the file's rows lie above, if this is one of its parts.</summary>
    public long RowsBefore { get; init; }

    public override int Height { get; }

    public override ReadOnlySpan<char> this[int row, int column] =>
        column >= Width ? []
        : IndexOf(row) == Header ? _names[column]
        : _columns[column].Text(IndexOf(row));

    public TypedColumn Column(int column) => _columns[column];

    /// <summary>Where the columns have a row's values.</summary>
    public int IndexOf(int row) => _indexes is null ? row - 1 : _indexes[row];

    public override bool IsEmpty(int row, int column) =>
        HasValue(row, column) ? _columns[column].IsMissing(IndexOf(row)) : base.IsEmpty(row, column);

    public override double? StoredNumber(int row, int column) =>
        HasValue(row, column) ? _columns[column].Number(IndexOf(row)) : null;

    public override int WidthOf(int row) => Width;

    public override int NumberOf(int row) => (int)Math.Min(RowsBefore + IndexOf(row) + 1, int.MaxValue);

    public override Grouping Group(int[] rows, int column) =>
        rows is [int first, ..] && HasValue(first, column)
            ? _columns[column].Group(rows.Length, position => IndexOf(rows[position]))
            : base.Group(rows, column);

    public override void Encode(ReadOnlySpan<int> rows, int column, Codebook codebook, Span<int> codes)
    {
        for (int position = 0; position < rows.Length; position++)
            codes[position] = IndexOf(rows[position]);
        _columns[column].Encode(codes[..rows.Length], codebook);
    }

    public override bool TryStoredNumbers(int[] rows, int column, Span<double> numbers)
    {
        if (rows is not [int first, ..] || !HasValue(first, column))
            return false;
        int[] indexes = new int[rows.Length];
        for (int position = 0; position < rows.Length; position++)
            indexes[position] = IndexOf(rows[position]);
        return _columns[column].TryNumbers(indexes, numbers);
    }

    private bool HasValue(int index)
    {
        foreach (TypedColumn column in _columns)
        {
            if (!column.IsMissing(index))
                return true;
        }

        return false;
    }

    private bool HasValue(int row, int column) => column < Width && IndexOf(row) != Header;
}
