using System.Buffers;
using System.Numerics;
using Armar.Studies.Panels.Reading.Dates;
using Parquet;
using Parquet.Schema;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal static class ParquetTable
{
    public static TypedTable Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        // The library is asynchronous only. On the pool it cannot deadlock a caller's synchronisation context.
        return Task.Run(() => ReadAsync(bytes, source, readingNotes)).GetAwaiter().GetResult();
    }

    private static async Task<TypedTable> ReadAsync(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        await using ParquetReader reader = await ParquetReader.CreateAsync(new MemoryStream(bytes));
        DataField[] fields =
        [
            .. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && !HoldsBytes(field)),
        ];
        double rows = reader.Metadata!.RowGroups.Sum(group => (double)group.NumRows);
        Limits.CheckCells(source, rows * Math.Max(1, fields.Length));
        Limits.CheckUnpacked(source, reader.Metadata.RowGroups.Sum(group => (double)group.TotalByteSize));
        readingNotes.NoteAny(
            "Left out because they hold lists, records or bytes",
            [.. reader.Schema.Fields.Except(fields).Select(field => ReadingNotes.Quote(field.Name))]
        );

        var metadata = new FrameMetadata(source, reader.CustomMetadata, readingNotes);
        Apache.Arrow.Schema? schema = reader.CustomMetadata.TryGetValue("ARROW:schema", out string? encoded)
            ? ArrowTable.Schema(Convert.FromBase64String(encoded), source)
            : null;
        ColumnReader[] columns = Array.ConvertAll(fields, field =>
            ReaderOf(field, schema?.FieldsLookup[field.Name].FirstOrDefault(), metadata, source)
        );
        foreach (ColumnReader column in columns)
            column.Column.Reserve((int)rows);
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using ParquetRowGroupReader group = reader.OpenRowGroupReader(index);
            foreach (ColumnReader column in columns)
                await column.Append(group);
        }

        return metadata.Table([.. fields.Select(field => field.Name)], [.. columns.Select(column => column.Column)]);
    }

    private static ColumnReader ReaderOf(
        DataField field,
        Apache.Arrow.Field? inSchema,
        FrameMetadata metadata,
        string source
    )
    {
        var moments = new MomentColumn(
            zone: field.ClrType == typeof(DateTime) ? metadata.Zone(field.Name, inSchema) : null
        );
        var texts = new TextColumn();
        var flags = new NumericColumn<byte>();
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Int64 when metadata.Period(field.Name, inSchema) is { } period => Periods(period),
            TypeCode.Double => Numbers<double>(),
            TypeCode.Single => Numbers<float>(),
            TypeCode.Decimal => Numbers<decimal>(),
            TypeCode.Int64 => Numbers<long>(),
            TypeCode.Int32 => Numbers<int>(),
            TypeCode.Int16 => Numbers<short>(),
            TypeCode.SByte => Numbers<sbyte>(),
            TypeCode.UInt64 => Numbers<ulong>(),
            TypeCode.UInt32 => Numbers<uint>(),
            TypeCode.UInt16 => Numbers<ushort>(),
            TypeCode.Byte => Numbers<byte>(),
            TypeCode.Boolean => Into<bool>(flags, flag => flags.Add(Convert.ToByte(flag))),
            TypeCode.DateTime => Into<DateTime>(moments, moments.AddToSecond),
            _ when field.ClrType == typeof(DateOnly) => Into<DateOnly>(moments, day =>
                moments.Add(day.ToDateTime(default))
            ),
            _ when field.ClrType == typeof(TimeOnly) => Into<TimeOnly>(texts, time =>
                texts.Add(time, ClockText.Format)
            ),
            _ when field.ClrType == typeof(Guid) => Into<Guid>(texts, id => texts.Add(id)),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Into<
                ReadOnlyMemory<char>
            >(texts, text => texts.Add(text.Span)),
            _ => throw new InputException(
                $"{source}, column {ReadingNotes.Quote(field.Name)}: it holds neither numbers, dates nor text. "
                    + "Write the file without it."
            ),
        };

        ColumnReader Periods(PandasPeriod period)
        {
            var starts = new MomentColumn(period.Stated);
            return Into<long>(starts, number => starts.Add(period.Date(number)));
        }

        ColumnReader Numbers<T>()
            where T : struct, INumber<T>
        {
            var numbers = new NumericColumn<T>();
            return Into<T>(numbers, number => numbers.Add(number));
        }

        ColumnReader Into<T>(TypedColumn column, Action<T> add)
            where T : struct => new(column, group => Append(group, field, column, add));
    }

    private static async Task Append<T>(ParquetRowGroupReader group, DataField field, TypedColumn column, Action<T> add)
        where T : struct
    {
        // The file leaves out missing values, and marks their rows with a definition level of zero.
        int rows = checked((int)group.RowCount);
        T[] values = ArrayPool<T>.Shared.Rent(rows);
        int[] levels = ArrayPool<int>.Shared.Rent(rows);
        Array.Clear(levels);
        await group.ReadRawAsync(
            field,
            values.AsMemory(0, rows),
            field.IsNullable ? levels.AsMemory(0, rows) : default(Memory<int>?),
            null
        );
        for (int row = 0, next = 0; row < rows; row++)
        {
            if (field.IsNullable && levels[row] == 0)
                column.AddMissing();
            else
                add(values[next++]);
        }

        ArrayPool<T>.Shared.Return(values, clearArray: true);
        ArrayPool<int>.Shared.Return(levels);
    }

    private static bool HoldsBytes(DataField field) =>
        field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>);

    /// <summary>A column, and how to add a row group's values to it.</summary>
    private sealed record ColumnReader(TypedColumn Column, Func<ParquetRowGroupReader, Task> Append);
}
