using System.Text.Json.Nodes;
using Armar.Studies.Core;

namespace Armar.Studies.Documents;

internal enum TableFormat
{
    Csv,
    Parquet,
}

/// <summary>A table of results. Its rows are made as they are read, as there may be millions.</summary>
/// <param name="File">Its name in a run folder.</param>
/// <param name="Columns">Their names and types.</param>
/// <param name="Rows">A cell for each column. The next row may reuse the array, so copy one to keep it.</param>
internal sealed record Table(string File, IReadOnlyList<Column> Columns, IEnumerable<Cell[]> Rows)
{
    /// <summary>The name that a CSV file has if it is written as Parquet.</summary>
    public static string AsParquet(string file) => Path.ChangeExtension(file, ".parquet");

    /// <summary>Each table's columns and their types, by which a program reads a name such as 007 as text.</summary>
    public static JsonObject ColumnsToJson(IEnumerable<Table> tables)
    {
        var files = new JsonObject();
        foreach (Table table in tables)
        {
            var types = new JsonObject();
            foreach (Column column in table.Columns)
                types[column.Name] = SettingTable.Spell(column.Type);
            files[table.File] = types;
        }

        return files;
    }

    /// <summary>The same table, to be written in some format.</summary>
    /// <param name="format">In Parquet, its dates become timestamps or whole numbers.</param>
    /// <param name="isDated">False if its periods are numbered.</param>
    public Table As(TableFormat format, bool isDated = true)
    {
        ColumnType dates = isDated ? ColumnType.Moment : ColumnType.Whole;
        IEnumerable<Column> typed = Columns.Select(column =>
            column.Type == ColumnType.Date ? column with { Type = dates } : column
        );
        return format == TableFormat.Csv ? this : new Table(AsParquet(File), [.. typed], Rows);
    }

    /// <summary>In the format that its name says.</summary>
    public OutputFile ToFile() =>
        File.EndsWith(".parquet", StringComparison.Ordinal)
            ? new OutputFile(File, stream => ParquetRows.Write(stream, this))
            : OutputFile.OfText(File, WriteCsv);

    public void WriteCsv(TextWriter writer)
    {
        writer.Write(string.Join(',', Columns.Select(column => column.Name)));
        writer.Write('\n');
        var lines = new CsvLines(writer);
        foreach (Cell[] row in Rows)
            lines.Write(row);
    }

    /// <summary>An object for each row, with null for an empty cell.</summary>
    public JsonArray ToJson()
    {
        var rows = new JsonArray();
        foreach (Cell[] cells in Rows)
        {
            var row = new JsonObject();
            foreach ((Column column, Cell cell) in Columns.Zip(cells))
            {
                row[column.Name] = cell.Text is { Length: > 0 } text
                    ? JsonValue.Create(text)
                    : JsonValue.Create(cell.Number);
            }
            rows.Add((JsonNode)row);
        }

        return rows;
    }
}
