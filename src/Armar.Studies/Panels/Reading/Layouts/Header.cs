using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Picks the row of names from the titles, groups, units and codes above the data.</summary>
internal sealed class Header
{
    private readonly Body _body;
    private readonly Grid _grid;

    public Header(Body body, ReadOptions options)
    {
        (_body, _grid) = (body, body.Grid);
        BlockStart = Math.Max(0, body.First - 1);
        while (BlockStart > 0 && !_grid.FollowsEmptyRow(BlockStart))
            BlockStart--;
        if (_grid.HasKnownHeader)
        {
            Row = 0;
            return;
        }

        if (body.First > 0 && _grid is TextGrid text && LacksFirstHeading(body.First - 1))
            text.Indent(body.First - 1);

        long best = 0;
        for (int row = Math.Max(0, body.First - GridSearch.TopRows); row < body.First; row++)
        {
            long merit = Merit(row, options);
            if (merit > best)
                (Row, best) = (row, merit);
        }
    }

    public int? Row { get; }

    /// <summary>The rows from here to the data follow each other without an empty one.</summary>
    public int BlockStart { get; }

    /// <summary>Whether a row gives the series' units, such as (%) or 2015=100.</summary>
    public bool HoldsUnits(int row)
    {
        List<string> cells = CellsOf(row, numbersCount: true);
        int units = cells
            .FindAll(cell => cell[0] is '(' or '[' or '%' || cell.EndsWith("=100", StringComparison.Ordinal))
            .Count;
        return Headings.IsUnits(_body.LabelKey(row)) || 2 * units > cells.Count;
    }

    // Each criterion outranks all those after it. Of equal rows the upper wins, since units stand below names.
    private long Merit(int row, ReadOptions options)
    {
        string label = _body.LabelKey(row);
        bool headsDates = _body.Dates is not null && Headings.Part(label) != DatePart.None;
        bool isLabelled = headsDates || Headings.IsIdentifier(label);
        bool mayBeDate = _body.Label(row).AsSpan().ContainsAnyInRange('0', '9') && !Publishers.IsPandasIndex(label);
        bool isTop = row == 0 && !mayBeDate;
        List<string> names = CellsOf(row, numbersCount: isLabelled || isTop);
        if (names.Count == 0 || Headings.IsCodes(label) || Publishers.IsExcelSeparatorLine(label))
            return 0;

        ReadOnlySpan<bool> criteria =
        [
            2 * names.Count > _body.Numeric.Count,
            names.Exists(options.Wants),
            isLabelled,
            !HoldsUnits(row),
            row >= BlockStart,
        ];
        long merit = 1;
        foreach (bool holds in criteria)
            merit = (2 * merit) + (holds ? 1 : 0);
        return (merit << 32) + new HashSet<string>(names).Count;
    }

    /// <summary>What a row has above the columns of numbers.</summary>
    private List<string> CellsOf(int row, bool numbersCount)
    {
        var cells = new List<string>();
        foreach (int column in _body.Numeric)
        {
            if (!_grid[row, column].IsEmpty && (numbersCount || !_grid.HasNumber(row, column)))
                cells.Add(_grid.Text(row, column));
        }

        return cells;
    }

    // R writes no heading above its row names.
    private bool LacksFirstHeading(int row)
    {
        int width = _grid.WidthOf(_body.First);
        bool isOneShort = _grid.Separator is not null && _grid.WidthOf(row) == width - 1;
        if (!isOneShort || _grid[row, 0].IsEmpty || _body.HasNumber(row) || _grid[_body.First, width - 1].IsEmpty)
            return false;
        if (_grid.WidthOf(_body.Last) != width || (row > 0 && _grid.WidthOf(row - 1) >= width))
            return false;

        // One column with decimal commas, "1,5" above "2,25", must not pass for numbered rows.
        bool isNumbered =
            (width > 2 || _grid.Separator != ',')
            && _grid[_body.First, 0] is "1"
            && _body.Last > _body.First
            && _grid[_body.First + 1, 0] is "2";
        bool hasNamesOverDates = _body.Dates?.Indexes is [0] && Headings.Part(_body.LabelKey(row)) == DatePart.None;
        return isNumbered || (hasNamesOverDates && width > 2);
    }
}
