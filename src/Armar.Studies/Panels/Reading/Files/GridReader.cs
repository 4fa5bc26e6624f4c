using System.IO.Compression;
using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Typed;

namespace Armar.Studies.Panels.Reading.Files;

/// <summary>Turns a file into cells. The first bytes decide the format, since file names often lie.</summary>
internal static class GridReader
{
    /// <summary>The file's sheets that are not empty: several only for a workbook.</summary>
    public static List<Grid> Read(byte[] bytes, string source, ReadOptions options, ReadingNotes readingNotes)
    {
        if (IsGzip(bytes))
            bytes = Guarded(source, "gzip file", () => Unzip(bytes, source));
        else if (bytes is [(byte)'P', (byte)'K', 3, 4, ..])
            bytes = Guarded(source, "Excel workbook or zip archive", () => OnlyFile(bytes, source, readingNotes));

        List<Grid> grids = bytes switch
        {
            _ when IsWorkbook(bytes) => Guarded(source, "Excel workbook", () =>
                Workbook.Read(bytes, source, options.Sheet, readingNotes)
            ),
            _ when options.Sheet is not null => throw new InputException(
                $"{source}: this is not a workbook, so it has no sheets. Leave out --sheet."
            ),
            _ when IsParquet(bytes) => OneGrid("Parquet", ParquetTable.Read),
            _ when IsArrow(bytes) => OneGrid("Arrow", ArrowTable.Read),
            _ when StataFile.IsOne(bytes) => OneGrid("Stata", StataFile.Read),
            _ when TsfFile.IsOne(bytes) => OneGrid("tsf", TsfFile.Read),
            _ => [DelimitedText.Read(bytes, source, options.Encoding, readingNotes)],
        };
        grids.RemoveAll(grid => grid.Height == 0);
        string empty = options.Sheet is null ? "file" : "sheet";
        return grids.Count > 0
            ? grids.ConvertAll(grid => grid.HasKnownHeader ? grid : WrappedRows.Unwrap(grid, readingNotes))
            : throw new InputException($"{source}: the {empty} is empty. Export the data again.");

        List<Grid> OneGrid(string format, Func<byte[], string, ReadingNotes, Grid> read)
        {
            readingNotes.Describe("format", format);
            return [Guarded(source, $"{format} file", () => read(bytes, source, readingNotes))];
        }
    }

    public static bool IsGzip(byte[] bytes) => bytes is [0x1F, 0x8B, ..];

    public static bool IsParquet(byte[] bytes) =>
        bytes is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < (byte)' ', ..];

    /// <summary>Whether some unpacked bytes are of none of the other formats.</summary>
    public static bool IsDelimited(byte[] bytes) =>
        !(IsWorkbook(bytes) || IsParquet(bytes) || IsArrow(bytes) || StataFile.IsOne(bytes) || TsfFile.IsOne(bytes));

    public static bool IsWorkbook(byte[] bytes) =>
        bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    // A file, a stream of record batches, or the first version of Feather.
    private static bool IsArrow(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith("ARROW1\0"u8)
        || bytes is [0xFF, 0xFF, 0xFF, 0xFF, ..]
        || (bytes.StartsWith("FEA1"u8) && bytes.EndsWith("FEA1"u8));

    private static byte[] Unzip(byte[] bytes, string source)
    {
        using var unpacked = new GzipContent(new MemoryStream(bytes));
        return FileBytes.ReadToEnd(unpacked, source);
    }

    /// <summary>
    /// The one file that a zip archive holds. An archive of several, as a workbook is, stays as it is.
    /// </summary>
    private static byte[] OnlyFile(byte[] bytes, string source, ReadingNotes readingNotes)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        IEnumerable<ZipArchiveEntry> files = archive.Entries.Where(entry =>
            entry.Name.Length > 0 && !entry.FullName.StartsWith("__MACOSX", StringComparison.Ordinal)
        );

        // ALFRED puts a description beside the data.
        if (files.Skip(1).Any())
            files = files.Where(entry => !entry.Name.StartsWith("readme", StringComparison.OrdinalIgnoreCase));
        if (files.Take(2).ToArray() is not [var only] || only.FullName.StartsWith("xl/", StringComparison.Ordinal))
            return bytes;
        Limits.CheckBytes(source, only.Length);
        readingNotes.Describe("archived file", ReadingNotes.Quote(only.Name));
        using Stream content = only.Open();
        return FileBytes.ReadToEnd(content, source);
    }

    // The readers of binary formats answer a damaged file with exceptions of any type.
    public static T Guarded<T>(string source, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            throw new InputException(
                $"{source}: reading this {format} takes more than the {ProcessMemory.Limit >> 20} MiB of memory that "
                    + "this process may use. Give it more, or keep only the series that you need. "
                    + "If the file should be far smaller than that, it is damaged."
            );
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                $"{source}: this is not a readable {format} ({ReadingNotes.Quote(error.Message)}). "
                    + "Fetch it again, or save the data as CSV."
            );
        }
    }
}
