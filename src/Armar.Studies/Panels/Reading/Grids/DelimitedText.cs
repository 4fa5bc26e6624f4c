using System.Text;
using Sylvan.Data.Csv;

namespace Armar.Studies.Panels.Reading;

/// <summary>Splits CSV and its relatives into cells.</summary>
internal static class DelimitedText
{
    public static Grid Read(byte[] bytes, string source, ReadOptions options, Findings findings)
    {
        findings.Describe("format", "delimited text");
        Encoding encoding = TextEncoding.Of(bytes, source, options.Encoding, findings);
        char separator = bytes.AsSpan().Count((byte)'\t') > bytes.AsSpan().Count((byte)',') ? '\t' : ',';
        var grid = new Grid(source) { Separator = separator };
        using var text = new StreamReader(new MemoryStream(bytes), encoding);
        using var csv = CsvDataReader.Create(text, new CsvDataReaderOptions { HasHeaders = false, Delimiter = separator, CsvStyle = CsvStyle.Lax, MaxBufferSize = Limits.RowCharacters });
        while (csv.Read())
        {
            for (int column = 0; column < csv.RowFieldCount; column++)
                grid.Add(csv.GetFieldSpan(column));
            grid.EndRow(csv.RowNumber);
        }

        return grid.Height > 0 ? grid : throw new InputException($"{source}: the file is empty.");
    }
}
