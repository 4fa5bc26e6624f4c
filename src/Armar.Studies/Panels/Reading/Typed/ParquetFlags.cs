using System.IO.Compression;
using K4os.Compression.LZ4;
using Parquet.Meta;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>
/// Reads true and false where they are run-length encoded, as they are in data pages of version 2. Parquet.Net 6.1
/// divides by zero on them, and keeps its pages to itself.
/// </summary>
internal static class ParquetFlags
{
    // The fields of a page's header, by their numbers in parquet.thrift. Those within field 8 count from 800.
    private const int UnpackedSize = 2;
    private const int PackedSize = 3;
    private const int Values = 801;
    private const int Nulls = 802;
    private const int ValueEncoding = 804;
    private const int LevelsSize = 805;
    private const int IsPacked = 807;

    /// <summary>Adds a column chunk's values, unless they are encoded in another way.</summary>
    public static bool TryRead(Stream file, ColumnMetaData chunk, bool isNullable, NumericColumn<byte> flags)
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Position = chunk.DataPageOffset;
        for (long read = 0; read < chunk.NumValues; )
        {
            Dictionary<int, int> header = [];
            ReadFields(reader, 0, header);
            if (read == 0 && header.GetValueOrDefault(ValueEncoding) != (int)Encoding.RLE)
                return false;
            int count = header[Values];
            if (count < 1 || count > Math.Min(chunk.NumValues - read, Limits.Cells) || header[PackedSize] > file.Length)
                throw new InvalidDataException("A page has the wrong length.");
            byte[] levels = reader.ReadBytes(header[LevelsSize]);
            byte[] body = reader.ReadBytes(header[PackedSize] - levels.Length);
            if (header.GetValueOrDefault(IsPacked, 1) == 1 && body.Length > 0)
                body = Unpack(body, chunk.Codec, header[UnpackedSize] - levels.Length);

            // The values, unlike the levels, begin with their length.
            byte[] values = Bits([.. body.Skip(sizeof(int))], count - header[Nulls]);
            byte[]? isPresent = isNullable ? Bits(levels, count) : null;
            for (int row = 0, next = 0; row < count; row++)
                flags.Add(isPresent?[row] == 0 ? null : values[next++]);
            read += count;
        }

        return true;
    }

    /// <summary>Collects the whole numbers and flags of a struct in Thrift's compact protocol.</summary>
    private static void ReadFields(BinaryReader reader, int parent, Dictionary<int, int> fields)
    {
        const int True = 1,
            False = 2,
            Int16 = 4,
            Int64 = 6,
            Binary = 8,
            Struct = 12;
        const int DeepestParent = 10_000;
        int number = 0;
        for (int tag; (tag = reader.ReadByte()) != 0; )
        {
            number = tag >> 4 == 0 ? Signed() : number + (tag >> 4);
            int field = (100 * parent) + number;
            switch (tag & 0xF)
            {
                case True or False:
                    fields[field] = (tag & 0xF) == True ? 1 : 0;
                    break;
                case >= Int16 and <= Int64:
                    fields[field] = Signed();
                    break;
                case Binary:
                    reader.BaseStream.Seek((uint)reader.Read7BitEncodedInt(), SeekOrigin.Current);
                    break;
                case Struct when field is > 0 and < DeepestParent && number > 0:
                    ReadFields(reader, field, fields);
                    break;
                default:
                    throw new InvalidDataException("A page has an unknown header.");
            }
        }

        int Signed()
        {
            long zigzag = reader.Read7BitEncodedInt64();
            return (int)((zigzag >>> 1) ^ -(zigzag & 1));
        }
    }

    /// <summary>Decodes runs of one bit, each either repeated or packed eight to a byte.</summary>
    private static byte[] Bits(byte[] runs, int count)
    {
        using var reader = new BinaryReader(new MemoryStream(runs));
        byte[] bits = new byte[count];
        for (int filled = 0; filled < count; )
        {
            int run = reader.Read7BitEncodedInt();
            bool isRepeated = (run & 1) == 0;
            long length = isRepeated ? run >>> 1 : 8L * (run >>> 1);
            int current = isRepeated ? reader.ReadByte() : 0;
            for (int at = 0; at < length && filled < count; at++)
            {
                if (!isRepeated)
                    current = at % 8 == 0 ? reader.ReadByte() : current >> 1;
                bits[filled++] = (byte)(current & 1);
            }
        }

        return bits;
    }

    private static byte[] Unpack(byte[] packed, CompressionCodec codec, int length)
    {
        byte[] bytes =
            length <= Limits.Cells ? new byte[length] : throw new InvalidDataException("A page is too long.");
        switch (codec)
        {
            case CompressionCodec.UNCOMPRESSED:
                return packed;
            case CompressionCodec.SNAPPY:
                return bytes[..Snappier.Snappy.Decompress(packed, bytes)];
            case CompressionCodec.LZ4_RAW:
                return bytes[..LZ4Codec.Decode(packed, bytes)];
        }

        using Stream content = codec switch
        {
            CompressionCodec.GZIP => new GZipStream(new MemoryStream(packed), CompressionMode.Decompress),
            CompressionCodec.BROTLI => new BrotliStream(new MemoryStream(packed), CompressionMode.Decompress),
            CompressionCodec.ZSTD => new ZstdSharp.DecompressionStream(new MemoryStream(packed)),
            _ => throw new InvalidDataException($"The compression {codec} is not known."),
        };
        content.ReadExactly(bytes);
        return bytes;
    }
}
