using Parquet;
using Parquet.Schema;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal static class ParquetTable
{
    public static Grid Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        // The library is asynchronous only. On the pool it cannot deadlock a caller's synchronisation context.
        return Task.Run(() => ReadAsync(bytes, source, readingNotes)).GetAwaiter().GetResult();
    }

    private static async Task<Grid> ReadAsync(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        DataField[] fields =
        [
            .. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && !HoldsBytes(field)),
        ];
        Limits.CheckCells(
            source,
            reader.Metadata!.RowGroups.Sum(group => (double)group.NumRows) * Math.Max(1, fields.Length)
        );
        Limits.CheckUnpacked(source, reader.Metadata.RowGroups.Sum(group => (double)group.TotalByteSize));
        readingNotes.NoteAny(
            "Left out because they hold lists, records or bytes",
            [.. reader.Schema.Fields.Except(fields).Select(field => ReadingNotes.Quote(field.Name))]
        );

        var table = new FrameColumns(
            source,
            Columns(reader.CustomMetadata, fields, source),
            reader.CustomMetadata,
            readingNotes
        );
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            var columns = new Array[fields.Length];
            for (int column = 0; column < fields.Length; column++)
                columns[column] = await Values(group, fields[column], source);
            for (int row = 0; row < group.RowCount; row++)
            {
                for (int column = 0; column < fields.Length; column++)
                    table.Add(column, columns[column].GetValue(row));
                table.EndRow();
            }
        }

        return table.Grid;
    }

    private static Task<Array> Values(ParquetRowGroupReader group, DataField field, string source) =>
        Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => Values<double>(group, field),
            TypeCode.Single => Values<float>(group, field),
            TypeCode.Decimal => Values<decimal>(group, field),
            TypeCode.Int64 => Values<long>(group, field),
            TypeCode.Int32 => Values<int>(group, field),
            TypeCode.Int16 => Values<short>(group, field),
            TypeCode.SByte => Values<sbyte>(group, field),
            TypeCode.UInt64 => Values<ulong>(group, field),
            TypeCode.UInt32 => Values<uint>(group, field),
            TypeCode.UInt16 => Values<ushort>(group, field),
            TypeCode.Byte => Values<byte>(group, field),
            TypeCode.Boolean => Values<bool>(group, field),
            TypeCode.DateTime => Values<DateTime>(group, field),
            _ when field.ClrType == typeof(DateOnly) => Values<DateOnly>(group, field),
            _ when field.ClrType == typeof(TimeOnly) => Values<TimeOnly>(group, field),
            _ when field.ClrType == typeof(Guid) => Values<Guid>(group, field),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Texts(
                group,
                field
            ),
            _ => throw new InputException(
                $"{source}, column {ReadingNotes.Quote(field.Name)}: it holds neither numbers, dates nor text. "
                    + "Write the file without it."
            ),
        };

    private static async Task<Array> Values<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync<T>(field, optional.AsMemory());
            return optional;
        }

        var required = new T[group.RowCount];
        await group.ReadAsync<T>(field, required.AsMemory());
        return required;
    }

    private static async Task<Array> Texts(ParquetRowGroupReader group, DataField field)
    {
        string?[] texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory());
        return texts;
    }

    private static bool HoldsBytes(DataField field) =>
        field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>);

    private static (string, Apache.Arrow.Field?)[] Columns(
        Dictionary<string, string> metadata,
        DataField[] fields,
        string source
    )
    {
        Apache.Arrow.Schema? schema = metadata.TryGetValue("ARROW:schema", out string? encoded)
            ? ArrowTable.Schema(Convert.FromBase64String(encoded), source)
            : null;
        return [.. fields.Select(field => (field.Name, schema?.FieldsLookup[field.Name].FirstOrDefault()))];
    }
}
