using System.Globalization;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A table with a series in each row and no dates, as the M4 competition's: a name, then the values.</summary>
/// <param name="Top">The first row that is a series.</param>
/// <param name="Left">The first column of values.</param>
/// <param name="Right">The column after their last, or none if they run to the end of each row.</param>
/// <param name="Keys">The columns that name the series.</param>
internal sealed record SeriesInRows(int Top, int Left, int? Right, int[] Keys)
{
    private const int FewestPeriods = 5;

    /// <summary>The layout, if headings such as V1, V2 and V3 number the periods, or the user asks for it.</summary>
    public static SeriesInRows? Find(Grid grid, ReadOptions options)
    {
        if (options.DatesRun == DatesRun.Down || options.DateColumn is not null || grid.Width < 3)
            return null;
        bool isAskedFor = options.DatesRun == DatesRun.Across;
        int header = Enumerable
            .Range(0, Math.Min(grid.Height - 1, GridSearch.TopRows))
            .FirstOrDefault(row => grid.Filled(row) > 2, 0);
        int last = grid.Width - 1;
        while (last > 0 && grid[header, last] is not [.., >= '0' and <= '9'])
            last--;
        int numbered = FirstNumbered(grid, header, last);
        int? right = numbered < last ? last + 1 : null;
        bool hasHeader = right is not null || !grid.HasNumber(header);
        int top = hasHeader ? header + 1 : header;
        int[] rows = GridSearch.Sample(top, grid.Height);
        string corner = Headings.Key(grid[header, 0]);
        bool isKeyed = Headings.IsKey(corner) || Headings.IsItem(corner);
        int left = 0;
        while (left < grid.Width && 2 * rows.Count(row => grid.HasText(row, left)) > rows.Length)
            left++;
        if (left == 0 && numbered > 0 && (isAskedFor || isKeyed))
            left = 1;
        if (left == 0 || left == grid.Width || rows.Length == 0)
            return null;

        bool isPlain =
            numbered <= left
            && right - left >= FewestPeriods
            && Enumerable
                .Range(last + 1, grid.Width - last - 1)
                .All(column => !rows.Any(row => grid.HasNumber(row, column) || DateText.IsDate(grid[row, column])))
            && !grid.Texts(header).Skip(left).Any(options.Wants)
            && (
                options.AreIndependent
                || numbered == 0
                || isKeyed
                || (grid.IsEmpty(header, 0) && grid[header, numbered] is "0" && grid.Width > grid.Height)
            )
            && !Enumerable.Range(0, left).Any(column => rows.All(row => DateText.IsDate(grid[row, column])));
        if (!isPlain && !(isAskedFor && DateHeader.Find(grid) is null))
            return null;
        int[] keys =
            options.KeyColumns.Count > 0
                ? [.. options.KeyColumns.Select(name => grid.Column(name, "--key-columns"))]
                : NamingColumns(grid, rows, left);
        return isAskedFor || keys.Length > 0
            ? new SeriesInRows(top, left, isPlain && right < grid.Width ? right : null, keys.Length > 0 ? keys : [0])
            : null;
    }

    /// <summary>The table, with a row for each period.</summary>
    public SourceTable Frame(Grid grid, ReadingNotes readingNotes)
    {
        readingNotes.Describe("series", "one in each row");
        string[] names = new string[grid.Height];
        List<int> series = [];
        int end = Left;
        for (int row = 0; row < grid.Height; row++)
        {
            names[row] = SeriesNames.Join(Keys.Select(column => grid.Text(row, column)));

            // A lone text is a footnote, whereas a series without values has a cell for each period.
            if (row < Top || grid.WidthOf(row) <= Left)
                continue;
            series.Add(row);
            for (int column = Math.Min(grid.WidthOf(row), Right ?? int.MaxValue); column > end; column--)
                end = grid.IsEmpty(row, column - 1) ? end : column;
        }

        readingNotes.NoteAny(
            "Left out as not being series",
            [.. Enumerable.Range(Top, grid.Height - Top).Except(series).Select(row => $"row {grid.NumberOf(row)}")]
        );
        int[] periods = [.. Enumerable.Range(Left, Math.Max(1, end - Left))];
        return new SourceTable(new Turned(grid), null, periods, series, names);
    }

    /// <summary>The first column that tells the rows apart, or else all that are labels, if together they do.</summary>
    private static int[] NamingColumns(Grid grid, int[] rows, int left)
    {
        List<Labels> labels = [.. Enumerable.Range(0, left).Select(column => Labels.Of(grid, rows, column))];
        if (labels.Find(column => column.Texts.Count == rows.Length) is { } only)
            return [only.Column];
        bool areDistinct = 10 * Labels.Cross(labels.Skip(1), labels[0].Groups).Count > 9 * rows.Length;
        return areDistinct ? [.. Enumerable.Range(0, left)] : [];
    }

    /// <summary>The column from which the headings count up by one to some column, after the same letters.</summary>
    private static int FirstNumbered(Grid grid, int row, int last)
    {
        // Larger numbers without letters may be years.
        const int LargestBareStart = 2;
        int first = last;
        while (first > 0 && Split(first - 1) is (var letters, { } number) && Split(first) == (letters, number + 1))
            first--;
        return Split(first) is ("", > LargestBareStart) || DateText.IsDate(grid[row, first]) ? last : first;

        (string Letters, int? Number) Split(int column)
        {
            ReadOnlySpan<char> heading = grid[row, column];
            int digits = heading.LastIndexOfAnyExceptInRange('0', '9') + 1;
            bool isNumbered = int.TryParse(heading[digits..], CultureInfo.InvariantCulture, out int number);
            return (heading[..digits].ToString(), isNumbered ? number : null);
        }
    }

    /// <summary>Another grid's columns as rows.</summary>
    private sealed class Turned : Grid
    {
        private readonly Grid _grid;

        public Turned(Grid grid)
            : base(grid.Source) =>
            (_grid, Width, Separator, Sheet, IsTransposed) = (grid, grid.Height, grid.Separator, grid.Sheet, true);

        public override int Height => _grid.Width;

        public override ReadOnlySpan<char> this[int row, int column] => _grid[column, row];

        public override double? StoredNumber(int row, int column) => _grid.StoredNumber(column, row);

        public override int WidthOf(int row) => Width;

        public override int NumberOf(int row) => _grid.ColumnNumber(row);

        public override int ColumnNumber(int column) => _grid.NumberOf(column);
    }
}
