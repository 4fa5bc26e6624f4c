using Armar.Studies.Panels.Reading.Grids;

namespace Armar.Studies.Panels.Reading.Layouts;

/// <summary>A table that has a row for each series and a column for each date.</summary>
internal sealed class DatesAcross : Layout
{
    private readonly DateHeader _header;
    private readonly ReadOptions _options;
    private readonly DatedColumns _columns;
    private readonly List<int> _dated;
    private readonly List<int> _labels;

    private DatesAcross(DateSearch search, DateHeader header, ReadOptions options)
        : base(search.Grid)
    {
        (_header, _options) = (header, options);
        List<int> columns = [.. search.Columns.Select(column => column.Index)];
        _columns = DatedColumns.Find(Grid, header, columns);
        _dated = _columns.Columns;
        _labels = [.. columns.Except(_dated)];
    }

    public override string Description =>
        _header.First == _header.Last
            ? $"across row {Grid.NumberOf(_header.First)}"
            : $"across rows {Grid.NumberOf(_header.First)} and {Grid.NumberOf(_header.Last)}";

    public override string Option => "--dates-run across";

    public override int SeriesLength => Math.Max(1, _dated.Count);

    public override bool NeedsHeaderForEachTable => true;

    /// <summary>The rows of this header, and of any that is repeated further down or heads another table.</summary>
    private HashSet<int> HeaderRows => field ??= FindHeaderRows();

    public static IEnumerable<Layout> Propose(DateSearch search, ReadOptions options)
    {
        bool isRuledOut = options.DatesRun == DatesRun.Down || options.DateColumn is not null;
        if (isRuledOut || DateHeader.Find(search.Grid) is not { } header)
            return [];

        // A row of values may pass for years, but then it has a date in front.
        var layout = new DatesAcross(search, header, options);
        bool isObservation =
            options.DatesRun != DatesRun.Across
            && search.Find() is { } down
            && down.Dates(header.First)
            && down.Indexes[0] <= layout._dated.FirstOrDefault()
            && down.Sample.Regular > 2;
        return layout.RowsBelow().Any(layout.HasValues) && !isObservation ? [layout] : [];
    }

    public override bool IsBody(int row) => row > _header.Last && !HeaderRows.Contains(row) && HasValues(row);

    public override bool IsHeader(int row, int body) => HeaderRows.Contains(row);

    public override string Subject(int row) => string.Join('\n', _labels.Select(column => Grid.Text(row, column)));

    public override SourceTable Frame(ReadingNotes readingNotes)
    {
        readingNotes.Describe("dates run", Description);
        int[] rows = [.. RowsBelow().Where(IsBody)];
        Limits.CheckCells(Grid.Source, (double)rows.Length * _dated.Count);
        if (rows.Length == 0)
            throw new InputException($"{Grid.Source}: no rows of numbers were found below the dates.");
        NoteRowsWithoutValues(rows, readingNotes);

        List<int> codes = _labels.FindAll(column => Headings.IsCodes(Headings.Key(_header.Cells[column])));
        AccountForUndated(rows, codes, readingNotes);
        List<Labels> all = Labels.CarriedDown(
            LabelColumns(rows, codes).ConvertAll(column => Labels.Of(Grid, rows, column))
        );
        List<Labels> keys = Keys(all, rows);
        string[] measures = [.. _dated.Select(column => _columns.Measures[column]).Distinct()];
        Limits.CheckCells(Grid.Source, (double)rows.Length * _dated.Count * measures.Length);
        if (measures.Length > 1)
            readingNotes.NoteAny("Each date heads several columns, which were read as different series", measures);
        List<Labels> words = Labels.InWords(keys, all.FindAll(labels => !IsRemark(labels.Column)));
        SourceTable table = TableFrame.OfRearranged(Transpose(rows, keys, codes, measures), _options, readingNotes);
        IEnumerable<string> descriptions = rows.SelectMany(
            (_, position) => measures.Select(_ => Labels.Describe(words, position))
        );
        return table with { Descriptions = ["", .. descriptions] };
    }

    private IEnumerable<int> RowsBelow() => Enumerable.Range(_header.Last + 1, Grid.Height - _header.Last - 1);

    private bool HasValues(int row) => _dated.Exists(column => Grid.HasNumber(row, column));

    private bool IsRemark(int column) =>
        Headings.IsRemark(Headings.Key(_header.Cells[column]))
        || _header.Cells[column].Contains("note", StringComparison.OrdinalIgnoreCase);

    private HashSet<int> FindHeaderRows()
    {
        HashSet<int> rows = [_header.First, _header.Last];
        foreach (int row in RowsBelow())
        {
            // A series of years, such as a trend, has a name and follows the series before it.
            bool standsApart =
                Grid.FollowsEmptyRow(row) || !HasValues(row - 1) || Subject(row) == Subject(_header.First);
            if (standsApart && !rows.Contains(row - 1) && DateHeader.At(Grid, row) is { } header)
                rows.UnionWith([header.First, header.Last]);
        }

        return rows;
    }

    private void NoteRowsWithoutValues(int[] rows, ReadingNotes readingNotes)
    {
        IEnumerable<int> between = Enumerable.Range(rows[0], rows[^1] - rows[0]).Except(rows).Except(HeaderRows);
        string[] empty = [.. between.Where(row => Grid.Filled(row) > 1).Select(row => $"row {Grid.NumberOf(row)}")];
        readingNotes.NoteAny("Left out for having no values", empty);
    }

    /// <summary>The columns before the dates; or, as pandas stores its index last, those of text after them.</summary>
    private List<int> LabelColumns(int[] rows, List<int> codes)
    {
        List<int> before = _labels.FindAll(column => column < _dated[0] && !codes.Contains(column));
        return before.Count > 0
            ? before
            : _labels.FindAll(column => Grid.HasText(rows[0], column) && !IsRemark(column));
    }

    /// <summary>Values between the dated columns are periods whose dates were not understood.</summary>
    private void AccountForUndated(int[] rows, List<int> codes, ReadingNotes readingNotes)
    {
        List<int> undated = _labels.FindAll(column =>
            column > _dated[0] && !codes.Contains(column) && Numbers(column) > 0
        );
        if (undated.FindAll(column => column < _dated[^1] && 2 * Numbers(column) > rows.Length) is [int first, _, ..])
        {
            throw new InputException(
                $"{Grid.Place(_header.First)}, column {Grid.ColumnNumber(first)}: the column has numbers but no date. "
                    + "Write a whole date, such as 2008-Q2, above each column."
            );
        }

        readingNotes.NoteAny("Left out for having no date above them", undated.ConvertAll(Title));

        int Numbers(int column) => rows.Count(row => Grid.HasNumber(row, column));

        string Title(int column) =>
            _header.Cells[column] is ""
                ? $"column {Grid.ColumnNumber(column)}"
                : $"column {ReadingNotes.Quote(_header.Cells[column])}";
    }

    private List<Labels> Keys(List<Labels> all, int[] rows)
    {
        if (_options.KeyColumns.Count > 0)
            return [.. _options.KeyColumns.Select(name => Labels.Of(Grid, rows, Grid.Column(name, "--key-columns")))];
        List<Labels> texts = all.FindAll(labels => labels.Texts.Exists(text => text.Any(char.IsLetter)));
        return Labels.WithoutRedundant(texts.Count > 0 ? texts : all, _options);
    }

    private TextGrid Transpose(int[] rows, List<Labels> keys, List<int> codes, string[] measures)
    {
        bool isPacked = Publishers.HeadsEurostatKeys(_header.Cells[0]);
        var turned = new TextGrid(Grid.Source) { IsTransposed = true };
        turned.Add("date");
        for (int position = 0; position < rows.Length; position++)
        {
            string name = isPacked ? Labels.Name(keys, position).Replace(',', '.') : Labels.Name(keys, position);
            foreach (string measure in measures)
                turned.Add(measures.Length == 1 ? name : $"{name}.{measure}".TrimStart('.'));
        }
        turned.EndRow(1);
        foreach (int column in codes.Concat(_dated))
        {
            bool holdsCodes = codes.Contains(column);
            turned.Add(holdsCodes ? _header.Cells[column] : _columns.Dates[column]);
            foreach (int row in rows)
            {
                foreach (string measure in measures)
                {
                    bool belongs = holdsCodes || measure == _columns.Measures[column];
                    if (belongs)
                        turned.AddCell(Grid, row, column);
                    else
                        turned.Add([]);
                }
            }
            turned.EndRow(Grid.ColumnNumber(column));
        }

        return turned;
    }
}
