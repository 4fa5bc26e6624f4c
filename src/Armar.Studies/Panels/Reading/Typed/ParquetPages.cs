using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Parquet.Meta;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Goes through the pages of a flat column in one row group. Its buffers serve page after page.</summary>
internal sealed class ParquetPages(Stream file)
{
    // The fields of a page's header, by their numbers in parquet.thrift. Those within field 8 count from 800.
    private const int Kind = 1;
    private const int UnpackedSize = 2;
    private const int PackedSize = 3;
    private const int Version1 = 500;
    private const int Dictionary = 700;
    private const int Version2 = 800;

    private readonly Dictionary<int, int> _header = [];
    private byte[] _packed = [];
    private byte[] _unpacked = [];
    private int[] _levels = [];

    /// <summary>A page is valid until the next is asked for.</summary>
    public IEnumerable<Page> Of(ColumnMetaData chunk, bool isNullable)
    {
        using var reader = new BinaryReader(file, System.Text.Encoding.UTF8, leaveOpen: true);
        file.Position = chunk.DictionaryPageOffset is > 0 and long first
            ? Math.Min(first, chunk.DataPageOffset)
            : chunk.DataPageOffset;
        for (long left = chunk.NumValues; left > 0; )
        {
            _header.Clear();
            ReadHeader(new ThriftReader(reader), 0);
            int rows = Math.Max(_header.GetValueOrDefault(Version1 + 1), _header.GetValueOrDefault(Version2 + 1));
            if (rows > left || _header[PackedSize] > file.Length - file.Position)
                throw new InvalidDataException("A page is too long.");
            Memory<byte> packed = Room(ref _packed, _header[PackedSize]);
            file.ReadExactly(packed.Span);
            Page page = (PageType)_header[Kind] switch
            {
                PageType.DICTIONARY_PAGE => new Page(
                    null,
                    _header[Dictionary + 1],
                    default,
                    Unpack(packed, chunk.Codec, 0)
                ),
                PageType.DATA_PAGE => OfVersion1(Unpack(packed, chunk.Codec, 0), isNullable),
                _ => OfVersion2(packed, chunk.Codec, isNullable),
            };
            left -= page.Encoding is null ? 0 : page.Count;
            yield return page.Count >= 0 && left >= 0 ? page : throw new InvalidDataException("A page is too long.");
        }
    }

    /// <summary>
    /// Decodes runs of numbers of some bits each, which are either repeated or packed in groups of eight.
    /// </summary>
    public static void DecodeRuns(ReadOnlySpan<byte> runs, int bits, Span<int> numbers)
    {
        int read = 0;
        while (!numbers.IsEmpty)
        {
            long header = 0;
            for (int shift = 0; shift == 0 || runs[read - 1] >= 0x80; shift += 7)
                header |= (long)(runs[read++] & 0x7F) << shift;
            bool isRepeated = (header & 1) == 0;
            int length = (int)Math.Min(isRepeated ? header >> 1 : 8 * (header >> 1), numbers.Length);
            ulong buffer = 0;
            for (int at = 0, buffered = 0; at < (isRepeated ? 1 : length); at++, buffered -= bits, buffer >>= bits)
            {
                for (; buffered < bits; buffered += 8)
                    buffer |= (ulong)runs[read++] << buffered;
                numbers[at] = (int)(buffer & ((1UL << bits) - 1));
            }

            if (isRepeated)
                numbers[..length].Fill(numbers[0]);
            numbers = numbers[length..];
        }
    }

    /// <summary>The start of a buffer, which grows if it must.</summary>
    public static Memory<T> Room<T>(ref T[] buffer, int length)
    {
        if (length > Limits.Bytes / sizeof(int))
            throw new InvalidDataException("A page is too long.");
        if (buffer.Length < length)
            buffer = GC.AllocateUninitializedArray<T>(length + (length / 4));
        return buffer.AsMemory(0, length);
    }

    private Page OfVersion1(Memory<byte> content, bool isNullable)
    {
        (int count, var encoding) = (_header[Version1 + 1], (Encoding)_header[Version1 + 2]);
        if (!isNullable)
            return new Page(encoding, count, default, content);
        if ((Encoding)_header[Version1 + 3] == Encoding.BIT_PACKED)
            throw new NotSupportedException("missing values in the encoding BIT_PACKED");
        int end = sizeof(int) + BitConverter.ToInt32(content.Span);
        return new Page(encoding, count, Levels(content.Span[sizeof(int)..end], count), content[end..]);
    }

    // Here the levels are not compressed, and the values need not be.
    private Page OfVersion2(Memory<byte> packed, CompressionCodec codec, bool isNullable)
    {
        (int count, var encoding, int end) = (
            _header[Version2 + 1],
            (Encoding)_header[Version2 + 4],
            _header[Version2 + 5]
        );
        bool isPacked = _header.GetValueOrDefault(Version2 + 7, 1) == 1 && end < packed.Length;
        Memory<byte> values = isPacked ? Unpack(packed[end..], codec, end) : packed[end..];
        return new Page(encoding, count, isNullable ? Levels(packed.Span[..end], count) : default, values);
    }

    private Memory<int> Levels(ReadOnlySpan<byte> runs, int count)
    {
        Memory<int> levels = Room(ref _levels, count);
        DecodeRuns(runs, 1, levels.Span);
        return levels;
    }

    private Memory<byte> Unpack(Memory<byte> packed, CompressionCodec codec, int levelBytes)
    {
        if (codec == CompressionCodec.UNCOMPRESSED)
            return packed;
        Memory<byte> bytes = Room(ref _unpacked, _header[UnpackedSize] - levelBytes);

        // A column without values has an empty dictionary, and LZ4 takes an empty result for a failure.
        if (bytes.IsEmpty)
            return bytes;
        int length = codec switch
        {
            CompressionCodec.SNAPPY => Snappier.Snappy.Decompress(packed.Span, bytes.Span),
            CompressionCodec.LZ4_RAW => LZ4Codec.Decode(packed.Span, bytes.Span),
            CompressionCodec.BROTLI => BrotliDecoder.TryDecompress(packed.Span, bytes.Span, out int written)
                ? written
                : -1,
            CompressionCodec.ZSTD => Zstd(),
            CompressionCodec.LZ4 => Lz4(packed.Span, bytes.Span),
            CompressionCodec.GZIP => Gzip(),
            _ => throw new NotSupportedException($"the compression {codec}"),
        };
        return length == bytes.Length ? bytes : throw new InvalidDataException("A page cannot be unpacked.");

        int Zstd()
        {
            using var decompressor = new ZstdSharp.Decompressor();
            return decompressor.Unwrap(packed.Span, bytes.Span);
        }

        int Gzip()
        {
            using var content = new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress);
            return content.ReadAtLeast(bytes.Span, bytes.Length, throwOnEndOfStream: false);
        }
    }

    /// <summary>Hadoop puts its two lengths before each block. Other writers have one block, without them.</summary>
    private static int Lz4(ReadOnlySpan<byte> packed, Span<byte> bytes)
    {
        const int Lengths = 2 * sizeof(int);
        int written = 0;
        for (ReadOnlySpan<byte> rest = packed; rest.Length > Lengths; )
        {
            int length = BinaryPrimitives.ReadInt32BigEndian(rest[sizeof(int)..]);
            if (length < 1 || length > rest.Length - Lengths)
                break;
            written += Math.Max(0, LZ4Codec.Decode(rest.Slice(Lengths, length), bytes[written..]));
            rest = rest[(Lengths + length)..];
        }

        return written == bytes.Length ? written : LZ4Codec.Decode(packed, bytes);
    }

    /// <summary>Collects the whole numbers and flags of a page's header, and of the structs directly in it.</summary>
    private void ReadHeader(ThriftReader thrift, int parent) =>
        thrift.Fields(field =>
        {
            if (thrift.IsWhole)
                _header[(100 * parent) + field] = (int)thrift.Whole();
            else if (thrift.IsStruct && parent == 0)
                ReadHeader(thrift, field);
        });

    /// <param name="Encoding">Of its values. Null for the page that holds the column's dictionary.</param>
    /// <param name="Count">Its rows, or the dictionary's entries.</param>
    /// <param name="Levels">Zero for each row without a value. Empty if every row must have one.</param>
    /// <param name="Values">Those of the other rows.</param>
    public readonly record struct Page(
        Encoding? Encoding,
        int Count,
        ReadOnlyMemory<int> Levels,
        ReadOnlyMemory<byte> Values
    );
}
