using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Extraction;

/// <summary>Takes the series out of a table: one for each column of a wide one, or each key of a long one.</summary>
internal sealed class SeriesFinder(SourceTable table, Stamps stamps, ReadOptions options, ReadingNotes readingNotes)
{
    /// <summary>How the <see cref="Suggestion"/> ends.</summary>
    public const string IndependentAdvice = "If they are unrelated, backtest or forecast them with --independent.";

    private readonly NumberReader _numbers = new(table, options, readingNotes);

    /// <summary>Advice for a long table whose keys seem to have nothing to do with each other.</summary>
    public string? Suggestion { get; private set; }

    public List<Observed> Find()
    {
        List<NumberColumn> columns = _numbers.Scan();
        List<Labels> keys = new KeySearch(table, stamps, columns, options).Find();
        List<Observed> series = keys.Count == 0 ? Wide(columns) : Long(columns, keys);
        series = Namesakes.MakeDistinct(table, series, options, readingNotes);
        if (series.FindAll(one => one.HasUnknownCode) is [var first, ..] unknown)
        {
            string list = ReadingNotes.List(
                unknown.ConvertAll(one => $"{one.Name} ({ReadingNotes.Quote(one.CodeText)})")
            );
            readingNotes.Notes.Add(
                $"Transform codes run from 1 to 7, so the file gives none for {list}. "
                    + $"Such a series is used as it is, unless you give a code, as in --transform \"{first.Name}=5\"."
            );
        }

        return series;
    }

    private List<Observed> Wide(List<NumberColumn> columns)
    {
        readingNotes.Describe("layout", "wide");
        List<NumberColumn> values = ValueColumns.Choose(table, columns, options, readingNotes, isLong: false);
        _numbers.Settle(values);
        if (values.Find(column => table.Names[column.Index].Length == 0) is { } unnamed)
            readingNotes.Notes.Add($"A column without a name is called by its number, as in '{Name(unnamed)}'.");

        int[] everyRow = new int[table.Rows.Length];
        for (int position = 0; position < everyRow.Length; position++)
            everyRow[position] = position;
        return values.ConvertAll(column => new Observed(Name(column), column.Index, everyRow, column.Values)
        {
            CodeText = CodeAbove(column),
            Description = table.DescriptionOf(column.Index),
        });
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

        List<Labels> words = Labels.InWords(keys, [.. columns.Where(Describes).Select(ReadLabels)]);
        List<Observed> found = [];
        List<string> empty = [];
        foreach (int[] positions in members)
        {
            string key = Labels.Name(keys, positions[0]);
            if (key.Length == 0)
                throw table.Unnamed(positions[0], keys[0].Column);
            foreach (NumberColumn column in values)
            {
                string name = values.Count == 1 || Headings.IsValue(Heading(column)) ? key : $"{key}.{Name(column)}";
                if (Array.TrueForAll(positions, position => double.IsNaN(column.Values[position])))
                {
                    empty.Add(ReadingNotes.Quote(name));
                    continue;
                }

                string[] parts = [Labels.Describe(words, positions[0]), table.DescriptionOf(column.Index)];
                found.Add(
                    new Observed(name, column.Index, positions, column.Values)
                    {
                        CodeText = codes is null ? CodeAbove(column) : CodeOfKey(positions, codes),
                        Description = string.Join(", ", parts.Where(part => part.Length > 0)),
                    }
                );
            }
        }

        // Only independent series have a column of values as their target.
        bool wantsColumn =
            values.Exists(column => options.Wants(Name(column))) && !found.Exists(one => options.Wants(one.Name));
        if (SeemIndependent(keys, members) || (wantsColumn && members.Length > 1))
        {
            Suggestion =
                $"The file's {members.Length} keys were read as one panel, in which each may predict the others. "
                + IndependentAdvice;
        }

        if (found.FindAll(one => one.Positions.Length == 1) is var lone && lone.Count < found.Count)
        {
            readingNotes.NoteAny(
                "Only one row is named so, perhaps by a misspelling",
                lone.ConvertAll(one => $"{ReadingNotes.Quote(one.Name)} in {table.RowTitle(one.Positions[0])}")
            );
        }
        readingNotes.NoteAny("Left out for having no values", empty);
        return found.Count > 0
            ? found
            : throw new InputException(
                $"{table.Grid.Source}: {table.Title(values[0].Index)} has no values. Name another with --value-column."
            );
    }

    // The related series of a statistical office begin at different times too, but most run to the present.
    private bool SeemIndependent(List<Labels> keys, int[][] members)
    {
        const int Few = 5;
        const int Many = 20;
        const int VeryMany = 1000;
        bool isStatsforecasts =
            keys is [var only] && Publishers.HeadsNixtlaKeys(Headings.Key(table.Names[only.Column]));
        if (members.Length >= VeryMany || (isStatsforecasts && members.Length > Few))
            return true;
        if (members.Length < Many)
            return false;
        long recent = stamps.Ticks.Max() - ((stamps.Ticks.Max() - stamps.Ticks.Min()) / 10);
        int current = members.Count(positions => positions.Any(position => stamps.Ticks[position] >= recent));
        return 2 * current < members.Length;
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
        return ValueColumns.Choose(table, measured, options, readingNotes, isLong: true);

        bool IsConstant(NumberColumn column) =>
            members.All(positions =>
                positions.All(position => column.Values[position].Equals(column.Values[positions[0]]))
            );
    }

    private bool Describes(NumberColumn column) => column.IsText && !Headings.IsRemark(Heading(column));

    private Labels ReadLabels(NumberColumn column) => Labels.Of(table.Grid, table.Rows, column.Index);

    private string CodeAbove(NumberColumn column) => table.CodeRow is { } row ? table.Grid.Text(row, column.Index) : "";

    private string CodeOfKey(int[] positions, NumberColumn codes)
    {
        string first = "";
        foreach (int position in positions)
        {
            ReadOnlySpan<char> code = table.Cell(position, codes.Index);
            if (MissingMarkers.IsUsual(code))
                continue;
            first = first.Length > 0 ? first : code.ToString();
            if (TransformCode.TryParse(code) != TransformCode.TryParse(first))
            {
                throw new InputException(
                    $"{table.Place(position, codes.Index)}: the series had transform code {ReadingNotes.Quote(first)} "
                        + $"before, and has {ReadingNotes.Quote(code)} here. Give it one code."
                );
            }
        }

        return first;
    }

    private string Name(NumberColumn column) => table.NameOf(column.Index);

    private string Heading(NumberColumn column) => Headings.Key(table.Names[column.Index]);
}
