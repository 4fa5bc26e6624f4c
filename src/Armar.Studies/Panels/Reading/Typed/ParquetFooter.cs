using Parquet.Meta;
using Type = Parquet.Meta.Type;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>
/// What a Parquet file says of its columns and row groups. Fields have their numbers in parquet.thrift. Parquet.Net 6.1
/// can hang on a damaged footer, so only its types are used.
/// </summary>
internal sealed class ParquetFooter
{
    private readonly ThriftReader _thrift;

    public ParquetFooter(Stream file)
    {
        const int Tail = 2 * sizeof(int);
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Seek(-Tail, SeekOrigin.End);
        int length = reader.ReadInt32();
        if (
            !reader.ReadBytes(sizeof(int)).AsSpan().SequenceEqual("PAR1"u8)
            || length < 0
            || length > file.Length - Tail
        )
        {
            throw new InvalidDataException("It is cut short.");
        }
        file.Seek(-Tail - (long)length, SeekOrigin.End);
        using var footer = new BinaryReader(new MemoryStream(reader.ReadBytes(length)));
        _thrift = new ThriftReader(footer);
        _thrift.Fields(field =>
        {
            if (field == 2)
                Schema = _thrift.List(Element);
            else if (field == 4)
                Groups = _thrift.List(Group);
            else if (field == 5)
                _thrift.List(Pair).ForEach(pair => Metadata[pair.Key] = pair.Value ?? "");
        });
    }

    /// <summary>After its root, each field before its members.</summary>
    public List<SchemaElement> Schema { get; private set; } = [];

    public List<RowGroup> Groups { get; private set; } = [];

    public Dictionary<string, string> Metadata { get; } = [];

    private SchemaElement Element() =>
        Struct<SchemaElement>(
            (element, field) =>
                field switch
                {
                    1 => element.Type = (Type)Whole(),
                    2 => element.TypeLength = Whole(),
                    3 => element.RepetitionType = (FieldRepetitionType)Whole(),
                    4 => element.Name = _thrift.Text(),
                    5 => element.NumChildren = Whole(),
                    6 => element.ConvertedType = (ConvertedType)Whole(),
                    7 => element.Scale = Whole(),
                    8 => element.Precision = Whole(),
                    10 => element.LogicalType = Logical(),
                    _ => null,
                }
        );

    private LogicalType Logical() =>
        Struct<LogicalType>(
            (type, field) =>
                field switch
                {
                    1 => type.STRING = new(),
                    5 => type.DECIMAL = Struct<DecimalType>(
                        (exact, member) => member == 1 ? exact.Scale = Whole() : null
                    ),
                    6 => type.DATE = new(),
                    7 => type.TIME = Struct<TimeType>((time, member) => member == 2 ? time.Unit = Unit() : null),
                    8 => type.TIMESTAMP = Struct<TimestampType>(
                        (time, member) => member == 2 ? time.Unit = Unit() : null
                    ),
                    10 => type.INTEGER = Struct<IntType>(
                        (whole, member) => member == 2 ? whole.IsSigned = Whole() == 1 : null
                    ),
                    14 => type.UUID = new(),
                    15 => type.FLOAT16 = new(),
                    _ => null,
                }
        );

    private TimeUnit Unit() =>
        Struct<TimeUnit>(
            (unit, field) =>
                field switch
                {
                    1 => unit.MILLIS = new(),
                    2 => unit.MICROS = new(),
                    3 => unit.NANOS = new(),
                    _ => null,
                }
        );

    private RowGroup Group() =>
        Struct<RowGroup>(
            (group, field) =>
                field switch
                {
                    1 => group.Columns = _thrift.List(Chunk),
                    2 => group.TotalByteSize = _thrift.Whole(),
                    3 => group.NumRows = _thrift.Whole(),
                    _ => null,
                }
        );

    private ColumnChunk Chunk() => Struct<ColumnChunk>((chunk, field) => field == 3 ? chunk.MetaData = Pages() : null);

    private ColumnMetaData Pages() =>
        Struct<ColumnMetaData>(
            (pages, field) =>
                field switch
                {
                    1 => pages.Type = (Type)Whole(),
                    4 => pages.Codec = (CompressionCodec)Whole(),
                    5 => pages.NumValues = _thrift.Whole(),
                    9 => pages.DataPageOffset = _thrift.Whole(),
                    11 => pages.DictionaryPageOffset = _thrift.Whole(),
                    12 => pages.Statistics = Counts(),
                    _ => null,
                }
        );

    private Statistics Counts() =>
        Struct<Statistics>((counts, field) => field == 3 ? counts.NullCount = _thrift.Whole() : null);

    private KeyValue Pair() =>
        Struct<KeyValue>(
            (pair, field) =>
                field switch
                {
                    1 => pair.Key = _thrift.Text(),
                    2 => pair.Value = _thrift.Text(),
                    _ => null,
                }
        );

    private int Whole() => (int)_thrift.Whole();

    /// <summary>A new value, of which a function sets each field that it knows.</summary>
    private T Struct<T>(Func<T, int, object?> set)
        where T : new()
    {
        var value = new T();
        _thrift.Fields(field => set(value, field));
        return value;
    }
}
