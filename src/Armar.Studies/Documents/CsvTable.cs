using System.Buffers;
using System.Text.Json.Nodes;

namespace Armar.Studies.Documents;

/// <summary>A CSV file of a run folder. Its rows are made as they are written.</summary>
internal sealed record CsvTable(string File, string Header, IEnumerable<Cell[]> Rows)
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\r\n;\t");

    public void Write(TextWriter writer)
    {
        writer.Write(Header);
        writer.Write('\n');
        foreach (Cell[] row in Rows)
        {
            for (int i = 0; i < row.Length; i++)
            {
                writer.Write(row[i].Text is { } text ? Escape(text) : row[i].ToString());
                writer.Write(i + 1 < row.Length ? ',' : '\n');
            }
        }
    }

    /// <summary>An object for each row, with null for an empty cell.</summary>
    public JsonArray ToJson()
    {
        string[] columns = Header.Split(',');
        var rows = new JsonArray();
        foreach (Cell[] cells in Rows)
        {
            var row = new JsonObject();
            foreach ((string column, Cell cell) in columns.Zip(cells))
            {
                row[column] = cell.Text is { Length: > 0 } text
                    ? JsonValue.Create(text)
                    : JsonValue.Create(cell.Number);
            }
            rows.Add((JsonNode)row);
        }

        return rows;
    }

    /// <summary>A leading apostrophe keeps a spreadsheet from running a name as a formula.</summary>
    private static string Escape(string text)
    {
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = $"'{text}";
        return text.AsSpan().ContainsAny(NeedQuotes)
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }
}
