using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Typed;

namespace Armar.Studies.Panels.Reading.Files;

/// <summary>Turns a Parquet file, or a large text file, into cells some rows at a time.</summary>
internal static class FileParts
{
    private const int HeadBytes = 1 << 18;
    private const int TextBytesPerPackedByte = 8;

    /// <summary>Whether a file can be read in parts, and gains by it.</summary>
    public static bool CanRead(DataFile file, ReadOptions options)
    {
        string path = file.Path;

        // A pipe has no length, and can be read only once.
        if (options.Sheet is not null || options.Table is not null || !File.Exists(path))
            return false;
        long length = new FileInfo(path).Length;
        if (length == 0)
            return false;
        (byte[] head, bool isPacked) = Head(path);
        if (GridReader.IsParquet(head))
            return !isPacked;
        long textBytes = isPacked ? length * TextBytesPerPackedByte : length;
        return file.Partition.Count == 0
            && textBytes > sizeof(long) * options.SampleCells
            && GridReader.IsDelimited(head);
    }

    /// <summary>
    /// The file's rows, the first part of them with its header. A part is valid only until the next is asked for.
    /// </summary>
    public static IEnumerable<Grid> Read(DataFile file, ReadOptions options, ReadingNotes readingNotes)
    {
        string path = file.Path;
        (byte[] head, bool isPacked) = Head(path);
        bool isParquet = GridReader.IsParquet(head);
        string format =
            isParquet ? "Parquet file"
            : isPacked ? "gzip file"
            : "file";

        // Without its last line, the head does not end in the middle of a character.
        byte[] lines = Array.LastIndexOf(head, (byte)'\n') is > 0 and int end ? head[..(end + 1)] : head;
        using Stream content = Open(path, isPacked);
        IEnumerable<Grid> parts = isParquet
            ? ParquetTable.RowGroups(content, path, file.Partition, readingNotes)
            : DelimitedText.Parts(content, lines, path, options, readingNotes);
        using IEnumerator<Grid> part = parts.GetEnumerator();
        while (GridReader.Guarded(path, format, part.MoveNext))
        {
            if (part.Current.Height > 0)
                yield return part.Current;
        }
    }

    /// <summary>
    /// A file's bytes. A large Parquet file is first judged by its footer, so that a refusal is quick.
    /// </summary>
    public static byte[] ReadWhole(string path)
    {
        const int LargeBytes = 1 << 24;
        if (
            File.Exists(path)
            && new FileInfo(path).Length > LargeBytes
            && Head(path) is (var head, false)
            && GridReader.IsParquet(head)
        )
        {
            using Stream content = FileBytes.Open(path);
            GridReader.Guarded(path, "Parquet file", () => ParquetTable.CountRows(content, path));
        }

        return FileBytes.Read(path);
    }

    private static Stream Open(string path, bool isPacked) =>
        isPacked ? new GzipContent(FileBytes.Open(path)) : FileBytes.Open(path);

    private static (byte[] Head, bool IsPacked) Head(string path)
    {
        byte[] head = Start(isPacked: false);
        return GridReader.IsGzip(head)
            ? (GridReader.Guarded(path, "gzip file", () => Start(isPacked: true)), true)
            : (head, false);

        byte[] Start(bool isPacked)
        {
            using Stream content = Open(path, isPacked);
            byte[] bytes = new byte[HeadBytes];
            return bytes[..content.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)];
        }
    }
}
