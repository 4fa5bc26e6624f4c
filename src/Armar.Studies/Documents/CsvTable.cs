using System.Text.Json.Nodes;

namespace Armar.Studies.Documents;

/// <summary>A CSV file of a run folder. Its rows are made as they are written.</summary>
internal sealed record CsvTable(string File, string Header, IEnumerable<Cell[]> Rows)
{
    public void Write(TextWriter writer)
    {
        writer.Write(Header);
        writer.Write('\n');
        var lines = new CsvLines(writer);
        foreach (Cell[] row in Rows)
            lines.Write(row);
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
}
