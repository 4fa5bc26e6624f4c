using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;
using Armar.Studies.Panels.Reading.Typed;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Turns the parts of a long table into codes and numbers, and gathers them.</summary>
internal sealed class RowCollector(LongLayout layout, LongTable gathered, ColumnRequest request)
{
    private const int SliceRows = 4096;

    private readonly KeyCodes _keys = new(layout.Keys);
    private readonly DateCodes[] _dates =
    [
        .. Enumerable.Range(0, 1 + layout.MoreDates.Length).Select(_ => new DateCodes(gathered.Source)),
    ];
    private readonly ReadingNotes _notes = new();
    private readonly ValueRange[] _ranges = [.. layout.Values.Select(_ => new ValueRange())];
    private ReadOptions _options = request.Options;
    private bool _hasDoubtfulMarks;

    public void Add(TablePart part)
    {
        // A text is read at once, as all of it has a say in the decimal mark.
        SourceTable table = part.Table;
        bool isText = table.Grid is not TypedTable;
        foreach (int[] rows in isText ? [table.Rows] : table.Rows.Chunk(SliceRows))
            AddSlice(table with { Rows = rows }, part.Places);
    }

    public void Finish(IEnumerable<ReadingNotes> earlier)
    {
        var notes = new ReadingNotes();
        foreach (ReadingNotes some in earlier.Append(_notes))
            notes.AddNew(some);
        (Codebook names, int[] nameOfKey) = _keys.Names(gathered.Source, notes);
        List<(int Place, string Name)> columns = KeptColumns(notes);
        var ofDates = new ReadingNotes();
        gathered.Finish(names, nameOfKey, Array.ConvertAll(_dates, dates => dates.Read(_options, ofDates)), columns);
        notes.AddNew(ofDates);
        gathered.Notes.AddRange(notes.Notes);
    }

    private void AddSlice(SourceTable table, int[] places)
    {
        int[][] dates = new int[_dates.Length][];
        dates[0] = _dates[0].Encode(table, table.Dates!);
        for (int more = 1; more < dates.Length; more++)
        {
            dates[more] = _dates[more]
                .Encode(table, new DateColumns(table.Grid, [places[layout.MoreDates[more - 1]]], [DatePart.Whole]));
        }
        gathered.Add(table.Rows.Length, _keys.Encode(table, places), dates, Numbers(table));
    }

    private double[][] Numbers(SourceTable table)
    {
        var notes = new ReadingNotes();
        var reader = new NumberReader(table, _options, notes);
        List<NumberColumn> columns = reader.Scan();
        reader.Settle(columns);
        _notes.AddNew(notes);
        KeepDecimalMark(table, columns);
        for (int place = 0; place < columns.Count; place++)
            _ranges[place].Add(columns[place].Values);
        return [.. columns.Select(column => column.Values)];
    }

    /// <summary>A later part may have only numbers such as 1,234, which do not show the mark.</summary>
    private void KeepDecimalMark(SourceTable table, List<NumberColumn> columns)
    {
        bool points = columns.Exists(column => column.Points.Count > 0);
        NumberColumn? commas = columns.Find(column => column.Commas.Count > 0);
        if (commas is not null && _hasDoubtfulMarks)
        {
            throw new InputException(
                $"{table.Place(commas.Commas.First, commas.Index)}: this is the first number to show a decimal comma, "
                    + "and earlier ones could be read either way. Give --decimal-mark comma."
            );
        }

        if (points != (commas is not null))
            _options = _options with { DecimalMark = points ? DecimalMark.Point : DecimalMark.Comma };
        _hasDoubtfulMarks |= !points && commas is null && columns.Exists(column => column.Doubtful.Count > 0);
    }

    /// <summary>
    /// Beside its values, a statistical office's file has empty columns, and constants such as a multiplier.
    /// </summary>
    private List<(int Place, string Name)> KeptColumns(ReadingNotes notes)
    {
        SourceTable table = layout.Table;
        List<(int Place, string Name)> columns =
        [
            .. layout.Values.Select((column, place) => (place, table.NameOf(column))),
        ];
        if (request.Values is not null)
            return columns;
        if (Array.TrueForAll(_ranges, range => range.IsEmpty))
        {
            throw new InputException(
                $"{gathered.Source}: {table.Title(layout.Values[0])} has no values. Name another with --value-column."
            );
        }
        if (columns.GroupBy(column => column.Name).FirstOrDefault(name => name.Count() > 1) is { } shared)
        {
            throw new InputException(
                $"{gathered.Source}: several columns are named {ReadingNotes.Quote(shared.Key)}. "
                    + "Leave all but one out with --skip-columns and their numbers."
            );
        }

        LeaveOut("Left out for having no values", column => _ranges[column.Place].IsEmpty);
        if (columns.Exists(column => IsOfficialValue(column.Name)))
        {
            LeaveOut("Left out for having one value throughout", column =>
                _ranges[column.Place].IsConstant && !IsOfficialValue(column.Name)
            );
        }

        return columns;

        static bool IsOfficialValue(string name) => Headings.Key(name) is not "y" and var key && Headings.IsValue(key);

        void LeaveOut(string why, Predicate<(int Place, string Name)> isLeftOut)
        {
            notes.NoteAny(
                why,
                columns.FindAll(isLeftOut).ConvertAll(column => table.Title(layout.Values[column.Place]))
            );
            columns.RemoveAll(isLeftOut);
        }
    }

    /// <summary>Whether a column has had no value, one, or several.</summary>
    private sealed class ValueRange
    {
        private double _first = double.NaN;

        public bool IsEmpty => double.IsNaN(_first);

        public bool IsConstant { get; private set; } = true;

        public void Add(double[] values)
        {
            for (int at = 0; at < values.Length && IsConstant; at++)
            {
                _first = IsEmpty ? values[at] : _first;
                IsConstant = double.IsNaN(values[at]) || values[at] == _first;
            }
        }
    }
}
