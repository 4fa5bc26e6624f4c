namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>The trimmed cells of a file or sheet, without its empty rows. Cells past a row's end are empty.</summary>
/// <param name="source">How messages name the file or sheet.</param>
internal abstract class Grid(string source)
{
    public string Source => source;

    /// <summary>The separator of a text file.</summary>
    public char? Separator { get; init; }

    /// <summary>The name of a workbook's sheet.</summary>
    public string? Sheet { get; init; }

    /// <summary>What the file says that each column is, where its format has a place for that.</summary>
    public IReadOnlyList<string> ColumnLabels { get; init; } = [];

    /// <summary>Whether these rows are the file's columns.</summary>
    public bool IsTransposed { get; init; }

    /// <summary>How many of the sheet's columns lie to the left, if this is one of its tables.</summary>
    public int ColumnsBefore { get; init; }

    /// <summary>Whether the format says that the first row holds the names, and that one table follows.</summary>
    public virtual bool HasKnownHeader => false;

    public string RowWord => IsTransposed ? "column" : "row";
    public string ColumnWord => IsTransposed ? "row" : "column";

    public abstract int Height { get; }
    public int Width { get; protected set; }

    public abstract ReadOnlySpan<char> this[int row, int column] { get; }

    public string Text(int row, int column) => this[row, column].ToString();

    public virtual bool IsEmpty(int row, int column) => this[row, column].IsEmpty;

    /// <summary>The finite number that the file stores in a cell, or null if it stores text or anything else.</summary>
    public abstract double? StoredNumber(int row, int column);

    /// <summary>Some rows of a column at once, with NaN for empty cells. False unless it stores only numbers.</summary>
    public virtual bool TryStoredNumbers(int[] rows, int column, Span<double> numbers) => false;

    /// <summary>How many cells a row has, empty ones included.</summary>
    public abstract int WidthOf(int row);

    /// <summary>The number that an editor or a spreadsheet shows beside a row.</summary>
    public abstract int NumberOf(int row);

    /// <summary>The number, from one, that a column has in the file.</summary>
    public virtual int ColumnNumber(int column) => ColumnsBefore + column + 1;

    public string Place(int row) => $"{source}, {RowWord} {NumberOf(row)}";

    /// <summary>How many of a row's cells are not empty.</summary>
    public int Filled(int row)
    {
        int filled = 0;
        for (int column = 0; column < WidthOf(row); column++)
            filled += IsEmpty(row, column) ? 0 : 1;
        return filled;
    }

    /// <summary>Whether the file has an empty row above this one.</summary>
    public bool FollowsEmptyRow(int row) => row > 0 && NumberOf(row) > NumberOf(row - 1) + 1;

    /// <summary>Groups some rows by what they have in a column.</summary>
    public virtual Grouping Group(int[] rows, int column)
    {
        var byCell = EqualityComparer<int>.Create(
            (row, other) => this[row, column].SequenceEqual(this[other, column]),
            row => string.GetHashCode(this[row, column])
        );
        return Grouping.Of(rows.Length, position => rows[position], byCell);
    }

    /// <summary>
    /// The code of what some rows have in a column. A column must be given the same codebook each time.
    /// </summary>
    public virtual void Encode(ReadOnlySpan<int> rows, int column, Codebook codebook, Span<int> codes)
    {
        for (int position = 0; position < rows.Length; position++)
            codes[position] = codebook.Code(this[rows[position], column]);
    }

    /// <summary>Some rows and columns as a separate grid, in which they keep their numbers.</summary>
    public TextGrid Part(IEnumerable<int> rows, Range columns)
    {
        var part = new TextGrid(source, HasKnownHeader && rows.FirstOrDefault(-1) == 0 && columns.Equals(..))
        {
            Separator = Separator,
            Sheet = Sheet,
            ColumnLabels = [.. ColumnLabels.Take(columns)],
            ColumnsBefore = ColumnsBefore + columns.Start.GetOffset(Width),
        };
        foreach (int row in rows)
        {
            part.AddCells(this, row, columns);
            part.EndRow(NumberOf(row));
        }

        return part;
    }

    /// <summary>A cell's text without the spaces, invisible characters and quotation marks around it.</summary>
    public static ReadOnlySpan<char> Trimmed(ReadOnlySpan<char> cell)
    {
        if (cell.IsEmpty || (char.IsAsciiLetterOrDigit(cell[0]) && char.IsAsciiLetterOrDigit(cell[^1])))
            return cell;

        // Padding hides quotes from a CSV parser, and exports write ="007" to stop a spreadsheet converting a cell.
        return cell.Trim().Trim("\0\uFEFF\u200B\u200E\u200F\u001A").Trim() switch
        {
            ['"', .. var inner, '"'] when !inner.Contains('"') => inner.Trim(),
            ['=', '"', .. var inner, '"'] => inner.Trim(),
            var plain => plain,
        };
    }
}
