using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Turns a table that has a row for each series and a column for each date.</summary>
internal static class DatesAcross
{
    private const int FewestDates = 3;

    public static int? FindRow(Grid grid)
    {
        for (int row = 0; row < Math.Min(grid.Height - 1, GridSearch.TopRows); row++)
        {
            List<string> cells = [.. Enumerable.Range(0, grid.WidthOf(row)).Select(column => grid.Text(row, column))];
            List<string> numbers = cells.FindAll(cell => NumericDates.IsBare(cell));
            int dates = cells.Distinct().Count(cell => DateText.IsDate(cell));
            if ((dates >= FewestDates && 3 * dates > numbers.Count) || DateSearch.RunLikeDates(numbers))
                return row;
            if (numbers.Count >= FewestDates)
                break;
        }

        return null;
    }

    public static Grid Transpose(Grid grid, int dateRow, IReadOnlyList<ColumnSample> kept, ReadOptions options)
    {
        List<int> columns = [.. kept.Select(column => column.Index)];
        int first = columns.FindIndex(IsDate),
            last = columns.FindLastIndex(IsDate);
        List<int> dated = first < 0 ? [] : columns[first..(last + 1)].FindAll(column => !grid[dateRow, column].IsEmpty);
        int[] rows =
        [
            .. Enumerable
                .Range(dateRow + 1, grid.Height - dateRow - 1)
                .Where(row => dated.Exists(column => grid.HasNumber(row, column))),
        ];
        Limits.CheckCells(grid.Source, (double)rows.Length * dated.Count);

        List<int> labels = [.. columns.Except(dated)];
        List<int> codes = labels.FindAll(column => Headings.IsCodes(Headings.Key(grid[dateRow, column])));
        List<Labels> keys =
            options.KeyColumns.Count > 0
                ? [.. options.KeyColumns.Select(name => Labels.Of(grid, rows, grid.Column(name, "--key-columns")))]
                : NameColumns(
                    grid,
                    rows,
                    labels.FindAll(column => column < dated.FirstOrDefault() && !codes.Contains(column)),
                    options
                );

        // Eurostat packs its keys into one cell, with commas, under a heading such as "unit,geo\TIME_PERIOD".
        bool isPacked = grid[dateRow, 0].Contains('\\');
        var turned = new Grid(grid.Source) { IsTransposed = true };
        turned.Add("date");
        for (int position = 0; position < rows.Length; position++)
            turned.Add(isPacked ? Labels.Name(keys, position).Replace(',', '.') : Labels.Name(keys, position));
        turned.EndRow(1);
        foreach (int column in codes.Concat(dated))
        {
            foreach (int row in rows.Prepend(dateRow))
                turned.Add(grid[row, column], grid.IsExact(row, column));
            turned.EndRow(column + 1);
        }

        return turned;

        bool IsDate(int column) => NumericDates.IsBare(grid[dateRow, column]) || DateText.IsDate(grid[dateRow, column]);
    }

    private static List<Labels> NameColumns(Grid grid, int[] rows, List<int> columns, ReadOptions options)
    {
        List<Labels> all = columns.ConvertAll(column => Labels.Of(grid, rows, column));
        List<Labels> texts = all.FindAll(labels => labels.Texts.Exists(text => text.Any(char.IsLetter)));
        return Labels.WithoutRedundant(texts.Count > 0 ? texts : all, options);
    }
}
