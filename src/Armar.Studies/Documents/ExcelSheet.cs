using System.IO.Compression;
using Armar.Studies.Core;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Worksheets;

namespace Armar.Studies.Documents;

/// <summary>
/// Writes exhibits as the sheets of an Excel workbook. Text is never a formula, and numbers keep all their digits.
/// </summary>
internal sealed class ExcelSheet(Spreadsheet book, Exhibit table)
{
    private const int WidestColumn = 40;

    /// <summary>The earliest that a ZIP file can state.</summary>
    private static readonly DateTimeOffset FixedTime = new(1980, 1, 1, 0, 0, 0, TimeSpan.Zero);

    private readonly Dictionary<int, StyleId> _byDecimals = [];
    private readonly StyleId _bold = book.AddStyle(new Style { Font = { Bold = true } });

    private readonly StyleId _boldRight = book.AddStyle(
        new Style { Font = { Bold = true }, Alignment = { Horizontal = HorizontalAlignment.Right } }
    );

    public static void Write(Stream stream, (string Name, Exhibit Table)[] sheets)
    {
        // The library is asynchronous only. On the pool it cannot deadlock a caller's synchronisation context.
        using var packed = new MemoryStream();
        Task.Run(() => WriteAsync(packed, sheets)).GetAwaiter().GetResult();
        Repack(packed, stream);
    }

    private static async Task WriteAsync(Stream stream, (string Name, Exhibit Table)[] sheets)
    {
        var options = new SpreadCheetahOptions { DocumentProperties = null };
        await using Spreadsheet book = await Spreadsheet.CreateNewAsync(stream, options);
        foreach ((string name, Exhibit table) in sheets)
        {
            var layout = new ExcelSheet(book, table);
            await book.StartWorksheetAsync(name, layout.Options());
            foreach (StyledCell[] row in layout.Rows())
                await book.AddRowAsync(row);
        }
        await book.FinishAsync();
    }

    /// <summary>The library's bytes depend on the time, and its compressor's on the processor.</summary>
    private static void Repack(Stream packed, Stream stream)
    {
        using var source = new ZipArchive(packed, ZipArchiveMode.Read);
        using var target = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true);
        foreach (ZipArchiveEntry entry in source.Entries)
        {
            ZipArchiveEntry copy = target.CreateEntry(entry.FullName, CompressionLevel.NoCompression);
            copy.LastWriteTime = FixedTime;
            using Stream from = entry.Open();
            using Stream to = copy.Open();
            from.CopyTo(to);
        }
    }

    /// <summary>The title, the two rows of headings and the labels stay in view.</summary>
    private WorksheetOptions Options()
    {
        var layout = new WorksheetOptions { FrozenRows = 3, FrozenColumns = table.Labels };
        foreach ((int column, ColumnRoom room) in table.Widest().Index())
        {
            int letters = Math.Max(room.Text, table.Columns[column].Length);
            layout.Column(column + 1).Width = Math.Clamp(letters + 4, 10, WidestColumn);
        }

        return layout;
    }

    private IEnumerable<StyledCell[]> Rows()
    {
        yield return [new(table.Title, _bold)];
        yield return
        [
            .. new StyledCell[table.Labels],
            .. table.Spans.SelectMany(span => new StyledCell[span.Columns - 1].Prepend(new(span.Heading, _boldRight))),
        ];
        yield return
        [
            .. table.Columns.Select((text, k) => new StyledCell(text, k < table.Labels ? _bold : _boldRight)),
        ];
        foreach (Entry[] row in table.Rows)
            yield return Array.ConvertAll(row, CellOf);
        yield return [];
        yield return [new(table.Note, null)];
    }

    /// <summary>A number shows as many decimals as the exhibit does.</summary>
    private StyledCell CellOf(Entry entry) =>
        (entry.Exact ?? entry.Text) switch
        {
            { Number: { } number } => new(number, _byDecimals.GetOrAdd(Figures.Decimals(entry.Text), NumberStyle)),
            { Text: { } text } => new(text, null),
            _ => default,
        };

    private StyleId NumberStyle(int decimals) =>
        book.AddStyle(new Style { Format = NumberFormat.Custom($"#,##0.{new string('0', decimals)}".TrimEnd('.')) });
}
