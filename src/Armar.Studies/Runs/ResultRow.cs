using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Runs;

/// <summary>A row of one of a result's tables, by column name.</summary>
public sealed class ResultRow
{
    private readonly OrderedDictionary<string, int> _columns;
    private readonly Cell[] _cells;

    internal ResultRow(OrderedDictionary<string, int> columns, Cell[] cells)
    {
        _columns = columns;
        _cells = cells;
    }

    /// <summary>The names of its columns.</summary>
    public IReadOnlyList<string> Columns => _columns.Keys;

    /// <summary>A cell as the CSV file has it, but for quotes.</summary>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public string Text(string column) => CellOf(column).ToString();

    /// <summary>A cell's number; null if it is empty or holds text.</summary>
    /// <exception cref="ArgumentException">There is no such column.</exception>
    public double? Number(string column) => CellOf(column).Number;

    internal static IEnumerable<ResultRow> Of(Table table)
    {
        var columns = new OrderedDictionary<string, int>(
            table.Columns.Select((column, k) => KeyValuePair.Create(column.Name, k))
        );
        return table.Rows.Select(cells => new ResultRow(columns, [.. cells]));
    }

    internal int Count(string column) => (int)Number(column).GetValueOrDefault();

    private Cell CellOf(string column) =>
        _columns.TryGetValue(column, out int index)
            ? _cells[index]
            : throw new ArgumentException(
                $"There is no column '{column}'. {Spelling.Advice(column, Columns)}",
                nameof(column)
            );
}
