using System.Globalization;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>The stretch of a grid from its first row of data to its last.</summary>
internal sealed class Body
{
    public Body(Grid grid, DateColumns? dates, List<int> columns)
    {
        (Grid, Dates, Columns) = (grid, dates, columns);
        Numeric = dates is null ? NumericColumns(0, grid.Height) : columns;
        int top = grid.HasKnownHeader ? 1 : 0;
        First = top;
        while (First < grid.Height && !IsData(First))
            First++;
        if (First == grid.Height)
            throw NoData();
        for (Last = grid.Height - 1; !IsData(Last); )
            Last--;

        // A row without values is still a period.
        while (First > top && IsBlankPeriod(First - 1))
            First--;
        while (Last + 1 < grid.Height && IsBlankPeriod(Last + 1) && !IsStamp(Last + 1))
            Last++;
        if (dates is null && First == 0 && Last > 0 && CountsColumns(0))
            First++;
        Numeric = NumericColumns(First, Last + 1);
    }

    public Grid Grid { get; }

    public DateColumns? Dates { get; }

    public List<int> Columns { get; }

    /// <summary>The columns in which a sample shows more numbers than text.</summary>
    public List<int> Numeric { get; }

    public int First { get; }

    public int Last { get; }

    /// <summary>The rows of data, without the subheadings and repeated headers between them.</summary>
    public int[] Rows(int? header)
    {
        var rows = new List<int>(Last - First + 1);
        for (int row = First; row <= Last; row++)
        {
            if (HasNumber(row) || !(Repeats(row, header) || IsSubheading(row)))
                rows.Add(row);
        }

        return rows.ToArray();
    }

    public bool HasNumber(int row)
    {
        foreach (int column in Numeric)
        {
            if (Grid.HasNumber(row, column))
                return true;
        }

        return false;
    }

    /// <summary>What stands where a row's date would, or else in its first cell.</summary>
    public string Label(int row) => Grid.Text(row, Dates?.Indexes[0] ?? 0);

    public string LabelKey(int row) => Headings.Key(Label(row));

    private bool IsData(int row)
    {
        if (Dates is not null)
            return Dates.Dates(row) && HasNumber(row);
        int numbers = Numeric.FindAll(column => Grid.HasNumber(row, column)).Count;
        int texts = Numeric.FindAll(column => Grid.HasText(row, column)).Count;
        string label = LabelKey(row);
        bool isTitle = Grid.HasText(row, 0) && 2 * Grid.Filled(row) <= Numeric.Count;
        return numbers > 0 && numbers >= texts && !isTitle && !Headings.IsSummary(label) && !Headings.IsCodes(label);
    }

    private bool IsBlankPeriod(int row) => Dates?.Dates(row) ?? !Columns.Exists(column => Grid.HasText(row, column));

    // A date that stands apart below the table says when the file was made.
    private bool IsStamp(int row) =>
        Grid.Filled(row) == 1 && Grid.FollowsEmptyRow(row) && !Grid.FollowsEmptyRow(row - 1);

    // Columns that pandas has no names for are headed 0, 1, 2.
    private bool CountsColumns(int row) =>
        Numeric.Count >= 3
        && Numeric
            .Where(column => !Grid[row, column].IsEmpty)
            .Index()
            .All(cell => Grid.Text(row, cell.Item) == cell.Index.ToString(CultureInfo.InvariantCulture));

    private bool IsSubheading(int row) =>
        Dates is not null
        && Grid.Filled(row) == 1
        && (!Dates.Dates(row) || (Dates.Indexes.Length > 1 && NumericDates.IsBare(Dates.Text(row))));

    private bool Repeats(int row, int? header) =>
        header is { } above && Columns.TrueForAll(column => Grid[row, column].SequenceEqual(Grid[above, column]));

    private List<int> NumericColumns(int first, int end)
    {
        const int Convincing = 4;
        int[] rows = GridSearch.Sample(first, end);
        var numeric = new List<int>();
        foreach (int column in Columns)
        {
            int numbers = 0;
            int texts = 0;
            for (int at = rows.Length - 1; at >= 0 && numbers < texts + Convincing; at--)
            {
                if (Grid.HasNumber(rows[at], column))
                    numbers++;
                else if (!MissingMarkers.IsUsual(Grid[rows[at], column]))
                    texts++;
            }

            if (numbers > 0 && 2 * numbers >= texts)
                numeric.Add(column);
        }

        return numeric.Count > 0 ? numeric : Columns;
    }

    private InputException NoData()
    {
        int dated = Dates is null ? -1 : Enumerable.Range(0, Grid.Height).FirstOrDefault(Dates.Dates, -1);
        if (dated >= 0 && Columns.FirstOrDefault(column => Grid.HasText(dated, column), -1) is >= 0 and int text)
        {
            return new InputException(
                $"{Grid.Place(dated)}, column {Grid.ColumnNumber(text)}: {ReadingNotes.Quote(Grid[dated, text])} "
                    + "is not a number, and no dated row has one. Write the values as plain numbers."
            );
        }
        return new InputException(
            Dates is null || dated >= 0
                ? $"{Grid.Source}: no rows of numbers were found. "
                    + "The table needs a row of names and, below it, a row for each date."
                : $"{Grid.Source}: column {Grid.ColumnNumber(Dates.Indexes[0])} holds no dates in a known form. "
                    + "Name another with --date-column, or give --date-column none."
        );
    }
}
