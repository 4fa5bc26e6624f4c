using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Splits the rows that a spreadsheet took for single cells, having expected another separator.</summary>
internal static class WrappedRows
{
    private const int SampleRows = 100;

    public static Grid Unwrap(Grid grid, ReadingNotes readingNotes)
    {
        var wrapped = new List<int>();
        for (int row = 0; row < grid.Height; row++)
        {
            if (grid[row, 1].IsEmpty && !grid[row, 0].IsEmpty && grid.Filled(row) == 1)
                wrapped.Add(row);
        }

        if (wrapped.Count == 0 || Separator(grid, wrapped) is not { } separator)
            return grid;
        if (wrapped.Count < grid.Height)
            wrapped.RemoveAll(row => !grid[row, 0].Contains('"'));
        IEnumerable<string> lines = wrapped.Select(row => grid.Text(row, 0).ReplaceLineEndings(" "));
        Grid split = DelimitedText.Split(new StringReader(string.Join('\n', lines)), separator, grid.Source);

        var unwrapped = new TextGrid(grid.Source) { Separator = separator, Sheet = grid.Sheet };
        for (int row = 0, next = 0; row < grid.Height; row++)
        {
            if (wrapped.BinarySearch(row) < 0)
                unwrapped.AddCells(grid, row, ..);
            else if (next < split.Height && wrapped[split.NumberOf(next) - 1] == row)
                unwrapped.AddCells(split, next++, ..);
            unwrapped.EndRow(grid.NumberOf(row));
        }

        readingNotes.Describe("rows", $"one cell each, split at {Separators.Name(separator)}");
        return unwrapped.Height > 0 ? unwrapped : grid;
    }

    /// <summary>What separates the cells within the rows that have one cell, if they are rows of data.</summary>
    private static char? Separator(Grid grid, List<int> rows)
    {
        // Where only some rows are wrapped, they are those with quotes, and the others show the separator.
        if (rows.Count < grid.Height)
        {
            bool IsWrapped(int row) => grid[row, 0].Contains('"') && IsData(grid.Text(row, 0), grid.Separator!.Value);
            return grid.Separator is not (null or ' ') && rows.Exists(IsWrapped) ? grid.Separator : null;
        }

        List<string> lines = [.. rows.Take(SampleRows).Select(row => grid.Text(row, 0))];
        char separator = Separators.Find(string.Join('\n', lines));
        return separator != ' ' && 2 * lines.Count(line => IsData(line, separator)) >= lines.Count ? separator : null;
    }

    // Neither a title nor a number with a decimal comma.
    private static bool IsData(string line, char separator)
    {
        int last = line.LastIndexOf(separator);
        return last > 0
            && !Numeral.Read(line).IsNumber
            && (Separators.IsMostlyDigits(line) || Numeral.Read(line.AsSpan(last + 1).Trim('"')).IsNumber);
    }
}
