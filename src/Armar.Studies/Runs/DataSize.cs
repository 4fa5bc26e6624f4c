using System.Buffers;
using System.IO.Compression;
using Armar.Studies.Core;
using Armar.Studies.Panels;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Typed;

namespace Armar.Studies.Runs;

/// <summary>
/// How much memory some data files will take, judged in a small part of the time that reading them takes. It errs on
/// the low side, so that nothing is refused that could have been read.
/// </summary>
/// <param name="ReadingBytes">What the largest of the files takes while it is being read.</param>
/// <param name="Numbers">The numbers in them all.</param>
internal readonly record struct DataSize(long ReadingBytes, long Numbers)
{
    /// <summary>
    /// A study holds each number in its series and in its stored form, and copies that for the journal.
    /// </summary>
    private const int StudyBytesPerNumber = 28;

    /// <summary>No file is expected to take more memory than this many times its size, even if it is packed.</summary>
    private const int MostGrowth = 200;

    /// <summary>What the command takes with next to no data.</summary>
    private const int ProgramBytes = 12 << 20;

    private static readonly SearchValues<byte> CellEnds = SearchValues.Create(",;\t|\n"u8);

    /// <summary>
    /// What a study takes. If it reads only some of the columns, nobody can say how many numbers it keeps.
    /// </summary>
    public long For(SettingTable settings)
    {
        SettingKey[] selecting = [DataKeys.SkipColumns, DataKeys.ValueColumn, DataKeys.Sheet, DataKeys.Table];
        return selecting.Any(key => settings.Has(key))
            ? ReadingBytes
            : Math.Max(ReadingBytes, Numbers * StudyBytesPerNumber);
    }

    /// <summary>Files that are far too small to matter are not opened, and nor are pipes and folders.</summary>
    public static DataSize Of(IEnumerable<string> paths)
    {
        string[] files = [.. paths.Distinct().Where(path => LengthOf(path) > 0)];
        if (files.Sum(LengthOf) * MostGrowth < ProcessMemory.Limit)
            return default;
        DataSize[] sizes = Array.ConvertAll(files, OfFile);
        return new DataSize(sizes.Max(size => size.ReadingBytes), sizes.Sum(size => size.Numbers));
    }

    /// <exception cref="InputException">This process does not have so much memory.</exception>
    public static void Require(long bytes, IEnumerable<string> paths)
    {
        bytes += ProgramBytes;
        if (bytes > ProcessMemory.Limit)
        {
            throw new InputException(
                $"{string.Join(", ", paths)}: the data needs at least {bytes >> 20} MiB of memory, and this process "
                    + $"may use {ProcessMemory.Limit >> 20} MiB. Give it more, or keep only the series that you need. "
                    + Limits.Independent
            );
        }
    }

    private static long LengthOf(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true } file
            ? file.Length
            : 0;

    public static DataSize OfFile(string path)
    {
        try
        {
            using FileStream file = FileBytes.Open(path);
            byte[] head = new byte[Math.Min(file.Length, 1 << 12)];
            file.ReadExactly(head);
            file.Position = 0;
            if (GridReader.IsGzip(head))
            {
                using var unpacked = new GZipStream(file, CompressionMode.Decompress);
                return OfText(unpacked);
            }

            return head switch
            {
                [(byte)'P', (byte)'K', 3, 4, ..] => OfArchive(file),
                _ when GridReader.IsParquet(head) => OfParquet(file),
                _ when GridReader.IsDelimited(head) => OfText(file),
                _ => OfTable(file.Length, numbers: file.Length / (2 * sizeof(double))),
            };
        }
        catch (Exception)
        {
            // A damaged file may raise an error of any type, and the reader will say what is wrong with it.
            return default;
        }
    }

    private static DataSize OfTable(long bytes, long numbers) => new(bytes + (numbers * sizeof(double)), numbers);

    /// <summary>A text is held twice: as it was read, and as cells with the place where each ends.</summary>
    private static DataSize OfText(Stream text)
    {
        byte[] buffer = new byte[1 << 16];
        long bytes = 0;
        long cells = 0;
        long numbers = 0;

        // Beyond the reader's own limit there is no need to count on.
        for (int read; bytes <= Limits.Bytes && (read = text.Read(buffer)) > 0; bytes += read)
        {
            Span<byte> rest = buffer.AsSpan(0, read);
            for (int end; (end = rest.IndexOfAny(CellEnds)) >= 0; rest = rest[(end + 1)..])
            {
                cells++;
                numbers += end > 0 && char.IsAsciiDigit((char)rest[end - 1]) ? 1 : 0;
            }
        }

        // Where semicolons end the cells, a decimal comma has counted each number twice.
        int commas = buffer.AsSpan().Count((byte)',');
        int otherSeparators = buffer.AsSpan().CountAny(";\t|"u8);
        int countsPerCell = commas > 0 && otherSeparators > commas / 2 ? 2 : 1;
        return new DataSize((2 * bytes) + (cells / countsPerCell * (sizeof(int) - 1)), numbers / countsPerCell);
    }

    private static DataSize OfArchive(Stream file)
    {
        // A workbook's cell takes about half as much.
        const int MostBytesPerNumber = 64;
        using var archive = new ZipArchive(file);
        long largest = archive.Entries.Max(entry => entry.Length);
        return OfTable(file.Length, largest / MostBytesPerNumber);
    }

    private static DataSize OfParquet(Stream file)
    {
        IEnumerable<long> numbers =
            from rows in new ParquetFooter(file).Groups
            from column in rows.Columns
            where column.MetaData is { Type: not Parquet.Meta.Type.BYTE_ARRAY }
            select column.MetaData!.NumValues - (column.MetaData.Statistics?.NullCount ?? 0);
        return OfTable(file.Length, numbers.Sum());
    }
}
