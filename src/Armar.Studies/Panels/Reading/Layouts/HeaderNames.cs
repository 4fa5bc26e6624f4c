using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>Names the columns from the header's row, and from those around it if that does not suffice.</summary>
internal sealed class HeaderNames
{
    private const int MostLevels = 6;

    private readonly Body _body;
    private readonly Header _header;
    private readonly Grid _grid;

    public HeaderNames(Body body, Header header)
    {
        (_body, _header, _grid) = (body, header, body.Grid);
        if (header.Row is not { } row)
        {
            Names = [.. Enumerable.Repeat("", _grid.Width)];
            return;
        }

        Names = Cells(row);
        (string[] names, ICollection<int> rows) = Choose(row);
        Names = names;
        for (int other = 0; other < body.First; other++)
        {
            if (other == row || rows.Contains(other))
                Rows.Add(other);
        }
    }

    /// <summary>The heading of every column of the grid; empty where there is none.</summary>
    public string[] Names { get; }

    /// <summary>The rows that the names come from.</summary>
    public List<int> Rows { get; } = [];

    public string Place =>
        Rows.Count switch
        {
            0 => "none",
            1 => $"{_grid.RowWord} {_grid.NumberOf(Rows[0])}",
            _ => $"{_grid.RowWord}s {_grid.NumberOf(Rows[0])} to {_grid.NumberOf(Rows[^1])}",
        };

    private Naming Choose(int row)
    {
        bool hasHoles = _body.Numeric.Exists(column => Names[column].Length == 0);
        Naming plain = hasHoles ? Staggered(row) : new Naming(Names, []);
        if (hasHoles && AboveFullRow(row) is { } merged)
            return merged;
        if (AreDistinct(Names))
            return plain;

        // One repeated name is a slip, and no reason to take a row of flags for a level.
        int distinct = _body.Numeric.Select(column => Names[column]).Distinct().Count();
        bool manyRepeat = 3 * distinct <= 2 * _body.Numeric.Count;
        Naming? chosen = Joined(row, 2, manyRepeat) ?? (AreDistinct(plain.Names) ? plain : null);
        for (int levels = 3; manyRepeat && levels <= MostLevels; levels++)
            chosen ??= Joined(row, levels, manyRepeat);
        return chosen ?? plain;
    }

    /// <summary>
    /// A heading that is merged across columns leaves holes, and the level that has none stands below it.
    /// </summary>
    private Naming? AboveFullRow(int row)
    {
        int lowest = row + 1;
        while (MayBeLevel(lowest, mayHoldNumbers: false) && !IsFull(lowest))
            lowest++;
        bool isLevel = MayBeLevel(lowest, mayHoldNumbers: false) && !_header.HoldsUnits(lowest);
        if (!isLevel || _body.Label(row).Length > 0 || _grid[row, _body.Numeric[0]].IsEmpty)
            return null;
        for (int top = row; top > lowest - MostLevels && MayBeLevel(top, mayHoldNumbers: false); top--)
        {
            int[] rows = [.. Enumerable.Range(top, lowest - top + 1)];
            if (Join(rows) is var names && AreDistinct(names))
                return new Naming(names, rows);
        }

        return null;

        bool IsFull(int level) => _body.Numeric.TrueForAll(column => !_grid[level, column].IsEmpty);
    }

    /// <summary>Names of several levels, such as country and indicator, if so many tell the series apart.</summary>
    private Naming? Joined(int row, int levels, bool mayHoldNumbers)
    {
        for (int top = row - levels + 1; top <= row; top++)
        {
            int[] rows = [.. Enumerable.Range(top, levels)];
            bool areLevels = rows.All(level => level == row || MayBeLevel(level, mayHoldNumbers)) && !IsStaggered(rows);
            if (areLevels && Join(rows) is var names && AreDistinct(names))
                return new Naming(names, rows);
        }

        return null;
    }

    private bool MayBeLevel(int row, bool mayHoldNumbers) =>
        row >= _header.BlockStart
        && row < _body.First
        && !Headings.IsCodes(_body.LabelKey(row))
        && (mayHoldNumbers || !_body.HasNumber(row));

    /// <summary>Whether the lowest row has holes and no column has two names, as it would under levels.</summary>
    private bool IsStaggered(int[] rows) =>
        _body.Numeric.Exists(column => _grid[rows[^1], column].IsEmpty)
        && _body.Numeric.TrueForAll(column => rows.Count(row => !_grid[row, column].IsEmpty) <= 1);

    // A heading holds for the columns to its right, until it or one above it changes.
    private string[] Join(int[] rows)
    {
        string[][] levels = Array.ConvertAll(rows, Cells);
        string[] names = [.. Names];
        string[] current = [.. rows.Select(_ => "")];
        HashSet<int> numeric = [.. _body.Numeric];
        foreach (int column in _body.Columns)
        {
            bool changedAbove = false;
            for (int level = 0; level < rows.Length; level++)
            {
                string cell = levels[level][column];
                bool carriesOver = cell.Length == 0 && !changedAbove && level < rows.Length - 1;
                changedAbove |= !carriesOver && cell != current[level];
                current[level] = carriesOver ? current[level] : cell;
            }

            if (numeric.Contains(column))
                names[column] = string.Join('.', current.Where(part => part.Length > 0));
        }

        return names;
    }

    /// <summary>Names that stand in different rows, as where a total is set above its parts.</summary>
    private Naming Staggered(int row)
    {
        int top = Math.Min(row, Math.Max(_header.BlockStart, row - MostLevels));
        int end = Math.Min(_body.First, row + MostLevels);
        List<int> rows = [.. Enumerable.Range(top, end - top).Where(other => other == row || HasSomeNames(other))];
        bool mayOverrule = 2 * _body.Numeric.Count(column => Names[column].Length > 0) <= _body.Numeric.Count;
        string[] names = [.. Names];
        var used = new HashSet<int>();
        foreach (int column in _body.Numeric.Where(column => Names[column].Length == 0 || mayOverrule))
        {
            if (rows.FindLastIndex(other => !_grid[other, column].IsEmpty) is not (>= 0 and int lowest))
                continue;
            names[column] = SeriesNames.OnOneLine(_grid.Text(rows[lowest], column));
            used.Add(rows[lowest]);
        }

        return new Naming(names, used);
    }

    // A full row beside the names describes the series: it does not name those that the header leaves out.
    private bool HasSomeNames(int row) =>
        !_body.HasNumber(row)
        && (_body.Label(row).Length == 0 || Headings.Part(_body.LabelKey(row)) != DatePart.None)
        && !_header.HoldsUnits(row)
        && _body.Numeric.Exists(column => _grid[row, column].IsEmpty);

    private string[] Cells(int row) => Array.ConvertAll(_grid.Texts(row), SeriesNames.OnOneLine);

    private bool AreDistinct(string[] names)
    {
        var seen = new HashSet<string>();
        return _body.Numeric.TrueForAll(column => seen.Add(names[column]));
    }

    private sealed record Naming(string[] Names, ICollection<int> Rows);
}
