using System.Text;
using Sylvan.Data.Csv;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Splits CSV and its relatives into cells.</summary>
internal static class DelimitedText
{
    private const int SampleBytes = 1 << 18;

    public static Grid Read(byte[] bytes, string source, string? namedEncoding, ReadingNotes readingNotes)
    {
        (Encoding encoding, char separator) = Dialect(bytes, source, namedEncoding, readingNotes);

        // Without quotes every separator ends a cell, so a huge table is refused before it is parsed.
        bool hasQuotes = bytes.AsSpan().IndexOf("\""u8) >= 0;
        if (bytes.Length > Limits.Cells && separator != ' ' && encoding is UTF8Encoding && !hasQuotes)
            Limits.CheckCells(source, (long)bytes.AsSpan().Count((byte)separator) + bytes.AsSpan().Count((byte)'\n'));

        using StreamReader text = Decode(new MemoryStream(bytes), encoding);
        return Split(text, separator, source);
    }

    /// <summary>A text of any length, some rows at a time. Its first bytes show its encoding and separator.</summary>
    public static IEnumerable<Grid> Parts(
        Stream content,
        byte[] head,
        string source,
        ReadOptions options,
        ReadingNotes readingNotes
    )
    {
        (Encoding encoding, char separator) = Dialect(head, source, options.Encoding, readingNotes);
        using StreamReader text = Decode(content, encoding);
        foreach (TextGrid part in Split(text, separator, source, options.SampleCells))
            yield return part;
    }

    public static TextGrid Split(TextReader text, char separator, string source) =>
        Split(text, separator, source, long.MaxValue).Single();

    private static (Encoding Encoding, char Separator) Dialect(
        byte[] bytes,
        string source,
        string? namedEncoding,
        ReadingNotes readingNotes
    )
    {
        readingNotes.Describe("format", "delimited text");
        Encoding encoding = TextEncoding.Of(bytes, source, namedEncoding, readingNotes);
        string sample = encoding.GetString(bytes, 0, Math.Min(bytes.Length, SampleBytes)).TrimStart('\uFEFF');
        RefuseMarkup(sample.AsSpan().TrimStart(), source);
        char separator = Separators.Find(sample);
        readingNotes.Describe("separator", Separators.Name(separator));
        return (encoding, separator);
    }

    private static StreamReader Decode(Stream content, Encoding encoding) =>
        new(content, encoding, detectEncodingFromByteOrderMarks: true, bufferSize: 1 << 16);

    private static IEnumerable<TextGrid> Split(TextReader text, char separator, string source, long firstCells)
    {
        // Later parts are small enough to stay in the processor's cache.
        const int LaterPartsInFirst = 32;
        var style = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            Comment = '\u0001',
            MaxBufferSize = Limits.RowCharacters,
        };
        int row = 0;
        using CsvDataReader csv = WithinLimit(() => CsvDataReader.Create(text, style));
        bool hasMore = true;
        for (long cells = firstCells; hasMore; cells = firstCells / LaterPartsInFirst)
        {
            var grid = new TextGrid(source) { Separator = separator };
            hasMore = WithinLimit(() => Fill(grid, cells));
            yield return grid;
        }

        bool Fill(TextGrid grid, long cells)
        {
            while (grid.Cells <= cells)
            {
                if (!csv.Read())
                    return false;
                AddRow(csv, separator, grid, ++row);
            }

            return true;
        }

        T WithinLimit<T>(Func<T> read)
        {
            try
            {
                return read();
            }
            catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
            {
                throw RowTooLong(source, row + 1);
            }
        }
    }

    private static void AddRow(CsvDataReader csv, char separator, TextGrid grid, int row)
    {
        for (int field = 0, fields = csv.RowFieldCount; field < fields; field++)
        {
            ReadOnlySpan<char> cell = csv.GetFieldSpan(field);
            if (cell is [' ', ..] && cell.TrimStart().StartsWith('"'))
                cell = Rejoin(csv, separator, ref field);
            if (cell.Contains('\n') && HoldsRows(cell, separator))
            {
                throw new InputException(
                    $"{grid.Source}, row {row}: a quotation mark opens here and is not closed on this line. "
                        + "Close it or remove it."
                );
            }
            if (separator != ' ' || !cell.IsEmpty)
                grid.Add(cell);
        }

        grid.EndRow(row);
    }

    private static InputException RowTooLong(string source, int row) =>
        new(
            $"{source}, row {row}: the row does not end within the limit of "
                + $"{Limits.RowCharacters >> 20} million characters. Check the line ends and quotation marks."
        );

    // The parser sees no quote behind a space, and so splits ` "1,5"` in two.
    private static string Rejoin(CsvDataReader csv, char separator, ref int field)
    {
        var whole = new StringBuilder().Append(csv.GetFieldSpan(field).Trim());
        while ((whole.Length == 1 || whole[^1] != '"') && field + 1 < csv.RowFieldCount)
            whole.Append(separator).Append(csv.GetFieldSpan(++field).TrimEnd());
        return whole.ToString();
    }

    // A stray quote swallows the rows after it, which would then pass for a footnote.
    private static bool HoldsRows(ReadOnlySpan<char> cell, char separator)
    {
        foreach (ReadOnlySpan<char> line in cell[(cell.IndexOf('\n') + 1)..].EnumerateLines())
        {
            if (separator != ' ' && line.Contains(separator) && Separators.IsMostlyDigits(line))
                return true;
        }

        return false;
    }

    private static void RefuseMarkup(ReadOnlySpan<char> start, string source)
    {
        string? format = start switch
        {
            ['<', '?' or '!', ..] => "XML or a web page",
            _ when start.StartsWith("<html", StringComparison.OrdinalIgnoreCase)
                    || start.StartsWith("<table", StringComparison.OrdinalIgnoreCase) => "a web page",
            ['{', ..] or ['[', '{' or '[' or '\r' or '\n', ..] => "JSON",
            ['%', 'P', 'D', 'F', ..] => "PDF",
            _ => null,
        };
        if (format is not null)
        {
            throw new InputException(
                $"{source}: this is {format}, not a table. Save the data as CSV, Excel or Parquet."
            );
        }
    }
}
