using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Dates;
using Parquet;
using Parquet.Schema;

namespace Armar.Studies.Documents;

/// <summary>Writes a table as Parquet. A date is its label, unless its column is of moments.</summary>
internal static class ParquetRows
{
    /// <summary>Bounds the memory that writing takes.</summary>
    private const int MostCellsInGroup = 1 << 20;

    public static void Write(Stream stream, Table table)
    {
        // The library is asynchronous only. On the pool it cannot deadlock a caller's synchronisation context.
        Task.Run(() => WriteAsync(stream, table)).GetAwaiter().GetResult();
    }

    private static async Task WriteAsync(Stream stream, Table table)
    {
        int rowsInGroup = Math.Max(1, MostCellsInGroup / table.Columns.Count);
        Buffer[] columns = [.. table.Columns.Select(column => Buffer.For(column, rowsInGroup))];
        var schema = new ParquetSchema(columns.Select(column => column.Field));

        // The compressors' bytes depend on the processor.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        foreach (
            Column column in table.Columns.Where(column => column.Type is not (ColumnType.Number or ColumnType.Moment))
        )
        {
            options.ColumnEncodingHints[column.Name] = EncodingHint.Dictionary;
        }
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(schema, stream, options);
        using IEnumerator<Cell[]> rows = table.Rows.GetEnumerator();
        while (Fill(columns, rows, rowsInGroup) > 0)
            await FlushAsync();

        async Task FlushAsync()
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (Buffer column in columns)
                await column.FlushAsync(group);
        }
    }

    /// <returns>How many rows there were.</returns>
    private static int Fill(Buffer[] columns, IEnumerator<Cell[]> rows, int most)
    {
        int count = 0;
        for (; count < most && rows.MoveNext(); count++)
        {
            Cell[] row = rows.Current;
            for (int k = 0; k < columns.Length; k++)
                columns[k].Add(row[k]);
        }

        return count;
    }

    /// <summary>One column's cells in a row group. Its arrays serve every group in turn.</summary>
    private abstract class Buffer(DataField schema)
    {
        public DataField Field => schema;

        public static Buffer For(Column column, int rows) =>
            column.Type switch
            {
                ColumnType.Number => new Buffer<double>(new DataField<double?>(column.Name), rows, cell => cell.Number),
                ColumnType.Whole => new Buffer<long>(new DataField<long?>(column.Name), rows, cell =>
                    cell.Text is { } label ? long.Parse(label, CultureInfo.InvariantCulture) : (long?)cell.Number
                ),
                ColumnType.Moment => new Buffer<DateTime>(
                    new DateTimeDataField(
                        column.Name,
                        DateTimeFormat.Timestamp,
                        isAdjustedToUTC: false,
                        unit: DateTimeTimeUnit.Micros,
                        isNullable: true
                    ),
                    rows,
                    Starts()
                ),
                _ => new Buffer<ReadOnlyMemory<char>>(new DataField<string>(column.Name), rows, cell =>
                    cell.Text?.AsMemory()
                ),
            };

        /// <summary>A long table repeats a few labels, so each is parsed once.</summary>
        private static Func<Cell, DateTime?> Starts()
        {
            Dictionary<string, DateTime> starts = [];
            return cell => cell.Text is { } label ? starts.GetOrAdd(label, Periods.StartOf) : null;
        }

        public abstract void Add(in Cell cell);

        public abstract Task FlushAsync(ParquetRowGroupWriter group);
    }

    /// <summary>It keeps them as Parquet does: a mark for each cell that has a value, and those values.</summary>
    private sealed class Buffer<T>(DataField schema, int rows, Func<Cell, T?> valueOf) : Buffer(schema)
        where T : struct
    {
        private readonly T[] _values = new T[rows];
        private readonly int[] _marks = new int[rows];
        private int _valueCount;
        private int _rowCount;

        public override void Add(in Cell cell)
        {
            T? value = valueOf(cell);
            _marks[_rowCount++] = value is null ? 0 : 1;
            if (value is { } present)
                _values[_valueCount++] = present;
        }

        public override async Task FlushAsync(ParquetRowGroupWriter group)
        {
            await group.WriteAllPartsAsync<T>(
                Field,
                _values.AsMemory(0, _valueCount),
                _marks.AsMemory(0, _rowCount),
                null,
                default
            );
            (_valueCount, _rowCount) = (0, 0);
        }
    }
}
