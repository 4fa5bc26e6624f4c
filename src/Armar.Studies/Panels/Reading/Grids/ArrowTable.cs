using System.Buffers;
using Apache.Arrow;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;
using Apache.Arrow.Types;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Reads the flat columns of an Arrow file, which is also called Feather, or of an Arrow stream.</summary>
internal static class ArrowTable
{
    public static Grid Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        if (bytes[0] == 'F')
            throw new InputException($"{source}: this is version 1 of Feather. Write it again, as version 2.");
        using ArrowStreamReader reader = Open(bytes, source);
        IReadOnlyList<Field> fields = reader.Schema.FieldsList;
        int[] flat = [.. Enumerable.Range(0, fields.Count).Where(column => fields[column].DataType is not NestedType)];
        readingNotes.NoteAny(
            "Left out because they hold lists or records",
            [.. fields.Where(field => field.DataType is NestedType).Select(field => ReadingNotes.Quote(field.Name))]
        );

        var table = new FrameColumns(
            source,
            [.. flat.Select(column => (fields[column].Name, (Field?)fields[column]))],
            reader.Schema.Metadata,
            readingNotes
        );
        for (double rows = 0; reader.ReadNextRecordBatch() is { } batch; )
        {
            rows += batch.Length;
            Limits.CheckCells(source, rows * Math.Max(1, flat.Length));
            for (int row = 0; row < batch.Length; row++)
            {
                for (int column = 0; column < flat.Length; column++)
                    table.Add(column, Value(batch.Column(flat[column]), row));
                table.EndRow();
            }
        }

        return table.Grid;
    }

    /// <summary>
    /// The schema that a Parquet file carries, or null if it has types that the library does not know.
    /// </summary>
    public static Schema? Schema(byte[] bytes, string source)
    {
        try
        {
            using ArrowStreamReader reader = Open(bytes, source);
            return reader.Schema;
        }
        catch (NotSupportedException)
        {
            return null;
        }
    }

    private static ArrowStreamReader Open(byte[] bytes, string source)
    {
        // The library would set aside as much memory as a stream claims for its schema.
        if (bytes is [0xFF, 0xFF, 0xFF, 0xFF, ..] && BitConverter.ToUInt32(bytes, sizeof(uint)) > bytes.Length)
            throw new InvalidDataException("It is cut short.");
        var stream = new MemoryStream(bytes);
        var allocator = new LimitedAllocator(source);
        return bytes is [(byte)'A', ..]
            ? new ArrowFileReader(stream, allocator, new CompressionCodecFactory(), leaveOpen: false)
            : new ArrowStreamReader(stream, allocator, new CompressionCodecFactory(), leaveOpen: false);
    }

    private static object? Value(IArrowArray values, int row) =>
        values switch
        {
            NullArray => null,
            _ when values.IsNull(row) => null,
            DoubleArray numbers => numbers.GetValue(row),
            FloatArray numbers => numbers.GetValue(row),
            HalfFloatArray numbers => (float?)numbers.GetValue(row),
            Decimal128Array numbers => numbers.GetValue(row),
            Int64Array numbers => numbers.GetValue(row),
            Int32Array numbers => numbers.GetValue(row),
            Int16Array numbers => numbers.GetValue(row),
            Int8Array numbers => numbers.GetValue(row),
            UInt64Array numbers => numbers.GetValue(row),
            UInt32Array numbers => numbers.GetValue(row),
            UInt16Array numbers => numbers.GetValue(row),
            UInt8Array numbers => numbers.GetValue(row),
            BooleanArray flags => flags.GetValue(row),
            TimestampArray times => times.GetTimestamp(row)?.UtcDateTime,
            Date32Array dates => dates.GetDateOnly(row),
            Date64Array dates => dates.GetDateOnly(row),
            Time32Array times => times.GetTime(row),
            Time64Array times => times.GetTime(row),
            StringArray texts => texts.GetString(row),
            LargeStringArray texts => texts.GetString(row),
            StringViewArray texts => texts.GetString(row),
            DictionaryArray coded => Value(coded.Dictionary, Convert.ToInt32(Value(coded.Indices, row), null)),
            _ => $"({values.Data.DataType.Name})",
        };

    /// <summary>A file states the sizes of its buffers, so they are checked before any is made.</summary>
    private sealed class LimitedAllocator(string source) : MemoryAllocator
    {
        private long _total;

        protected override IMemoryOwner<byte> AllocateInternal(int length, out int bytesAllocated)
        {
            Limits.CheckUnpacked(source, _total += length);
            bytesAllocated = length;
            return new Buffer(new byte[length]);
        }
    }

    private sealed class Buffer(byte[] bytes) : IMemoryOwner<byte>
    {
        public Memory<byte> Memory => bytes;

        public void Dispose() { }
    }
}
