using System.Text;
using Sylvan.Data.Csv;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Splits CSV and its relatives into cells.</summary>
internal static class DelimitedText
{
    private const int SampleBytes = 1 << 18;

    public static Grid Read(byte[] bytes, string source, string? namedEncoding, ReadingNotes readingNotes)
    {
        readingNotes.Describe("format", "delimited text");
        Encoding encoding = TextEncoding.Of(bytes, source, namedEncoding, readingNotes);
        string sample = encoding.GetString(bytes, 0, Math.Min(bytes.Length, SampleBytes)).TrimStart('\uFEFF');
        RefuseMarkup(sample.AsSpan().TrimStart(), source);
        char separator = Separators.Find(sample);
        readingNotes.Describe("separator", Separators.Name(separator));

        // Without quotes every separator ends a cell, so a huge table is refused before it is parsed.
        bool hasQuotes = bytes.AsSpan().IndexOf("\""u8) >= 0;
        if (bytes.Length > Limits.Cells && separator != ' ' && encoding is UTF8Encoding && !hasQuotes)
            Limits.CheckCells(source, (long)bytes.AsSpan().Count((byte)separator) + bytes.AsSpan().Count((byte)'\n'));

        using var text = new StreamReader(
            new MemoryStream(bytes),
            encoding,
            detectEncodingFromByteOrderMarks: true,
            bufferSize: 1 << 16
        );
        return Split(text, separator, source);
    }

    public static TextGrid Split(TextReader text, char separator, string source)
    {
        var grid = new TextGrid(source) { Separator = separator };
        var style = new CsvDataReaderOptions
        {
            HasHeaders = false,
            Delimiter = separator,
            CsvStyle = CsvStyle.Lax,
            Comment = '\u0001',
            MaxBufferSize = Limits.RowCharacters,
        };
        int row = 0;
        try
        {
            using var csv = CsvDataReader.Create(text, style);
            while (csv.Read())
            {
                row++;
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
        }
        catch (Exception error) when (error is CsvFormatException or CsvRecordTooLargeException)
        {
            throw RowTooLong(grid, row + 1);
        }

        return grid;
    }

    private static InputException RowTooLong(Grid grid, int row) =>
        new(
            $"{grid.Source}, row {row}: the row does not end within the limit of "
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
