namespace Armar.Studies.Panels.Reading;

/// <summary>Reads one fact about each series from a table that has a row per series.</summary>
internal static class SideTable
{
    private static readonly string[] _seriesHeaders = ["fred", "fredmnemonic", "series", "seriesid", "mnemonic", "variable", "predictor", "name", "ticker", "code", "id"];

    /// <summary>The series, the fact and its place, for every row that gives the fact.</summary>
    public static List<Entry> Read(string path, string[] factHeaders)
    {
        Grid grid = DelimitedText.Read(FileBytes.Read(path), path, new ReadOptions(), new Findings());
        (int first, int series, int fact) = Locate(grid, factHeaders);
        var entries = new Dictionary<string, Entry>(StringComparer.OrdinalIgnoreCase);
        for (int row = first; row < grid.Height; row++)
        {
            var entry = new Entry(grid.Text(row, series), grid.Text(row, fact), grid.Place(row));
            if (entry.Series.Length == 0 || entry.Fact.Length == 0)
                continue;
            if (!entries.TryAdd(entry.Series, entry) && entries[entry.Series].Fact != entry.Fact)
                throw new InputException($"{entry.Place}: {Findings.Quote(entry.Series)} is listed again with another {factHeaders[0]}. Remove one of the two rows.");
        }

        return [.. entries.Values];
    }

    private static (int First, int Series, int Fact) Locate(Grid grid, string[] factHeaders)
    {
        for (int row = 0; row < grid.Height; row++)
        {
            string[] headers = [.. Enumerable.Range(0, grid.Width).Select(column => string.Concat(grid.Text(row, column).Where(char.IsLetterOrDigit)).ToLowerInvariant())];
            int fact = Find(headers, factHeaders);
            if (fact < 0)
                continue;
            headers[fact] = "";
            return (row + 1, Math.Max(0, Find(headers, _seriesHeaders)), fact);
        }

        return grid.Width == 2 ? (0, 0, 1)
            : throw new InputException($"{grid.Source}: no column is headed '{factHeaders[0]}'. Give two columns, headed 'series' and '{factHeaders[0]}'.");
    }

    private static int Find(string[] headers, string[] known) => known.Select(name => Array.IndexOf(headers, name)).FirstOrDefault(column => column >= 0, -1);

    public sealed record Entry(string Series, string Fact, string Place);
}
