using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Picks the row of names from the titles, groups, units and codes above the data.</summary>
internal sealed class Header
{
    private readonly Body _body;
    private readonly Grid _grid;

    // The rows from here to the data follow each other without an empty one.
    private readonly int _blockStart;

    public Header(Body body, ReadOptions options)
    {
        (_body, _grid) = (body, body.Grid);
        for (
            _blockStart = Math.Max(0, body.First - 1);
            _blockStart > 0 && _grid.NumberOf(_blockStart - 1) + 1 == _grid.NumberOf(_blockStart);

        )
        {
            _blockStart--;
        }
        if (body.First > 0 && LacksFirstHeading(body.First - 1))
            _grid.Indent(body.First - 1);

        long best = 0;
        for (int row = Math.Max(0, body.First - GridSearch.TopRows); row < body.First; row++)
        {
            long merit = Merit(row, options);
            if (merit > best)
                (Row, best) = (row, merit);
        }
    }

    public int? Row { get; }

    public string[] Names(ReadingNotes readingNotes)
    {
        string[] names = Cells(Row);
        readingNotes.Describe("names", Row is { } found ? $"{_grid.RowWord} {_grid.NumberOf(found)}" : "none");
        if (Row is not { } row || AreDistinct(names))
            return names;

        // Under a header of two levels, such as country and indicator, only both together name a series.
        foreach (int other in (int[])[row - 1, row + 1])
        {
            if (other < _blockStart || other >= _body.First || _body.HasNumber(other))
                continue;
            string[] upper = Cells(Math.Min(row, other)),
                lower = Cells(Math.Max(row, other)),
                joined = [.. names];
            string group = "";
            foreach (int column in _body.Columns)
            {
                group = upper[column].Length > 0 ? upper[column] : group;
                if (_body.Numeric.Contains(column))
                {
                    joined[column] =
                        group.Length > 0 && lower[column].Length > 0
                            ? $"{group}.{lower[column]}"
                            : group + lower[column];
                }
            }

            if (AreDistinct(joined))
                return joined;
        }

        return names;
    }

    // Each criterion outranks all those after it. Of equal rows the upper wins, since units stand below names.
    private long Merit(int row, ReadOptions options)
    {
        string label = Headings.Key(_body.Label(row));
        bool isLabelled =
            (_body.Dates is not null && Headings.Part(label) != DatePart.None) || Headings.IsIdentifier(label);
        var names = new HashSet<string>();
        int filled = 0,
            units = 0;
        bool isWanted = false;
        foreach (int column in _body.Numeric)
        {
            string cell = _grid.Text(row, column);
            if (
                cell.Length == 0
                || (
                    !isLabelled
                    && (row > 0 || _body.Label(row).AsSpan().ContainsAnyInRange('0', '9'))
                    && _grid.HasNumber(row, column)
                )
            )
            {
                continue;
            }
            names.Add(cell);
            filled++;
            units += cell[0] is '(' or '[' or '%' || cell.EndsWith("=100", StringComparison.Ordinal) ? 1 : 0;
            isWanted |= options.Wants(cell);
        }

        if (filled == 0 || Headings.IsCodes(label) || label == "sep")
            return 0;
        long merit = 1;
        foreach (
            bool holds in (bool[])
                [
                    2 * filled > _body.Numeric.Count,
                    isWanted,
                    isLabelled,
                    !Headings.IsUnits(label) && 2 * units <= filled,
                    row >= _blockStart,
                ]
        )
        {
            merit = (2 * merit) + (holds ? 1 : 0);
        }
        return (merit << 32) + names.Count;
    }

    private bool LacksFirstHeading(int row)
    {
        int width = _grid.WidthOf(_body.First);
        if (
            _grid.Separator is null
            || _grid.WidthOf(row) != width - 1
            || _grid[row, 0].IsEmpty
            || _body.HasNumber(row)
            || _grid[_body.First, width - 1].IsEmpty
        )
        {
            return false;
        }

        // One column with decimal commas, "1,5" above "2,25", must not pass for numbered rows.
        bool isNumbered =
            (width > 2 || _grid.Separator != ',')
            && _grid[_body.First, 0] is "1"
            && _body.Last > _body.First
            && _grid[_body.First + 1, 0] is "2";
        return _grid.WidthOf(_body.Last) == width
            && (row == 0 || _grid.WidthOf(row - 1) < width)
            && (
                isNumbered
                || (
                    _body.Dates?.Indexes is [0]
                    && Headings.Part(Headings.Key(_grid[row, 0])) == DatePart.None
                    && width > 2
                )
            );
    }

    private string[] Cells(int? row)
    {
        string[] cells = new string[_grid.Width];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = row is null ? "" : SeriesNames.OnOneLine(_grid.Text(row.Value, column));
        return cells;
    }

    private bool AreDistinct(string[] names)
    {
        var seen = new HashSet<string>();
        return _body.Numeric.TrueForAll(column => seen.Add(names[column]));
    }
}
