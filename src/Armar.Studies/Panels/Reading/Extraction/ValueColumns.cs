using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Extraction;

/// <summary>Tells the columns of measurements from labels, flags, row numbers and empty columns.</summary>
internal static class ValueColumns
{
    public static List<NumberColumn> Choose(
        SourceTable table,
        List<NumberColumn> columns,
        ReadOptions options,
        ReadingNotes readingNotes,
        bool isLong
    )
    {
        if (options.ValueColumn is { } named)
        {
            return [Named(named, table, columns, options.AreIndependent)];
        }

        List<NumberColumn> values = [];
        List<string> labels = [];
        List<string> empty = [];
        List<string> ignored = [];
        foreach (NumberColumn column in columns)
        {
            string name = table.Names[column.Index];
            string key = Headings.Key(name);
            string title = table.Title(column.Index);
            if (options.Wants(name) && column.IsEmpty)
                throw new InputException($"{table.Grid.Source}: {title} has no values. Choose another series.");
            if (options.Wants(name))
                values.Add(column);
            else if ((column.IsEmpty || column.IsText) && (name.Length == 0 || Headings.IsRemark(key)))
                ignored.Add(title);
            else if (column.IsEmpty && options.AreIndependent)
                values.Add(column);
            else if (column.IsEmpty)
                empty.Add(title);
            else if (column.IsText || IdentifiesSeries(column, key))
                labels.Add(title);
            else if ((isLong || options.AreIndependent) && IsIndexOfJoinedFrames(column, table))
                ignored.Add(title);
            else if (NumbersRows(column, name) || RepeatsDate(column, name, table))
                (Headings.IsRowNumber(key) ? ignored : labels).Add(title);
            else
                values.Add(column);
        }

        if (ignored.Count > 0)
            readingNotes.Describe("ignored columns", ReadingNotes.List(ignored));
        readingNotes.NoteAny("Left out as labels, not measurements", labels);
        readingNotes.NoteAny("Left out for having no values", empty);
        return values.Count > 0
            ? values
            : throw new InputException(
                $"{table.Grid.Source}: no column holds a series of numbers. "
                    + "Check the file's separator and its --date-column."
            );
    }

    /// <summary>Whether a column is an index of pandas, which repeats where frames were concatenated.</summary>
    public static bool IsIndexOfJoinedFrames(NumberColumn column, SourceTable table)
    {
        double[] values = column.Values;
        string key = Headings.Key(table.Names[column.Index]);
        if (!Headings.IsRowNumber(key) || !Array.TrueForAll(values, double.IsInteger))
            return false;
        if (table.Names[column.Index].Length == 0)
            return column.Index == 0 && !table.Grid.IsTransposed && table.Names.Skip(1).Any(name => name.Length > 0);

        // The heading that reset_index() gives may also be that of a price index.
        return Publishers.IsPandasIndex(key)
            || (
                key == "index"
                && values is [0, 1, ..]
                && values.Zip(values.Skip(1)).All(pair => pair.Second == 0 || pair.Second == pair.First + 1)
            );
    }

    private static NumberColumn Named(string name, SourceTable table, List<NumberColumn> columns, bool mayBeEmpty)
    {
        int index = table.Grid.Column(name, "--value-column");
        string title = index < table.Names.Length ? table.Title(index) : $"column {ReadingNotes.Quote(name)}";
        return columns.Find(column => column.Index == index && (mayBeEmpty || !column.IsEmpty))
            ?? throw new InputException(
                $"--value-column: {title} of {table.Grid.Source} is empty, skipped, or holds the dates or keys. "
                    + "Name the column of numbers."
            );
    }

    // A download of one series may repeat its number in every row.
    private static bool IdentifiesSeries(NumberColumn column, string key) =>
        column.Values is [var first, _, _, ..]
        && double.IsInteger(first)
        && Headings.IsKey(key)
        && Array.TrueForAll(column.Values, value => value == first);

    private static bool NumbersRows(NumberColumn column, string name)
    {
        double[] values = column.Values;
        if (column.Texts.Count > 0 || values.Length < 2 || !double.IsInteger(values[0]) || !double.IsInteger(values[1]))
            return false;
        string key = Headings.Key(name);

        // An index that pandas or R wrote has holes once rows were filtered or sorted.
        if (
            Publishers.IsPandasIndex(key)
            || Publishers.IsRowNamesOfR(key)
            || (key.Length == 0 && column.Index == 0 && Array.IndexOf(values, values[0], 1) < 0)
        )
        {
            return Array.TrueForAll(values, double.IsInteger) && values.Distinct().Count() == values.Length;
        }
        if (column.Index > 0 && (key.Length < 2 || !Headings.IsRowNumber(key)))
            return false;
        double step = values[1] - values[0];
        bool isEven = values.Index().All(row => row.Item == values[0] + (row.Index * step));
        return (isEven && Math.Abs(step) == 1 && Math.Min(values[0], values[^1]) is 0 or 1)
            || (column.Index == 0 && Headings.IsFrameIndex(key) && IsSlice(values));
    }

    /// <summary>Whether whole numbers rise by one usual step, as row numbers do and a price index does not.</summary>
    private static bool IsSlice(double[] values)
    {
        const int Fewest = 10;
        double[] steps = [.. values.Zip(values.Skip(1), (before, after) => after - before)];
        return steps.Length >= Fewest
            && Array.TrueForAll(steps, step => step > 0 && double.IsInteger(step))
            && 10 * steps.CountBy(step => step).Max(alike => alike.Value) >= 9 * steps.Length;
    }

    private static bool RepeatsDate(NumberColumn column, string name, SourceTable table) =>
        table.Dates is not null
        && name.Length > 2
        && column.Texts.Count == 0
        && Headings.Key(name) is var key
        && Headings.Part(key) != DatePart.None
        && (
            key == "date"
            || (!Publishers.MayHeadDatesOrValues(key) && Array.TrueForAll(column.Values, double.IsInteger))
        );
}
