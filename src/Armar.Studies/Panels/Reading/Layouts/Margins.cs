using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Accounts for everything around the data, so that no row or cell of data is dropped unnoticed.</summary>
internal sealed class Margins(Body body, Header header, List<int> nameRows, ReadingNotes readingNotes)
{
    private const int LongestDate = 20;

    private readonly Grid _grid = body.Grid;

    /// <summary>Reports the rows that are not data, and returns the one that holds transform codes.</summary>
    public int? Read(int[] dataRows)
    {
        int? codeRow = null;
        var ignored = new List<string>();
        var withNumbers = new List<string>();
        for (int row = 0, next = 0; row < _grid.Height; row++)
        {
            if (next < dataRows.Length && dataRows[next] == row)
            {
                next++;
            }
            else if (codeRow is null && HoldsCodes(row))
            {
                codeRow = row;
            }
            else if (!nameRows.Contains(row))
            {
                (IsWorthANote(row) ? withNumbers : ignored).Add(
                    $"{_grid.NumberOf(row)} ({ReadingNotes.Quote(FirstCell(row))})"
                );
            }
        }

        if (codeRow is { } codes)
            readingNotes.Describe("transform codes", $"{_grid.RowWord} {_grid.NumberOf(codes)}");
        if (ignored.Count > 0)
            readingNotes.Describe("ignored rows", ReadingNotes.List(ignored));
        if (withNumbers.Count > 0)
        {
            readingNotes.Notes.Add(
                $"Left out as not being observations: {_grid.RowWord} {ReadingNotes.List(withNumbers)}."
            );
        }
        if (body.Dates is null && _grid.NumberOf(body.Last) - _grid.NumberOf(body.First) > body.Last - body.First)
        {
            readingNotes.Notes.Add(
                "Empty rows between the data were skipped. Write NA in them if they are periods without values."
            );
        }
        return codeRow;
    }

    /// <summary>A separator too many or too few moves every later value into another series.</summary>
    public void CheckWidths(int[] dataRows) =>
        CheckWidths(
            _grid,
            dataRows,
            _grid,
            nameRows.Count > 0 ? nameRows.MaxBy(_grid.WidthOf) : dataRows[0],
            readingNotes
        );

    /// <summary>The same for rows whose names may be in another part of the file.</summary>
    public static void CheckWidths(Grid grid, int[] dataRows, Grid head, int named, ReadingNotes readingNotes)
    {
        if (grid.Separator is not { } separator)
            return;
        int width = head.WidthOf(named);
        int used = width;
        while (used > 0 && head[named, used - 1].IsEmpty)
            used--;

        var cutShort = new List<string>();
        foreach (int row in dataRows)
        {
            bool isShort = grid.WidthOf(row) < used;
            bool isLong = false;
            for (int column = width; column < grid.WidthOf(row); column++)
                isLong |= !grid[row, column].IsEmpty;
            if (isLong || (isShort && separator == ' '))
            {
                string cure = isLong
                    ? $"Put quotes around a value that contains the separator ({Separators.Name(separator)}), "
                        + "or give every column a name."
                    : "Write NA where a value is missing, and quotes around a name with spaces.";
                string fault = $"it has {grid.WidthOf(row)} cells, but row {head.NumberOf(named)} has {width}";
                throw new InputException($"{grid.Place(row)}: {fault}. {cure}");
            }

            if (isShort)
                cutShort.Add($"{grid.NumberOf(row)}");
        }

        if (cutShort.Count > 0)
        {
            readingNotes.Notes.Add(
                $"Where a row has too few cells, its last values were taken to be missing: "
                    + $"row {ReadingNotes.List(cutShort)}."
            );
        }
    }

    private bool HoldsCodes(int row)
    {
        string label = body.LabelKey(row);
        return Headings.IsCodes(label)
            || Headings.IsCodes(Headings.Key(_grid[row, 0]))
            || (label is "code" or "codes" && row != header.Row && LooksLikeCodes(row));
    }

    private bool LooksLikeCodes(int row) =>
        body.Numeric.TrueForAll(column => TransformCode.TryParse(_grid[row, column]) is not null);

    private bool IsWorthANote(int row)
    {
        if (row < header.Row)
            return false;
        if (body.Dates is null)
            return row > body.Last || body.HasNumber(row);
        string label = body.Dates.Text(row);
        if (!body.HasNumber(row))
            return row > body.Last && label is [>= '0' and <= '9', >= '0' and <= '9', ..] && _grid.Filled(row) > 1;

        bool isSummary = Headings.IsSummary(Headings.Key(FirstCell(row)));
        bool describesSeries = row < body.First && DescribesSeries(row, label);
        bool isBadDate =
            label.Length is > 0 and <= LongestDate
            && label.AsSpan().ContainsAnyInRange('0', '9')
            && !label.Contains(": ", StringComparison.Ordinal);
        if (!isSummary && !describesSeries && (isBadDate || label.Length == 0))
        {
            string fault = isBadDate ? $"{ReadingNotes.Quote(label)} is not a date" : "the row has numbers but no date";
            throw new InputException($"{_grid.Place(row)}: {fault}. Correct the date, or remove the row.");
        }

        return !Publishers.IsFredFactorsRow(Headings.Key(label));
    }

    /// <summary>
    /// Whether numbers above the first date are codes or flags, and not values that have lost their date.
    /// </summary>
    private bool DescribesSeries(int row, string label)
    {
        if (body.Numeric.Exists(column => _grid.HasText(row, column)) || (label.Length == 0 && LooksLikeCodes(row)))
            return true;
        if (Headings.IsMetadata(Headings.Key(label)))
            return true;
        bool hasHeaderBelow = Enumerable.Range(row + 1, body.First - row - 1).Any(below => !body.HasNumber(below));
        bool isWordy = label.Length == 0 || label.Count(char.IsLetter) > label.Count(char.IsDigit) + 1;
        return hasHeaderBelow || (isWordy && IsWhole(row) && !IsWhole(body.First) && !IsWhole(body.Last));
    }

    private bool IsWhole(int row) => !body.Numeric.Exists(column => _grid[row, column].ContainsAny('.', ','));

    private string FirstCell(int row)
    {
        int column = 0;
        while (_grid[row, column].IsEmpty)
            column++;
        return _grid.Text(row, column);
    }
}
