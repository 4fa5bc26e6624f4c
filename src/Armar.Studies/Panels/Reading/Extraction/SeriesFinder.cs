using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Extraction;

/// <summary>Takes the series out of a table: one for each column of a wide one, one for each key of a long one.</summary>
internal sealed class SeriesFinder(SourceTable table, Stamps stamps, ReadOptions options, ReadingNotes readingNotes)
{
    private readonly NumberReader _numbers = new(table, options, readingNotes);

    public List<Observed> Find()
    {
        List<NumberColumn> columns = _numbers.Scan();
        List<Labels> keys = new KeySearch(table, stamps, columns, options).Find();
        return keys.Count == 0 ? Wide(columns) : Long(columns, keys);
    }

    private List<Observed> Wide(List<NumberColumn> columns)
    {
        readingNotes.Describe("layout", "wide");
        List<NumberColumn> values = ValueColumns.Choose(table, columns, options, readingNotes);
        _numbers.Settle(values);
        if (values.Find(column => table.Names[column.Index].Length == 0) is { } unnamed)
            readingNotes.Notes.Add($"A column without a name is called by its number, as in '{Name(unnamed)}'.");

        int[] everyRow = new int[table.Rows.Length];
        for (int position = 0; position < everyRow.Length; position++)
            everyRow[position] = position;
        return values.ConvertAll(column => new Observed(
            Name(column),
            column.Index,
            everyRow,
            column.Values,
            table.CodeRow is { } row ? Code(row, column.Index) : null
        ));
    }

    private List<Observed> Long(List<NumberColumn> columns, List<Labels> keys)
    {
        readingNotes.Describe("layout", "long");
        readingNotes.Describe("key columns", string.Join(", ", keys.Select(key => table.Title(key.Column))));
        Grouping series = Labels.Cross(keys.Skip(1), keys[0].Groups);
        int[][] members = series.Members();
        NumberColumn? codes = columns.Find(column => Headings.IsCodes(Heading(column)));
        List<NumberColumn> values = LongValues(
            columns.FindAll(column => column != codes && !keys.Exists(key => key.Column == column.Index)),
            members
        );
        Limits.CheckCells(table.Grid.Source, (double)series.Count * values.Count);
        _numbers.Settle(values);
        readingNotes.Describe(
            "value columns",
            ReadingNotes.List(values.ConvertAll(column => table.Title(column.Index)))
        );

        List<Observed> found = [];
        List<string> empty = [];
        foreach (int[] positions in members)
        {
            string key = Labels.Name(keys, positions[0]);
            if (key.Length == 0)
            {
                throw new InputException(
                    $"{table.Place(positions[0], keys[0].Column)}: the row does not name its series. Fill in the name, or choose other --key-columns."
                );
            }
            foreach (NumberColumn column in values)
            {
                string name = values.Count == 1 || Headings.IsValue(Heading(column)) ? key : $"{key}.{Name(column)}";
                if (Array.Exists(positions, position => !double.IsNaN(column.Values[position])))
                {
                    found.Add(
                        new Observed(name, column.Index, positions, column.Values, CodeOfKey(positions, column, codes))
                    );
                }
                else
                {
                    empty.Add(ReadingNotes.Quote(name));
                }
            }
        }

        if (found.FindAll(one => one.Positions.Length == 1) is { Count: > 0 } lone && lone.Count < found.Count)
        {
            readingNotes.Notes.Add(
                $"Only one row is named so, perhaps by a misspelling: {ReadingNotes.List(lone.ConvertAll(one => $"{ReadingNotes.Quote(one.Name)} in {table.RowTitle(one.Positions[0])}"))}."
            );
        }
        if (empty.Count > 0)
            readingNotes.Notes.Add($"Left out for having no values: {ReadingNotes.List(empty)}.");
        return found.Count > 0
            ? found
            : throw new InputException(
                $"{table.Grid.Source}: {table.Title(values[0].Index)} has no values. Name another with --value-column."
            );
    }

    // Beside the values, a long file describes each series with texts and constants such as a unit multiplier.
    private List<NumberColumn> LongValues(List<NumberColumn> columns, int[][] members)
    {
        bool hasValueColumn = columns.Exists(column => Headings.IsValue(Heading(column)));
        List<NumberColumn> measured = columns.FindAll(column =>
            options.ValueColumn is not null
            || Headings.IsValue(Heading(column))
            || !(
                column.IsText
                || column.IsEmpty
                || Headings.IsRemark(Heading(column))
                || (hasValueColumn && IsConstant(column))
            )
        );
        if (measured.Count < columns.Count)
        {
            readingNotes.Describe(
                "descriptive columns",
                ReadingNotes.List([.. columns.Except(measured).Select(column => table.Title(column.Index))])
            );
        }
        return ValueColumns.Choose(table, measured, options, readingNotes);

        bool IsConstant(NumberColumn column) =>
            members.All(positions =>
                positions.All(position => column.Values[position].Equals(column.Values[positions[0]]))
            );
    }

    private int? CodeOfKey(int[] positions, NumberColumn values, NumberColumn? codes)
    {
        if (codes is null)
            return table.CodeRow is { } row ? Code(row, values.Index) : null;
        int? first = null;
        foreach (int position in positions)
        {
            int? code = Code(table.Rows[position], codes.Index);
            first ??= code;
            if (code is not null && code != first)
            {
                throw new InputException(
                    $"{table.Place(position, codes.Index)}: the series had transform code {first} before, and has {code} here. Give it one code."
                );
            }
        }

        return first;
    }

    private int? Code(int row, int column)
    {
        ReadOnlySpan<char> cell = table.Grid[row, column];
        return TransformCode.TryParse(cell)
            ?? (
                MissingMarkers.IsUsual(cell)
                    ? null
                    : TransformCode.Parse(cell, $"{table.Grid.Place(row)}, {table.Title(column)}")
            );
    }

    private string Name(NumberColumn column) =>
        table.Names[column.Index] is { Length: > 0 } name ? name : $"column{column.Index + 1}";

    private string Heading(NumberColumn column) => Headings.Key(table.Names[column.Index]);
}
