using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Reading.Tables;

/// <summary>Separates tables that stand one below another.</summary>
internal sealed class StackedTables
{
    /// <summary>Rows that another layout reads are a table only if they give series this long.</summary>
    private const int ShortestOther = 4;

    private readonly FoundTable _whole;
    private readonly Grid _grid;
    private readonly Layout _layout;
    private readonly ReadOptions _options;

    private StackedTables(FoundTable whole, Layout layout, ReadOptions options) =>
        (_whole, _grid, _layout, _options) = (whole, whole.Grid, layout, options);

    public static List<FoundTable> Split(FoundTable table, ReadOptions options) =>
        !table.Grid.HasKnownHeader && LayoutChoice.Likeliest(new DateSearch(table.Grid, options), options) is { } layout
            ? new StackedTables(table, layout, options).Split()
            : [table];

    private List<FoundTable> Split()
    {
        List<Block> blocks = Blocks();
        if (blocks.Count == 0)
            return [_whole];
        bool hasEmptyRows = _grid.NumberOf(_grid.Height - 1) - _grid.NumberOf(0) >= _grid.Height;
        if (blocks.Count == 1 && !hasEmptyRows)
            return [_whole with { Title = Title(blocks[0]) }];

        List<Block> firsts = blocks.Count == 1 ? blocks : FirstBlocks(blocks);
        int start = blocks[0].Lead >= blocks[0].First ? 0 : EndOfOtherTable(blocks[0]);
        int end = StartOfOtherTable(blocks[^1]);
        if (firsts.Count == 1 && start == 0 && end == _grid.Height)
            return [_whole with { Title = Title(blocks[0]) }];

        List<FoundTable> tables = start > 0 ? [Other(0, start)] : [];
        int[] cuts = [start, .. firsts.Skip(1).Select(Start), end];
        int[] header = [];
        for (int at = 0; at < firsts.Count; at++)
        {
            // A table without a header is read under the one above it.
            int[] found = Header(firsts[at]);
            header = found.Length > 0 || at == 0 ? found : header;
            tables.Add(Cut(found.Length > 0 ? [] : header, cuts[at], cuts[at + 1], Title(firsts[at])));
        }

        return end < _grid.Height ? [.. tables, Other(end, _grid.Height)] : tables;
    }

    /// <summary>The runs of the body's rows that nothing interrupts.</summary>
    private List<Block> Blocks()
    {
        var blocks = new List<Block>();
        for (int row = 0, lead = 0; row < _grid.Height; row++)
        {
            if (!_layout.IsBody(row))
                continue;
            int first = row;
            while (row + 1 < _grid.Height && !_grid.FollowsEmptyRow(row + 1) && _layout.IsBody(row + 1))
                row++;
            var block = new Block(lead, first, row + 1);

            // A date without values above the table says when the file was made.
            if (blocks.Count == 0 && block.Rows.All(dated => _grid.Filled(dated) == 1 || !_grid.HasNumber(dated)))
                continue;
            blocks.Add(block);
            lead = row + 1;
        }

        return blocks;
    }

    /// <summary>
    /// The blocks that begin a table. The others go on with one, as after a page break or a subheading.
    /// </summary>
    private List<Block> FirstBlocks(List<Block> blocks)
    {
        List<Block> firsts = [blocks[0]];
        var rowOf = new Dictionary<string, int>();
        foreach (Block block in blocks)
        {
            if (block != firsts[0] && BeginsTable(block, firsts[^1], rowOf))
            {
                firsts.Add(block);
                rowOf.Clear();
            }

            foreach (int row in block.Rows)
                rowOf.TryAdd(_layout.Subject(row), row);
        }

        return firsts;
    }

    private bool BeginsTable(Block block, Block current, Dictionary<string, int> rowOf)
    {
        int[] header = Header(block);
        if (header.Length == 0 && _layout.NeedsHeaderForEachTable)
            return false;
        if (header.Length > 0 && !Array.TrueForAll(header, row => Repeats(row, current)))
            return true;
        if (
            header.Length > 0
            && _layout.FrequencyOf(block.Rows) is { } frequency
            && frequency != (_layout.FrequencyOf(current.Rows) ?? frequency)
        )
        {
            return true;
        }

        if (header.Length > 0 && !_layout.NeedsHeaderForEachTable && AreDifferentSubjects(Title(current), Title(block)))
            return true;

        // Downloads that were joined overlap a little, and a user who has a rule for repeats expects them.
        bool hasTitle = Title(block).Length > 0;
        if (!hasTitle && _options.RepeatedDates != RepeatedDates.Refuse)
            return false;
        int conflicts = block.Rows.Count(row =>
            rowOf.TryGetValue(_layout.Subject(row), out int other) && !AreSame(row, other)
        );
        return conflicts > (header.Length > 0 ? 0 : 1)
            && 2 * conflicts > Math.Min(block.End - block.First, rowOf.Count);
    }

    /// <summary>Whether two titles name different things, and not the pages or the years of one table.</summary>
    private static bool AreDifferentSubjects(string title, string next) =>
        title.Length > 0
        && next.Length > 0
        && !next.Any(char.IsDigit)
        && !next.StartsWith(title, StringComparison.OrdinalIgnoreCase)
        && !next.Contains("continued", StringComparison.OrdinalIgnoreCase)
        && DateText.PeriodOfYear(next) is null;

    private int[] Header(Block block)
    {
        int body = block.Rows.Take(GridSearch.TopRows).MaxBy(_grid.Filled);
        return [.. block.LeadRows.Where(row => _layout.IsHeader(row, body))];
    }

    private bool Repeats(int row, Block current) => current.LeadRows.Any(other => AreSame(row, other));

    private bool AreSame(int row, int other) =>
        _grid.Texts(row).SequenceEqual(_grid.Texts(other), StringComparer.OrdinalIgnoreCase);

    private string Title(Block block)
    {
        for (int row = block.First - 1; row >= block.Lead; row--)
        {
            if (
                _grid.HasText(row, 0)
                && _grid.Filled(row) == 1
                && Headings.Part(Headings.Key(_grid[row, 0])) == DatePart.None
            )
            {
                return SeriesNames.OnOneLine(_grid.Text(row, 0));
            }
        }

        return "";
    }

    /// <summary>Totals and notes that touch a table stay with it.</summary>
    private int Start(Block block)
    {
        int firstHeader = Header(block).FirstOrDefault(block.First);
        int afterGap = Enumerable
            .Range(block.Lead, firstHeader - block.Lead + 1)
            .FirstOrDefault(_grid.FollowsEmptyRow, -1);
        return afterGap >= 0
            ? afterGap
            : Enumerable
                .Range(block.Lead, firstHeader - block.Lead)
                .FirstOrDefault(row => !_grid.HasNumber(row), firstHeader);
    }

    /// <summary>Where a table of another layout above the first block ends; zero if there is none.</summary>
    private int EndOfOtherTable(Block first)
    {
        int end = Header(first).LastOrDefault(first.First);
        while (end > 0 && !(_grid.FollowsEmptyRow(end) && _grid.HasNumber(end - 1)))
            end--;
        return IsTable(0, end) ? end : 0;
    }

    /// <summary>Where such a table below the last block begins; the grid's height if there is none.</summary>
    private int StartOfOtherTable(Block last)
    {
        int start = last.End;
        while (start < _grid.Height && !_grid.FollowsEmptyRow(start))
            start++;
        return IsTable(start, _grid.Height) ? start : _grid.Height;
    }

    private bool IsTable(int start, int end)
    {
        if (end - start < 2)
            return false;
        var options = new ReadOptions();
        Grid part = Other(start, end).Grid;
        return LayoutChoice.Likeliest(new DateSearch(part, options), options)
                is { SeriesLength: >= ShortestOther } layout
            && Enumerable.Range(0, part.Height).Any(row => layout.IsBody(row) && part.HasNumber(row));
    }

    private FoundTable Other(int start, int end) =>
        Cut([], start, end, _grid.Filled(start) == 1 ? SeriesNames.OnOneLine(_grid.Text(start, 0)) : "");

    private FoundTable Cut(int[] header, int start, int end, string title) =>
        _whole with
        {
            Grid = _grid.Part([.. header, .. Enumerable.Range(start, end - start)], ..),
            Title = title,
            FirstRow = _grid.NumberOf(start),
            IsStacked = true,
        };

    /// <summary>Rows of the body, from the first up to the end, and the other rows that lead to them.</summary>
    private sealed record Block(int Lead, int First, int End)
    {
        public IEnumerable<int> LeadRows => Enumerable.Range(Lead, First - Lead).TakeLast(GridSearch.TopRows);

        public IEnumerable<int> Rows => Enumerable.Range(First, End - First);
    }
}
