using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Armar.Studies.Panels.Reading.Dates;
using Parquet;
using Parquet.Schema;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Reads the flat columns of a Parquet file.</summary>
internal sealed class ParquetTable : IDisposable
{
    private readonly ParquetReader _reader;
    private readonly ParquetPages _pages;
    private readonly DataField[] _fields;
    private readonly FrameMetadata _metadata;
    private readonly ColumnReader[] _columns;

    private ParquetTable(Stream content, string source, ReadingNotes readingNotes)
    {
        _pages = new ParquetPages(content);
        _reader = Wait(() => ParquetReader.CreateAsync(content));
        _fields = [.. _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray && !HoldsBytes(field))];
        readingNotes.NoteAny(
            "Left out because they hold lists, records or bytes",
            [.. _reader.Schema.Fields.Except(_fields).Select(field => ReadingNotes.Quote(field.Name))]
        );

        _metadata = new FrameMetadata(source, _reader.CustomMetadata, readingNotes);
        Apache.Arrow.Schema? schema = _reader.CustomMetadata.TryGetValue("ARROW:schema", out string? encoded)
            ? ArrowTable.Schema(Convert.FromBase64String(encoded), source)
            : null;
        _columns = Array.ConvertAll(_fields, field =>
            ReaderOf(field, schema?.FieldsLookup[field.Name].FirstOrDefault(), _metadata, source)
        );
    }

    private List<Parquet.Meta.RowGroup> Groups => _reader.Metadata!.RowGroups;

    public static TypedTable Read(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        using var file = new ParquetTable(new MemoryStream(bytes), source, readingNotes);
        file.Load(0, file.Groups.Count, source);
        return file._metadata.Table(
            [.. file._fields.Select(field => field.Name)],
            [.. file._columns.Select(column => column.Column)]
        );
    }

    /// <summary>
    /// A table for each row group, or for several small ones, with some constant columns added. Each takes the place
    /// of the one before.
    /// </summary>
    public static IEnumerable<TypedTable> RowGroups(
        Stream content,
        string source,
        IReadOnlyList<(string Name, string Value)> constants,
        ReadingNotes readingNotes
    )
    {
        const int FewestRows = 1 << 16;
        using var file = new ParquetTable(content, source, readingNotes);
        List<string> names = [.. file._fields.Select(field => field.Name)];
        constants = [.. constants.Where(constant => !names.Contains(constant.Name))];
        long rowsBefore = 0;
        for (int first = 0, end = 0; first < file.Groups.Count; first = end)
        {
            for (long sum = 0; end < file.Groups.Count && sum < FewestRows; end++)
                sum += file.Groups[end].NumRows;
            if (file.Groups[first..end].Sum(group => (double)group.NumRows) * names.Count > Limits.Cells)
            {
                throw new InputException(
                    $"{source}: one row group has more than the limit of {Limits.Cells / 1_000_000} million cells. "
                        + "Write the file with smaller ones, as with pyarrow's row_group_size."
                );
            }

            int rows = file.Load(first, end, source);
            yield return file._metadata.Table(
                [.. names, .. constants.Select(constant => constant.Name)],
                [
                    .. file._columns.Select(column => column.Column),
                    .. constants.Select(one => Repeated(one.Value, rows)),
                ],
                rowsBefore
            );
            rowsBefore += rows;
        }
    }

    /// <summary>How many rows a file has. It is refused if they are too many to be read at once.</summary>
    public static int CountRows(Stream content, string source)
    {
        using var file = new ParquetTable(content, source, new ReadingNotes());
        return file.CountRows(0, file.Groups.Count, source);
    }

    public void Dispose() => _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();

    // The library is asynchronous only. On the pool it cannot deadlock a caller's synchronisation context.
    private static T Wait<T>(Func<Task<T>> work) =>
        (
            SynchronizationContext.Current is null && TaskScheduler.Current == TaskScheduler.Default
                ? work()
                : Task.Run(work)
        )
            .GetAwaiter()
            .GetResult();

    private static TextColumn Repeated(string text, int rows)
    {
        var column = new TextColumn();
        for (int row = 0; row < rows; row++)
            column.Add(text.AsSpan());
        return column;
    }

    private int CountRows(int first, int end, string source)
    {
        double rows = Groups[first..end].Sum(group => (double)group.NumRows);
        Limits.CheckCells(source, rows * Math.Max(1, _fields.Length));
        Limits.CheckUnpacked(source, Groups[first..end].Sum(group => (double)group.TotalByteSize));
        return (int)rows;
    }

    /// <summary>Fills the columns with some row groups, and gives the number of their rows.</summary>
    private int Load(int first, int end, string source)
    {
        int rows = CountRows(first, end, source);
        foreach (ColumnReader column in _columns)
        {
            column.Column.Clear();
            column.Column.Reserve(rows);
        }

        return Wait(async () =>
        {
            for (int index = first; index < end; index++)
            {
                using ParquetRowGroupReader group = _reader.OpenRowGroupReader(index);
                foreach (ColumnReader column in _columns)
                    await column.Append(group);
            }

            return rows;
        });
    }

    private ColumnReader ReaderOf(DataField field, Apache.Arrow.Field? inSchema, FrameMetadata metadata, string source)
    {
        var moments = new MomentColumn(
            zone: field.ClrType == typeof(DateTime) ? metadata.ZoneOf(field.Name, inSchema) : null
        );
        var texts = new TextColumn();
        var flags = new NumericColumn<int>();
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Int64 when metadata.Period(field.Name, inSchema) is { } period => Periods(period),
            TypeCode.Double => Measurements<double>(),
            TypeCode.Single when field.SchemaElement?.Type == Parquet.Meta.Type.FLOAT => Measurements<float>(),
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
            TypeCode.Boolean => Directly<int>(
                Into<bool>(flags, flag => flags.Add(flag ? 1 : 0)),
                chunk => _pages.Of(chunk, field.IsNullable).FirstOrDefault().Encoding == Parquet.Meta.Encoding.RLE,
                ParquetValues.Flags,
                flags.AddRange
            ),
            TypeCode.DateTime => InRuns<DateTime>(moments, moments.AddToSecond),
            _ when field.ClrType == typeof(DateOnly) => Into<DateOnly>(moments, day =>
                moments.Add(day.ToDateTime(default))
            ),
            _ when field.ClrType == typeof(TimeOnly) => Into<TimeOnly>(texts, time =>
                texts.Add(time, ClockText.Format)
            ),
            _ when field.ClrType == typeof(Guid) => Into<Guid>(texts, id => texts.Add(id)),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) => Directly<int>(
                Into<ReadOnlyMemory<char>>(texts, text => texts.Add(text.Span)),
                chunk => chunk.Type == Parquet.Meta.Type.BYTE_ARRAY,
                (bytes, codes) => ParquetValues.Texts(bytes, codes, texts),
                texts.AddCodes
            ),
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
            return InRuns<T>(numbers, numbers.AddRange);
        }

        ColumnReader Measurements<T>()
            where T : struct, INumber<T>
        {
            var numbers = new NumericColumn<T>();
            return Directly<T>(InRuns<T>(numbers, numbers.AddRange), _ => true, ParquetValues.Fixed, numbers.AddRange);
        }

        ColumnReader Directly<T>(
            ColumnReader byLibrary,
            Predicate<Parquet.Meta.ColumnMetaData> applies,
            ParquetValues<T>.Decoder decode,
            Action<ReadOnlySpan<T>> add
        )
            where T : struct
        {
            var values = new ParquetValues<T>(_pages, decode);
            return new ColumnReader(byLibrary.Column, group =>
            {
                if (
                    group.GetMetadata(field)?.MetaData is not { } chunk
                    || chunk.NumValues != group.RowCount
                    || !ParquetValues.AreUsual(chunk)
                    || !applies(chunk)
                )
                {
                    return byLibrary.Append(group);
                }
                values.Append(chunk, field.IsNullable, byLibrary.Column, add);
                return Task.CompletedTask;
            });
        }

        ColumnReader Into<T>(TypedColumn column, Action<T> add)
            where T : struct => InRuns<T>(column, run =>
            {
                foreach (T value in run)
                    add(value);
            });

        ColumnReader InRuns<T>(TypedColumn column, Action<ReadOnlySpan<T>> add)
            where T : struct => new(column, group => Append(group, field, column, add));
    }

    private static async Task Append<T>(
        ParquetRowGroupReader group,
        DataField field,
        TypedColumn column,
        Action<ReadOnlySpan<T>> add
    )
        where T : struct
    {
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
        Span<int> marks = levels.AsSpan(0, field.IsNullable ? rows : 0);
        ParquetValues.AddRuns(values.AsSpan(0, rows - marks.Count(0)), marks, column, add);
        ArrayPool<T>.Shared.Return(values, clearArray: RuntimeHelpers.IsReferenceOrContainsReferences<T>());
        ArrayPool<int>.Shared.Return(levels);
    }

    private static bool HoldsBytes(DataField field) =>
        field.ClrType == typeof(byte[]) || field.ClrType == typeof(ReadOnlyMemory<byte>);

    /// <summary>A column, and how to add a row group's values to it.</summary>
    private sealed record ColumnReader(TypedColumn Column, Func<ParquetRowGroupReader, Task> Append);
}
