using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>The column that dates a table's rows, or the several that do so together.</summary>
internal sealed class DateColumns(Grid grid, int[] indexes, DatePart[] parts)
{
    private const int LongestYear = 366;
    private const string WholeYear = "A01";

    public int[] Indexes => indexes;

    public bool StartsWithYear => parts[0] == DatePart.Year;

    /// <summary>Whether the column merely numbers the periods.</summary>
    public bool CountsSteps { get; init; }

    /// <summary>The same columns in another grid, which has each of this one's at some place.</summary>
    public DateColumns In(Grid other, int[] places) =>
        new(other, Array.ConvertAll(indexes, index => places[index]), parts) { CountsSteps = CountsSteps };

    /// <summary>A row's date as one text, such as "2008 Q1" from a year and a quarter.</summary>
    public string Text(int row)
    {
        if (indexes.Length == 1)
            return grid.Text(row, indexes[0]);

        string text = "";
        for (int at = 1; at < indexes.Length; at++)
        {
            string cell = grid.Text(row, indexes[at]);
            if (NumericDates.IsBare(cell))
                cell = Spelled(Whole(cell), parts[at]);
            else if (indexes.Length == 2 && StartsWithYear && Headings.IsWholeYear(Headings.Key(cell)))
                cell = WholeYear;
            text += cell.Length > 0 ? " " + cell : "";
        }

        // Printed tables give the year only where it changes, and Japanese ones have notes in between.
        int above = row;
        while (text.Length > 0 && above > 0 && row - above < LongestYear && grid[above, indexes[0]] is [] or ['※', ..])
            above--;
        return Whole(grid.Text(above, indexes[0])) + text;
    }

    /// <summary>Whether a row seems to have a date. A short number is more likely to mark a footnote.</summary>
    public bool Dates(int row) =>
        Text(row) is var text && (NumericDates.IsBare(text) ? CountsSteps || text.Length >= 3 : DateText.IsDate(text));

    /// <summary>A quick reading of the dates in a sample of the grid's rows.</summary>
    public DateSample Sample =>
        field ??= DateSample.Of([.. GridSearch.Sample(0, grid.Height).Select(row => Dates(row) ? Text(row) : "")]);

    /// <summary>The last text above the first date.</summary>
    public string Heading
    {
        get
        {
            string heading = "";
            for (int row = 0; row < Math.Min(grid.Height, GridSearch.TopRows) && !Dates(row); row++)
                heading = grid[row, indexes[0]].IsEmpty ? heading : grid.Text(row, indexes[0]);
            return heading;
        }
    }

    /// <summary>A whole number without the ".0" that pandas may give it.</summary>
    public static string Whole(string cell) => cell.EndsWith(".0", StringComparison.Ordinal) ? cell[..^2] : cell;

    private static string Spelled(string number, DatePart part) =>
        part switch
        {
            DatePart.Quarter when number is "5" => WholeYear,
            DatePart.Month when number is "13" => WholeYear,
            DatePart.Half => "H" + number,
            DatePart.Quarter => "Q" + number,
            DatePart.Week => "W" + number,
            DatePart.Hour => number + ":00",
            _ => number,
        };
}
