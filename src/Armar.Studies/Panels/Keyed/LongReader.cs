using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;

namespace Armar.Studies.Panels.Keyed;

/// <summary>
/// Reads long files in parts, with the layout that their first rows show. A column that is constant there may yet be
/// a key, as the shop is in a file sorted by shop. So the rows at which it first changes join the sample, and if the
/// layout then differs, the reading begins again.
/// </summary>
internal sealed class LongReader(List<SourceFile> files, string source, ColumnRequest request)
{
    private LongLayout _layout = null!;
    private TextGrid? _sample;
    private int _firstSampleRows;

    /// <summary>The parts, by their number, and the positions in them, that have joined the sample.</summary>
    private readonly HashSet<(int Part, int Position)> _sampled = [];

    /// <summary>Null if the table is not long.</summary>
    public LongTable? Read()
    {
        _layout = FirstLayout();
        _firstSampleRows = _layout.Table.Rows.Length;

        while (true)
        {
            if (_layout.Keys.Length > 0)
            {
                if (TryRead() is { } table)
                    return table;
            }
            else if (IsSurelyWide())
            {
                return null;
            }
        }
    }

    /// <summary>The first rows may be those of one series of many. Only the last row rules that out.</summary>
    private bool IsSurelyWide() =>
        _layout.Undecided.Length == 0 || files is [{ IsInParts: false }] || TryCollect(null, new ReadingNotes());

    /// <summary>Null if the layout has changed on the way.</summary>
    private LongTable? TryRead()
    {
        var table = new LongTable(1 + _layout.MoreDates.Length, _layout.Values.Length, request.Options)
        {
            Source = source,
        };
        bool isRead = false;
        try
        {
            var rows = new RowCollector(_layout, table, request);
            var notes = new ReadingNotes();
            if (!TryCollect(rows, notes))
                return null;
            rows.Finish([.. files.Select(file => file.Notes), _layout.Notes, notes]);
            isRead = true;
            return table;
        }
        finally
        {
            if (!isRead)
                table.Dispose();
        }
    }

    private LongLayout FirstLayout()
    {
        SourceFile first = files[0];
        if (first.IsInParts && first.Parts().Select(Head).FirstOrDefault() is { } sample)
        {
            try
            {
                _sample = sample;
                return new LongLayout(sample, request, isSample: true);
            }
            catch (InputException) when (new FileInfo(first.Path).Length < Limits.Cells)
            {
                // The whole file may make sense where its first rows do not, and if not, it has the better message.
                _sample = null;
            }
        }

        first.IsInParts = false;
        ReadOptions options = first.Whole().Applicable(request.Options);
        return new LongLayout(first.Whole().Grid, request with { Options = options }, isSample: files.Count > 1);
    }

    private TextGrid Head(Grid part)
    {
        const int FewestRows = 16;
        int rows = Math.Max(FewestRows, request.Options.SampleCells / part.Width);
        return part.Part(Enumerable.Range(0, Math.Min(part.Height, rows)), ..);
    }

    /// <summary>False if the layout has changed on the way.</summary>
    private bool TryCollect(RowCollector? rows, ReadingNotes notes)
    {
        LongLayout layout = _layout;
        int number = 0;
        foreach (SourceFile file in files)
        {
            bool isFramed = file == files[0] && !file.IsInParts;
            IEnumerable<TablePart> parts = isFramed
                ? [Framed(layout)]
                : TablePart.Of(file, layout, file == files[0], notes);
            foreach (TablePart part in parts)
            {
                number++;
                if (!isFramed && !Confirms(part, number, layout))
                    return false;
                rows?.Add(part);
            }

            if (file != files[0])
                file.Release();
        }

        return true;
    }

    /// <summary>The whole first file, without the rows of others that have joined it in the sample.</summary>
    private TablePart Framed(LongLayout layout)
    {
        SourceTable table = layout.Table;
        int height = files[0].Whole().Grid.Height;
        int[] rows = _sample is null ? table.Rows : Array.FindAll(table.Rows, row => row < height);
        return new TablePart(
            table with
            {
                Rows = rows,
                Columns = [.. layout.Values],
            },
            [.. Enumerable.Range(0, table.Names.Length)]
        );
    }

    /// <summary>Whether the layout still holds once a part's changes in undecided columns have been seen.</summary>
    private bool Confirms(TablePart part, int number, LongLayout layout)
    {
        const int SampleCellsPerAddedRow = 64;
        SourceTable table = part.Table;
        int before = _sampled.Count;
        int inFirstSample = number == 1 ? _firstSampleRows : 0;
        foreach (int column in _layout.Undecided)
        {
            if (FirstChange(table, part.Places[column], _layout.Table.Cell(0, column)) is not { } change)
                continue;
            Grid model = _layout.Table.Grid;
            _sample ??= model.Part(Enumerable.Range(0, _layout.Table.Rows[^1] + 1), ..);
            int end = Math.Min(table.Rows.Length, change + 1 + (request.Options.SampleCells / SampleCellsPerAddedRow));
            for (int position = Math.Max(change, inFirstSample); position < end; position++)
            {
                if (!_sampled.Add((number, position)))
                    continue;
                foreach (int place in part.Places)
                    _sample.AddCell(table.Grid, table.Rows[position], place);
                _sample.EndRow(_sample.NumberOf(_sample.Height - 1) + 1);
            }
        }

        if (_sampled.Count > before)
            _layout = new LongLayout(_sample!, request, isSample: true);
        return _layout.HasRolesOf(layout);
    }

    private static int? FirstChange(SourceTable table, int column, ReadOnlySpan<char> constant)
    {
        if (!table.Cell(0, column).SequenceEqual(constant))
            return 0;
        return table.Grid.Group(table.Rows, column) is { Count: > 1 } groups ? groups.Firsts()[1] : null;
    }
}
