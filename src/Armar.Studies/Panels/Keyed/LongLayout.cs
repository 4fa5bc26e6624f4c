using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Keyed;

/// <summary>What a caller says about the columns of a long table.</summary>
internal sealed record ColumnRequest(ReadOptions Options, string[] MoreDates, string[]? Values)
{
    public bool NamesColumns => MoreDates.Length > 0 || Values is not null;
}

/// <summary>What each column of a table is for, as the ordinary reader finds it in all the rows or a sample.</summary>
internal sealed class LongLayout
{
    public LongLayout(Grid grid, ColumnRequest request, bool isSample)
    {
        ReadOptions options = request.Options with
        {
            SkipColumns = [.. request.Options.SkipColumns, .. request.MoreDates],
        };
        MoreDates = Array.ConvertAll(request.MoreDates, name => grid.Column(name, "The dates"));
        Table = Frame(grid, options, isSample, Notes);
        if (Table.Grid.IsTransposed)
            return;

        // A sample may not show the order of day and month, and the search only asks which dates are the same.
        Grouping dates = Grouping.Of(Table.Rows.Length, position =>
            Table.Dates?.Text(Table.Rows[position]) ?? $"{position}"
        );
        var stamps = new Stamps([.. dates.Ids.Select(id => (long)id)], new Frequency?[dates.Ids.Length]);
        List<NumberColumn> columns = new NumberReader(Table, options, new ReadingNotes()).Scan();
        Keys = [.. new KeySearch(Table, stamps, columns, options).Find().Select(key => key.Column)];
        columns.RemoveAll(column => Keys.Contains(column.Index));
        if (Keys.Length > 0 && Table.Dates is null)
            throw new InputException($"{grid.Source}: no column dates the rows. Name it with --date-column.");
        Undecided =
        [
            .. columns
                .Where(column =>
                    (Keys.Length > 0 || !column.IsEmpty) && Table.Grid.Group(Table.Rows, column.Index).Count == 1
                )
                .Select(column => column.Index),
        ];
        if (Keys.Length > 0)
        {
            Values = request.Values is { } named
                ? Array.ConvertAll(named, name => grid.Column(name, "The values"))
                : ChooseValues(columns, options);
        }
    }

    public SourceTable Table { get; }

    public ReadingNotes Notes { get; } = new();

    /// <summary>None if the table is wide.</summary>
    public int[] Keys { get; } = [];

    public int[] MoreDates { get; }

    public int[] Values { get; } = [];

    /// <summary>
    /// The other columns that have one text in all the rows. Later rows may show them to be keys or labels.
    /// </summary>
    public int[] Undecided { get; } = [];

    /// <summary>The same as for one panel, except that statsforecast's column ds is always the dates.</summary>
    public static SourceTable Frame(Grid grid, ReadOptions options, bool isSample, ReadingNotes readingNotes)
    {
        if (options is { DateColumn: null, DatesRun: not DatesRun.Across })
        {
            // The sample of a file that is sorted by date may have only one.
            int? dates = NixtlaPeriods(grid) ?? (isSample ? LoneDate(new DateSearch(grid, options)) : null);
            if (dates is { } column)
                options = options with { DateColumn = $"{grid.ColumnNumber(column)}" };
        }

        return LayoutChoice.Frame(grid, options, readingNotes);
    }

    public bool HasRolesOf(LongLayout other) =>
        Keys.SequenceEqual(other.Keys)
        && Values.SequenceEqual(other.Values)
        && (Table.Dates?.Indexes ?? []).SequenceEqual(other.Table.Dates?.Indexes ?? []);

    private static int? NixtlaPeriods(Grid grid) =>
        Enumerable
            .Range(0, Math.Min(grid.Height, GridSearch.TopRows))
            .TakeWhile(row => row == 0 || !grid.HasNumber(row))
            .Select(row => (int?)Array.IndexOf(grid.Texts(row), Publishers.NixtlaPeriods))
            .FirstOrDefault(column => column >= 0);

    private static int? LoneDate(DateSearch search) =>
        search.Find() is null && search.Columns.Where(column => column.HoldsDates).ToArray() is [var only]
            ? only.Index
            : null;

    private int[] ChooseValues(List<NumberColumn> columns, ReadOptions options)
    {
        List<NumberColumn> codes = columns.FindAll(column => Headings.IsCodes(Headings.Key(Table.Names[column.Index])));
        Notes.NoteAny(
            "Left out, as only --codes gives a long file's keys their codes",
            codes.ConvertAll(column => Table.Title(column.Index))
        );
        columns = columns.FindAll(column => !codes.Contains(column));
        return [.. ValueColumns.Choose(Table, columns, options, Notes, isLong: true).Select(column => column.Index)];
    }
}
