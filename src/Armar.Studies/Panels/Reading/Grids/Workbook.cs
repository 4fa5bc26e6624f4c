using System.Globalization;
using System.IO.Compression;
using System.Text;
using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Dates;
using ExcelDataReader;
using ExcelDataReader.Exceptions;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Reads the sheets of an Excel workbook.</summary>
internal static class Workbook
{
    // A sheet's extent includes cells that are merely formatted, so it gets more room than the cells in use.
    private const int ExtentAllowance = 4;

    /// <summary>The sheet that is named, or else every visible one.</summary>
    public static List<Grid> Read(byte[] bytes, string source, string? sheet, ReadingNotes readingNotes)
    {
        readingNotes.Describe("format", "Excel workbook");
        if (bytes[0] == 'P')
            CheckArchive(bytes, source);
        using IExcelDataReader reader = Open(bytes, source);
        int? chosen = sheet is null ? null : Find(reader, sheet, source);
        var grids = new List<Grid>();
        long cells = 0;
        for (int index = 0; index < reader.ResultsCount; index++, reader.NextResult())
        {
            if (chosen is null ? reader.VisibleState is "hidden" or "veryhidden" : index != chosen)
                continue;
            var grid = new TextGrid($"{source}, sheet {ReadingNotes.Quote(reader.Name)}") { Sheet = reader.Name };
            Limits.CheckCells(
                grid.Source,
                (double)reader.RowCount * reader.FieldCount / ExtentAllowance,
                "the sheet spans"
            );
            Limits.CheckCells(source, cells += Copy(reader, grid), "the sheets have");
            grids.Add(grid);
        }

        return grids;
    }

    private static void CheckArchive(byte[] bytes, string source)
    {
        using var archive = new ZipArchive(new MemoryStream(bytes));
        Limits.CheckUnpacked(source, archive.Entries.Sum(entry => (double)entry.Length));
        if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
        {
            throw new InputException(
                $"{source}: this is a zip archive but not an Excel workbook. "
                    + "Unpack it, or save the data as .xlsx or CSV."
            );
        }
    }

    private static IExcelDataReader Open(byte[] bytes, string source)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        }
        catch (InvalidPasswordException)
        {
            throw new InputException($"{source}: the workbook needs a password. Save a copy without one.");
        }
    }

    private static int Find(IExcelDataReader reader, string sheet, string source)
    {
        var names = new List<string>();
        do names.Add(reader.Name.Trim());
        while (reader.NextResult());
        reader.Reset();

        int index = names.FindIndex(name => name.Equals(sheet.Trim(), StringComparison.OrdinalIgnoreCase));
        if (index < 0 && int.TryParse(sheet, out int number) && number >= 1 && number <= names.Count)
            index = number - 1;
        return index >= 0
            ? index
            : throw new InputException($"--sheet: {source} has no sheet '{sheet}'. {Spelling.Advice(sheet, names)}");
    }

    private static long Copy(IExcelDataReader reader, TextGrid grid)
    {
        ILookup<int, CellRange> merges = (reader.MergeCells ?? []).ToLookup(range => range.FromRow);
        object?[] values = new object?[reader.FieldCount];
        int[] mergedUntil = new int[values.Length];
        long cells = 0;
        for (int row = 0; reader.Read(); row++)
        {
            int used = 0;
            for (int column = 0; column < values.Length; column++)
            {
                // A label that is merged down several rows holds for all of them.
                if (row > mergedUntil[column] || values[column] is not string)
                    values[column] = reader.GetValue(column);
                used = values[column] is null ? used : column + 1;
            }

            foreach (
                CellRange merge in merges[row]
                    .Where(range => range.FromColumn == range.ToColumn && range.FromColumn < used)
            )
            {
                mergedUntil[merge.FromColumn] = merge.ToRow;
            }
            for (int column = 0; column < used; column++)
                grid.Add(Text(values[column]), isNumber: values[column] is double);
            grid.EndRow(row + 1);
            cells += used;
        }

        return cells;
    }

    private static string? Text(object? value) =>
        value switch
        {
            DateTime moment => Text(moment),
            bool flag => flag ? "1" : "0",
            _ => Convert.ToString(value, CultureInfo.InvariantCulture),
        };

    // Excel stores fractions of a day, so 03:00 may come back as 02:59:59.999. A bare time falls on day zero.
    private static string Text(DateTime moment)
    {
        long ticks = moment.Ticks + (TimeSpan.TicksPerSecond / 2);
        var rounded = new DateTime(Math.Min(ticks - (ticks % TimeSpan.TicksPerSecond), DateTime.MaxValue.Ticks));
        return rounded is { Year: 1899, Month: 12, Day: >= 30 }
            ? rounded.ToString(ClockText.Format, CultureInfo.InvariantCulture)
            : DateText.Write(rounded);
    }
}
