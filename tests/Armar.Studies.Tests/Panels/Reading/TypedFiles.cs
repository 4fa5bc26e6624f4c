using System.IO.Compression;
using System.Xml.Linq;
using Parquet;
using Parquet.Schema;

namespace Armar.Studies.Tests.Panels.Reading;

/// <summary>Writes small workbooks and Parquet files.</summary>
internal static class TypedFiles
{
    private const string Relationships = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    private static readonly XNamespace Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private static readonly XNamespace Package = "http://schemas.openxmlformats.org/package/2006/relationships";

    public static byte[] Workbook(params (string Name, object[][] Rows)[] sheets)
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            Add(
                "xl/workbook.xml",
                new XElement(
                    Main + "workbook",
                    new XElement(
                        Main + "sheets",
                        sheets.Select(
                            (sheet, at) =>
                                new XElement(
                                    Main + "sheet",
                                    new XAttribute("name", sheet.Name),
                                    new XAttribute("sheetId", at + 1),
                                    new XAttribute(XName.Get("id", Relationships), $"r{at}")
                                )
                        )
                    )
                )
            );
            Add(
                "xl/_rels/workbook.xml.rels",
                new XElement(
                    Package + "Relationships",
                    sheets
                        .Select((_, at) => Link($"r{at}", "worksheet", $"worksheets/sheet{at}.xml"))
                        .Append(Link("s", "styles", "styles.xml"))
                )
            );
            Add(
                "xl/styles.xml",
                new XElement(Main + "styleSheet", new XElement(Main + "cellXfs", Style(0), Style(22)))
            );
            foreach ((int at, (_, object[][] rows)) in sheets.Index())
            {
                Add(
                    $"xl/worksheets/sheet{at}.xml",
                    new XElement(
                        Main + "worksheet",
                        new XElement(
                            Main + "sheetData",
                            rows.Select(
                                (cells, row) =>
                                    new XElement(
                                        Main + "row",
                                        new XAttribute("r", row + 1),
                                        cells.Select((cell, column) => Cell(cell, $"{(char)('A' + column)}{row + 1}"))
                                    )
                            )
                        )
                    )
                );
            }

            void Add(string name, XElement content)
            {
                using Stream entry = zip.CreateEntry(name).Open();
                content.Save(entry, SaveOptions.DisableFormatting);
            }
        }

        return bytes.ToArray();
    }

    /// <summary>The clean sample as a long table, with a row group for each series.</summary>
    public static async Task<byte[]> Parquet(TimeSpan shift = default, string pandas = null)
    {
        DataField id = new DataField<string>("unique_id"),
            date = new DataField<DateTime>("ds"),
            value = new DataField<double?>("y");
        var bytes = new MemoryStream();
        await using (ParquetWriter writer = await ParquetWriter.CreateAsync(new ParquetSchema(id, date, value), bytes))
        {
            if (pandas is not null)
                writer.CustomMetadata = new Dictionary<string, string> { ["pandas"] = pandas };
            foreach (
                (string name, double?[] values) in new[]
                {
                    ("a", new double?[] { 1234.5, 3.25, 5 }),
                    ("b", [-2, null, 6]),
                }
            )
            {
                using ParquetRowGroupWriter group = writer.CreateRowGroup();
                await group.WriteAsync(id, [name, name, name]);
                await group.WriteAsync<DateTime>(
                    date,
                    Enumerable.Range(1, 3).Select(month => new DateTime(2008, month, 1) + shift).ToArray().AsMemory()
                );
                await group.WriteAsync<double>(value, values.AsMemory());
            }
        }

        return bytes.ToArray();
    }

    /// <summary>An Arrow stream with the given columns.</summary>
    public static byte[] Arrow(params (string Name, Apache.Arrow.IArrowArray Values)[] columns)
    {
        var builder = new Apache.Arrow.RecordBatch.Builder();
        foreach ((string name, Apache.Arrow.IArrowArray values) in columns)
            builder.Append(name, nullable: true, values);
        using Apache.Arrow.RecordBatch batch = builder.Build();
        var bytes = new MemoryStream();
        using (var writer = new Apache.Arrow.Ipc.ArrowStreamWriter(bytes, batch.Schema))
            writer.WriteRecordBatch(batch);
        return bytes.ToArray();
    }

    private static XElement Link(string id, string type, string target) =>
        new(
            Package + "Relationship",
            new XAttribute("Id", id),
            new XAttribute("Type", $"{Relationships}/{type}"),
            new XAttribute("Target", target)
        );

    private static XElement Style(int format) =>
        new(Main + "xf", new XAttribute("numFmtId", format), new XAttribute("applyNumberFormat", 1));

    private static XElement Cell(object value, string place) =>
        value switch
        {
            null => null,
            string text => new(
                Main + "c",
                new XAttribute("r", place),
                new XAttribute("t", "inlineStr"),
                new XElement(Main + "is", new XElement(Main + "t", text))
            ),
            DateTime date => new(
                Main + "c",
                new XAttribute("r", place),
                new XAttribute("s", 1),
                new XElement(Main + "v", date.ToOADate())
            ),
            _ => new(Main + "c", new XAttribute("r", place), new XElement(Main + "v", value)),
        };
}
