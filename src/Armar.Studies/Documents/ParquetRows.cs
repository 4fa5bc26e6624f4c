using Parquet;
using Parquet.Schema;

namespace Armar.Studies.Documents;

/// <summary>Writes a table as Parquet. A date is its label, as in the CSV files.</summary>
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
        Buffer[] columns = [.. table.Columns.Select(column => new Buffer(column))];
        var schema = new ParquetSchema(columns.Select(column => column.Field));

        // The compressors' bytes depend on the processor.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.None };
        await using ParquetWriter writer = await ParquetWriter.CreateAsync(schema, stream, options);
        long cells = 0;
        foreach (Cell[] row in table.Rows)
        {
            for (int k = 0; k < columns.Length; k++)
                columns[k].Add(row[k]);
            cells += columns.Length;
            if (cells >= MostCellsInGroup)
                await FlushAsync();
        }

        if (cells > 0)
            await FlushAsync();

        async Task FlushAsync()
        {
            using ParquetRowGroupWriter group = writer.CreateRowGroup();
            foreach (Buffer column in columns)
                await column.FlushAsync(group);
            cells = 0;
        }
    }

    /// <summary>One column's cells in a row group.</summary>
    private sealed class Buffer(Column column)
    {
        private readonly List<string?> _texts = [];
        private readonly List<double?> _numbers = [];

        public DataField Field { get; } =
            column.Type switch
            {
                ColumnType.Number => new DataField<double?>(column.Name),
                ColumnType.Whole => new DataField<long?>(column.Name),
                _ => new DataField<string>(column.Name),
            };

        public void Add(Cell cell)
        {
            if (column.Type is ColumnType.Number or ColumnType.Whole)
                _numbers.Add(cell.Number);
            else
                _texts.Add(cell.Text);
        }

        public async Task FlushAsync(ParquetRowGroupWriter group)
        {
            await (
                column.Type switch
                {
                    ColumnType.Number => group.WriteAsync<double>(Field, _numbers.ToArray()),
                    ColumnType.Whole => group.WriteAsync<long>(Field, _numbers.Select(one => (long?)one).ToArray()),
                    _ => group.WriteAsync(Field, _texts),
                }
            );
            _texts.Clear();
            _numbers.Clear();
        }
    }
}
