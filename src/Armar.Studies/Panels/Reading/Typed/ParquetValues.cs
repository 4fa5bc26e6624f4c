using System.Runtime.InteropServices;
using Parquet.Meta;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>
/// Decodes a column's pages where Parquet.Net 6.1 falls short. It divides by zero on the flags in pages of version 2,
/// and for texts and measurements it allocates several times the file's size. It still reads all other columns.
/// </summary>
/// <param name="pages">The file.</param>
/// <param name="decode">Fills some values from a page that does not use the dictionary.</param>
internal sealed class ParquetValues<T>(ParquetPages pages, ParquetValues<T>.Decoder decode)
    where T : struct
{
    private T[] _dictionary = [];
    private T[] _values = [];
    private int[] _indexes = [];

    public delegate void Decoder(ReadOnlySpan<byte> bytes, Span<T> values);

    /// <summary>Adds a row group's values to a column, in runs between the missing ones.</summary>
    public void Append(ColumnMetaData chunk, bool isNullable, TypedColumn column, Action<ReadOnlySpan<T>> add)
    {
        Span<T> dictionary = [];
        foreach (ParquetPages.Page page in pages.Of(chunk, isNullable))
        {
            ReadOnlySpan<byte> bytes = page.Values.Span;
            if (page.Encoding is null)
            {
                dictionary = ParquetPages.Room(ref _dictionary, page.Count).Span;
                decode(bytes, dictionary);
                continue;
            }

            Span<T> values = ParquetPages.Room(ref _values, page.Count - page.Levels.Span.Count(0)).Span;
            if (page.Encoding is Encoding.RLE_DICTIONARY or Encoding.PLAIN_DICTIONARY && !values.IsEmpty)
                LookUp(bytes, dictionary, values);
            else if (!values.IsEmpty)
                decode(bytes, values);
            ParquetValues.AddRuns(values, page.Levels.Span, column, add);
        }
    }

    private void LookUp(ReadOnlySpan<byte> bytes, ReadOnlySpan<T> dictionary, Span<T> values)
    {
        Span<int> indexes = ParquetPages.Room(ref _indexes, values.Length).Span;
        if (bytes[0] == 0)
            indexes.Clear();
        else
            ParquetPages.DecodeRuns(bytes[1..], bytes[0], indexes);
        for (int at = 0; at < values.Length; at++)
            values[at] = dictionary[indexes[at]];
    }
}

/// <summary>The encodings that <see cref="ParquetValues{T}"/> reads.</summary>
internal static class ParquetValues
{
    /// <summary>Whether a column's values are plain or in a dictionary, and compressed in a current way.</summary>
    public static bool AreUsual(ColumnMetaData chunk) =>
        chunk.Codec is not (CompressionCodec.LZO or CompressionCodec.LZ4)
        && chunk.Encodings.TrueForAll(encoding =>
            encoding is Encoding.PLAIN or Encoding.RLE or Encoding.RLE_DICTIONARY or Encoding.PLAIN_DICTIONARY
        );

    /// <summary>The file leaves out missing values, and marks their rows with a level of zero.</summary>
    public static void AddRuns<T>(
        ReadOnlySpan<T> values,
        ReadOnlySpan<int> levels,
        TypedColumn column,
        Action<ReadOnlySpan<T>> add
    )
    {
        for (int run; (run = levels.IndexOf(0)) >= 0; levels = levels[(run + 1)..])
        {
            add(values[..run]);
            values = values[run..];
            column.AddMissing();
        }

        add(values);
    }

    public static void Fixed<T>(ReadOnlySpan<byte> bytes, Span<T> values)
        where T : struct => MemoryMarshal.Cast<byte, T>(bytes)[..values.Length].CopyTo(values);

    /// <summary>Flags that are run-length encoded follow their length in bytes.</summary>
    public static void Flags(ReadOnlySpan<byte> bytes, Span<int> values) =>
        ParquetPages.DecodeRuns(bytes[sizeof(int)..], 1, values);

    /// <summary>Each text follows its length in bytes, and becomes its code in a column.</summary>
    public static void Texts(ReadOnlySpan<byte> bytes, Span<int> codes, TextColumn column)
    {
        Span<char> text = stackalloc char[256];
        foreach (ref int code in codes)
        {
            ReadOnlySpan<byte> utf8 = bytes.Slice(sizeof(int), BitConverter.ToInt32(bytes));
            if (utf8.Length > text.Length)
                text = new char[2 * utf8.Length];
            code = column.Code(text[..System.Text.Encoding.UTF8.GetChars(utf8, text)]);
            bytes = bytes[(sizeof(int) + utf8.Length)..];
        }
    }
}
