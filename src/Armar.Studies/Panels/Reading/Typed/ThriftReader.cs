namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>
/// Reads Thrift's compact protocol, in which Parquet describes its pages and columns. No length is believed before its
/// bytes have been read, so a damaged file is refused quickly.
/// </summary>
internal sealed class ThriftReader(BinaryReader bytes)
{
    private const int Deepest = 16;

    /// <summary>The type of the value that comes next, until it has been read.</summary>
    private Wire _next = Wire.Struct;
    private int _depth;

    private enum Wire
    {
        None,
        True,
        False,
        Byte,
        Int16,
        Int32,
        Int64,
        Double,
        Binary,
        List,
        Set,
        Map,
        Struct,
    }

    public bool IsStruct => _next == Wire.Struct;

    public bool IsWhole => _next is Wire.True or Wire.False or Wire.Int16 or Wire.Int32 or Wire.Int64;

    /// <summary>Calls an action with the number of each field. A field that it does not read is skipped.</summary>
    public void Fields(Action<int> read)
    {
        Take(IsStruct && ++_depth <= Deepest);
        for (int tag, number = 0; (tag = bytes.ReadByte()) != 0; Skip())
        {
            number = tag >> 4 == 0 ? (int)Signed() : number + (tag >> 4);
            _next = (Wire)(tag & 0xF);
            read(number);
        }

        _depth--;
    }

    public List<T> List<T>(Func<T> read)
    {
        List<T> items = [];
        Items(() => items.Add(read()));
        return items;
    }

    /// <summary>A whole number, or a flag as one or zero.</summary>
    public long Whole() =>
        Take(IsWhole) switch
        {
            Wire.True => 1,
            Wire.False => 0,
            _ => Signed(),
        };

    public string Text() => System.Text.Encoding.UTF8.GetString(bytes.ReadBytes(Length()));

    private void Items(Action read)
    {
        const int LongList = 15;
        Take(_next is Wire.List or Wire.Set && ++_depth <= Deepest);
        int tag = bytes.ReadByte();
        int count = tag >> 4 == LongList ? bytes.Read7BitEncodedInt() : tag >> 4;
        for (int item = 0; item < count; item++)
        {
            // In a list a flag takes a byte, whereas a field has it in its tag.
            _next = (Wire)(tag & 0xF) is var type and > Wire.False ? type : Wire.Byte;
            read();
        }

        _depth--;
    }

    private void Skip()
    {
        switch (_next)
        {
            case Wire.None:
                break;
            case Wire.Byte or Wire.Double:
                bytes.ReadExactly(stackalloc byte[Take(true) == Wire.Byte ? 1 : sizeof(double)]);
                break;
            case Wire.Binary:
                bytes.BaseStream.Seek(Length(), SeekOrigin.Current);
                break;
            case Wire.List or Wire.Set:
                Items(Skip);
                break;
            case Wire.Struct:
                Fields(_ => { });
                break;
            default:
                Whole();
                break;
        }
    }

    private int Length()
    {
        Take(_next == Wire.Binary);
        int length = bytes.Read7BitEncodedInt();
        return length >= 0 && length <= bytes.BaseStream.Length - bytes.BaseStream.Position
            ? length
            : throw new InvalidDataException("It is cut short.");
    }

    private long Signed()
    {
        long zigzag = bytes.Read7BitEncodedInt64();
        return (zigzag >>> 1) ^ -(zigzag & 1);
    }

    private Wire Take(bool isExpected)
    {
        (Wire type, _next) = (_next, Wire.None);
        return isExpected ? type : throw new InvalidDataException("Its description is damaged.");
    }
}
