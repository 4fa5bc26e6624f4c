using Armar.Studies.Core;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.SideTables;

/// <summary>Reads one fact about each series from a table that has a row per series.</summary>
internal static class SideTable
{
    private const int MostRowsToHeader = 10;

    private static readonly string[] SeriesHeaders =
    [
        "fred",
        "fredmnemonic",
        "series",
        "seriesid",
        "mnemonic",
        "variable",
        "predictor",
        "name",
        "ticker",
        "code",
        "id",
    ];

    /// <summary>The series, the fact and its place, for every row that gives the fact.</summary>
    public static List<Entry> Read(string path, string[] factHeaders)
    {
        List<Grid> sheets = Sheets(path);
        Grid grid = sheets.Find(sheet => FindHeader(sheet, factHeaders) is not null) ?? sheets[0];
        (int first, int series, int fact) = FindHeader(grid, factHeaders) ?? WithoutHeader(grid, factHeaders[0]);
        var entries = new Dictionary<string, Entry>(NameComparer.AnyCase);
        for (int row = first; row < grid.Height; row++)
        {
            var entry = new Entry(grid.Text(row, series), grid.Text(row, fact), grid.Place(row));
            if (entry.Series.Length == 0 || entry.Fact is "" or "NA" or "n.a.")
                continue;
            if (!entries.TryAdd(entry.Series, entry) && entries[entry.Series].Fact != entry.Fact)
            {
                throw new InputException(
                    $"{entry.Place}: {ReadingNotes.Quote(entry.Series)} is listed again with another "
                        + $"{factHeaders[0]}. Remove one of the two rows."
                );
            }
        }

        return [.. entries.Values];
    }

    public static List<Grid> Sheets(string path) =>
        GridReader.Read(FileBytes.Read(path), path, new ReadOptions(), new ReadingNotes());

    /// <summary>The first row below the header, and the columns of the series and of the fact.</summary>
    public static (int First, int Series, int Fact)? FindHeader(Grid grid, string[] factHeaders)
    {
        // Further down, a group that is called "Sector" would pass for a heading.
        for (int row = 0, full = 0; row < grid.Height && full < MostRowsToHeader; row++)
        {
            if (grid.Filled(row) < 2)
                continue;
            string[] headers = [.. Enumerable.Range(0, grid.Width).Select(column => Headings.Key(grid[row, column]))];
            int fact = Find(headers, factHeaders);
            int named = Find([.. headers.Select((header, column) => column == fact ? "" : header)], SeriesHeaders);
            if (fact >= 0 && (named >= 0 || full == 0))
                return (row + 1, named >= 0 ? named : FirstOtherThan(fact), fact);
            full++;
        }

        return null;
    }

    private static (int First, int Series, int Fact) WithoutHeader(Grid grid, string fact)
    {
        int widest = Enumerable.Range(0, grid.Height).Max(grid.Filled);
        if (widest != 2)
        {
            throw new InputException(
                $"{grid.Source}: no column is headed '{fact}'. Give two columns, headed 'series' and '{fact}'."
            );
        }
        return (SeriesHeaders.Contains(Headings.Key(grid[0, 0])) ? 1 : 0, 0, 1);
    }

    private static int FirstOtherThan(int column) => column == 0 ? 1 : 0;

    private static int Find(string[] headers, string[] known) =>
        known.Select(name => Array.IndexOf(headers, name)).FirstOrDefault(column => column >= 0, -1);

    public sealed record Entry(string Series, string Fact, string Place);
}
