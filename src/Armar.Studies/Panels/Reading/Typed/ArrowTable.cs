using System.Buffers;
using System.Numerics;
using System.Text;
using Apache.Arrow;
using Apache.Arrow.Arrays;
using Apache.Arrow.Compression;
using Apache.Arrow.Ipc;
using Apache.Arrow.Memory;
using Apache.Arrow.Types;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Reads the flat columns of an Arrow file, which is also called Feather, or of an Arrow stream.</summary>
internal static class ArrowTable
{
    public static TypedTable Read(byte[] bytes, string source, ReadingNotes readingNotes)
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

        var metadata = new FrameMetadata(source, reader.Schema.Metadata, readingNotes);
        ColumnReader[] columns = [.. flat.Select(at => ReaderOf(fields[at], fields[at].DataType, metadata))];
        for (double rows = 0; reader.ReadNextRecordBatch() is { } batch; )
        {
            rows += batch.Length;
            Limits.CheckCells(source, rows * Math.Max(1, flat.Length));
            foreach ((ColumnReader column, int at) in columns.Zip(flat))
            {
                column.Column.Reserve((int)rows);
                for (int row = 0; row < batch.Length; row++)
                    column.Append(batch.Column(at), row);
            }
        }

        return metadata.Table([.. flat.Select(at => fields[at].Name)], [.. columns.Select(column => column.Column)]);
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

    /// <summary>Whether a column of durations counts from midnight. That is how pandas adds times to dates.</summary>
    public static bool IsTimeOfDay(Field field) => field.Name.ToLowerInvariant() is "time" or "hour";

    public static long PerSecond(TimeUnit unit) =>
        unit switch
        {
            TimeUnit.Second => 1,
            TimeUnit.Millisecond => 1_000,
            TimeUnit.Microsecond => 1_000_000,
            _ => 1_000_000_000,
        };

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

    private static ColumnReader ReaderOf(Field field, IArrowType type, FrameMetadata metadata)
    {
        var moments = new MomentColumn(zone: type is TimestampType ? metadata.ZoneOf(field.Name, field) : null);
        var texts = new TextColumn();
        char[] characters = [];
        return type switch
        {
            DictionaryType coded => Decoding(ReaderOf(field, coded.ValueType, metadata)),
            Int64Type when metadata.Period(field.Name, field) is { } period => Periods(period),
            DoubleType => Plain<double>(),
            FloatType => Plain<float>(),
            Int64Type => Plain<long>(),
            Int32Type => Plain<int>(),
            Int16Type => Plain<short>(),
            Int8Type => Plain<sbyte>(),
            UInt64Type => Plain<ulong>(),
            UInt32Type => Plain<uint>(),
            UInt16Type => Plain<ushort>(),
            UInt8Type => Plain<byte>(),
            HalfFloatType => Numbers((array, row) => (float?)((HalfFloatArray)array).GetValue(row)),
            Decimal128Type { Scale: 0 } => Numbers<Int128>((array, row) => (Int128)Unscaled(array, row)),
            Decimal32Type exact => Scaled(exact.Scale),
            Decimal64Type exact => Scaled(exact.Scale),
            Decimal128Type exact => Scaled(exact.Scale),
            Decimal256Type exact => Scaled(exact.Scale),
            BooleanType => Numbers<int>((array, row) => ((BooleanArray)array).GetValue(row) is true ? 1 : 0),
            TimestampType => Into<TimestampArray>(moments, (array, row) =>
                moments.AddToSecond(array.GetTimestamp(row)!.Value.UtcDateTime)
            ),
            Date32Type => Into<Date32Array>(moments, (array, row) => moments.Add(array.GetDateTime(row))),
            Date64Type => Into<Date64Array>(moments, (array, row) => moments.Add(array.GetDateTime(row)?.Date)),
            Time32Type => Into<Time32Array>(texts, (array, row) => AddTime(array.GetTime(row))),
            Time64Type => Into<Time64Array>(texts, (array, row) => AddTime(array.GetTime(row))),
            DurationType duration when IsTimeOfDay(field) => Into<DurationArray>(texts, (array, row) =>
                texts.Add(ClockText.Write(array.Values[row] / PerSecond(duration.Unit)))
            ),
            StringType => Into<StringArray>(texts, (array, row) => AddText(array.GetBytes(row))),
            LargeStringType => Into<LargeStringArray>(texts, (array, row) => AddText(array.GetBytes(row))),
            StringViewType => Into<StringViewArray>(texts, (array, row) => AddText(array.GetBytes(row))),
            _ => new ColumnReader(texts, (_, _) => texts.Add($"({type.Name})")),
        };

        void AddTime(TimeOnly? time) => texts.Add(time!.Value, ClockText.Format);

        void AddText(ReadOnlySpan<byte> text)
        {
            if (characters.Length < text.Length)
                characters = new char[2 * text.Length];
            texts.Add(characters.AsSpan(0, Encoding.UTF8.GetChars(text, characters)));
        }
    }

    private static ColumnReader Decoding(ColumnReader values) =>
        Into<DictionaryArray>(values.Column, (coded, row) => values.Append(coded.Dictionary, Code(coded.Indices, row)));

    private static int Code(IArrowArray codes, int row) =>
        codes switch
        {
            Int8Array small => small.Values[row],
            UInt8Array small => small.Values[row],
            Int16Array medium => medium.Values[row],
            UInt16Array medium => medium.Values[row],
            UInt32Array large => checked((int)large.Values[row]),
            Int64Array huge => checked((int)huge.Values[row]),
            UInt64Array huge => checked((int)huge.Values[row]),
            _ => ((Int32Array)codes).Values[row],
        };

    private static ColumnReader Periods(PandasPeriod period)
    {
        var starts = new MomentColumn(period.Stated);
        return Into<Int64Array>(starts, (array, row) => starts.Add(period.Date(array.Values[row])));
    }

    private static ColumnReader Scaled(int scale) =>
        Numbers<double>((array, row) => Decimals.Value(Unscaled(array, row), scale));

    private static BigInteger Unscaled(IArrowArray array, int row) => new(((FixedSizeBinaryArray)array).GetBytes(row));

    private static ColumnReader Plain<T>()
        where T : struct, INumber<T> => Numbers((array, row) => ((PrimitiveArray<T>)array).GetValue(row));

    private static ColumnReader Numbers<T>(Func<IArrowArray, int, T?> read)
        where T : struct, INumber<T>
    {
        var numbers = new NumericColumn<T>();
        return new ColumnReader(numbers, (array, row) => numbers.Add(read(array, row)));
    }

    private static ColumnReader Into<TArray>(TypedColumn column, Action<TArray, int> add) =>
        new(column, (array, row) => add((TArray)array, row));

    /// <summary>A column, and how to add to it a value that is not missing.</summary>
    private sealed record ColumnReader(TypedColumn Column, Action<IArrowArray, int> AddPresent)
    {
        public void Append(IArrowArray array, int row)
        {
            if (array is NullArray || array.IsNull(row))
                Column.AddMissing();
            else
                AddPresent(array, row);
        }
    }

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
