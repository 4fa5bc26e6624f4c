using System.Runtime.CompilerServices;

namespace Armar.Studies.Documents;

internal enum ColumnType
{
    Text,
    Whole,
    Number,

    /// <summary>A period's label, such as 2020-03 or 2020-Q1, or a row's number if the data has no dates.</summary>
    Date,

    /// <summary>A dated period's label, which Parquet holds as the moment at which the period begins.</summary>
    Moment,
}

internal sealed record Column(string Name, ColumnType Type);

/// <summary>
/// Declares a table's columns, each with how a row gives its cell. Null or NaN leaves a cell empty. Every method
/// returns a new list, so tables can share their first columns.
/// </summary>
internal sealed class Columns<TRow>
{
    private Column[] _columns = [];
    private Source[] _cells = [];

    public IEnumerable<string> Names => _columns.Select(column => column.Name);

    public Columns<TRow> Text(string name, Func<TRow, string?> cell) =>
        Add(name, ColumnType.Text, new Source(Text: cell));

    public Columns<TRow> Date(string name, Func<TRow, string?> cell) =>
        Add(name, ColumnType.Date, new Source(Text: cell));

    public Columns<TRow> Whole(string name, Func<TRow, long?> cell) =>
        Add(name, ColumnType.Whole, new Source(Whole: cell));

    public Columns<TRow> Number(string name, Func<TRow, double?> cell) =>
        Add(name, ColumnType.Number, new Source(Number: cell));

    /// <summary>For a column whose type is known only when the study runs.</summary>
    public Columns<TRow> Add(string name, ColumnType type, Func<TRow, Cell> cell) =>
        Add(name, type, new Source(Any: cell));

    /// <summary>Adds columns for each item, such as the bounds of each interval.</summary>
    public Columns<TRow> ForEach<T>(IEnumerable<T> items, Func<Columns<TRow>, T, Columns<TRow>> add) =>
        items.Aggregate(this, add);

    /// <summary>Adds the columns that were declared for a part of the row.</summary>
    public Columns<TRow> Include<TPart>(Columns<TPart> columns, Func<TRow, TPart> part) =>
        new()
        {
            _columns = [.. _columns, .. columns._columns],
            _cells = [.. _cells, .. columns._cells.Select(cell => new Source(Any: row => cell.Of(part(row))))],
        };

    public Table ToTable(string file, IEnumerable<TRow> rows) => new(file, _columns, Cells(rows));

    private Columns<TRow> Add(string name, ColumnType type, Source cell) =>
        new() { _columns = [.. _columns, new Column(name, type)], _cells = [.. _cells, cell] };

    private IEnumerable<Cell[]> Cells(IEnumerable<TRow> rows)
    {
        var cells = new Cell[_cells.Length];
        foreach (TRow row in rows)
        {
            Fill(cells, row);
            yield return cells;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(Cell[] cells, TRow row)
    {
        for (int k = 0; k < cells.Length; k++)
            cells[k] = _cells[k].Of(row);
    }

    /// <summary>One of these is set. Wrapping each as a function to a cell would double the calls for a row.</summary>
    private sealed record Source(
        Func<TRow, string?>? Text = null,
        Func<TRow, long?>? Whole = null,
        Func<TRow, double?>? Number = null,
        Func<TRow, Cell>? Any = null
    )
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Cell Of(TRow row) =>
            Text is not null ? (Cell)Text(row)
            : Number is not null ? (Cell)Number(row)
            : Whole is not null ? (Cell)(double?)Whole(row)
            : Any!(row);
    }
}
