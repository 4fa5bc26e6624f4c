using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;

namespace Armar.Studies.Panels.Reading.Extraction;

/// <summary>Finds the columns that name the series of a long table. A wide table has none.</summary>
internal sealed class KeySearch(SourceTable table, Stamps stamps, List<NumberColumn> columns, ReadOptions options)
{
    public List<Labels> Find()
    {
        if (table.Grid.IsTransposed || (options.KeyColumns.Count == 1 && ReadOptions.IsNone(options.KeyColumns[0])))
            return [];
        if (options.KeyColumns.Count > 0)
            return Fold([.. options.KeyColumns.Select(name => Read(table.Grid.Column(name, "--key-columns")))]);
        List<NumberColumn> candidates = columns.FindAll(MayBeKey);
        return candidates.Count == 0 ? [] : Choose(candidates);
    }

    private bool MayBeKey(NumberColumn column)
    {
        string heading = Heading(column.Index);
        if (
            Headings.IsRemark(heading)
            || Headings.IsValue(heading)
            || Headings.IsCodes(heading)
            || Headings.Part(heading) != DatePart.None
        )
        {
            return false;
        }
        // statsforecast's keys may look like any number, or like a missing one.
        if (Publishers.HeadsNixtlaKeys(heading) && !column.IsEmpty)
            return true;
        if (column.Texts.Count > 0)
            return column.IsText || Headings.IsKey(heading) || column.Index < table.Dates?.Indexes[0];
        return !column.IsEmpty
            && (
                Headings.IsKey(heading)
                || column.Index < table.Dates?.Indexes[0]
                || (options.AreIndependent && Headings.IsItem(heading))
                || HasValueLabels(column.Index)
            )
            && Array.TrueForAll(column.Values, double.IsInteger);
    }

    // Stata stores a number, and shows a word for it.
    private bool HasValueLabels(int column) =>
        table.Grid.StoredNumber(table.Rows[0], column) is { } number && Numeral.Exact(table.Cell(0, column)) != number;

    private List<Labels> Choose(List<NumberColumn> candidates)
    {
        int rows = table.Rows.Length;
        List<Labels> all = candidates.ConvertAll(column => Read(column.Index));

        // A column with a new text in most rows describes rows, not series.
        List<Labels> varying = all.FindAll(key =>
            key.Texts.Count > 1 && (2 * key.Texts.Count <= rows || Headings.IsIdentifier(Heading(key.Column)))
        );

        // In a sample of very many keys, most come once. They show in that the other columns leave dates repeated.
        if (options.AreIndependent && 10L * (rows - Labels.Cross(varying, Dates).Count) >= rows)
            varying = all.FindAll(key => varying.Contains(key) || (key.Texts.Count > 1 && !NumbersRows(key)));
        List<Labels> needed = 10 * (rows - Dates.Count) >= rows ? Needed(varying) : [];

        // Series that cover different periods repeat no date, and only the headings show that they are several.
        bool hasValueColumn =
            options.ValueColumn is not null || columns.Exists(column => Headings.IsValue(Heading(column.Index)));
        List<Labels> keys = varying.FindAll(key =>
            needed.Contains(key)
            || (Headings.IsIdentifier(Heading(key.Column)) && (2 * key.Texts.Count <= rows || options.AreIndependent))
            || (
                Headings.IsKey(Heading(key.Column))
                && (hasValueColumn || needed.Count > 0)
                && key.Texts.Exists(text => text.Any(char.IsLetter))
            )
        );
        if (keys.Count > 0 && table.Dates is null)
        {
            throw new InputException(
                $"{table.Grid.Source}: {table.Title(keys[0].Column)} seems to name several series, but no column "
                    + "dates them. Name it with --date-column, or give --key-columns none to read each column as "
                    + "one series."
            );
        }

        if (keys.Count > 0)
            return Labels.WithoutRedundant(Fold(keys), options);

        // A long file with a single series still names it.
        bool wantsColumn = columns.Exists(column => options.Wants(table.Names[column.Index]));
        Labels? only = all.Find(key => key.Texts is [var text] && options.Wants(text))
            ?? all.Find(key => key.Texts.Count == 1 && Headings.IsIdentifier(Heading(key.Column)));
        return only is not null && hasValueColumn && !wantsColumn ? [only] : [];
    }

    private bool NumbersRows(Labels key) =>
        Headings.IsRowNumber(Heading(key.Column)) && !Headings.IsKey(Heading(key.Column));

    // The columns without which some series would have a date more often.
    private List<Labels> Needed(List<Labels> varying)
    {
        List<Labels> kept = [.. varying];
        int observations = Labels.Cross(kept, Dates).Count;
        foreach (
            Labels key in Labels
                .LeastUsefulFirst(varying, options)
                .OrderByDescending(IsIndex)
                .ThenByDescending(key => HasValueLabels(key.Column))
                .ThenBy(key => Headings.IsKey(Heading(key.Column)))
        )
        {
            if (Labels.Cross(kept.Where(other => other != key), Dates).Count == observations)
                kept.Remove(key);
        }

        return kept;
    }

    // Series that begin at different dates are told apart by their row numbers too.
    private bool IsIndex(Labels key) =>
        columns.Exists(column => column.Index == key.Column && ValueColumns.IsIndexOfJoinedFrames(column, table));

    private List<Labels> Fold(List<Labels> keys) => Labels.FoldedUnlessDistinct(keys, () => Dates);

    private Grouping Dates =>
        field ??= Grouping.Of(table.Rows.Length, position =>
            stamps.Ticks[position] + (int)(stamps.Stated[position] ?? 0)
        );

    private Labels Read(int column) => Labels.Of(table.Grid, table.Rows, column);

    private string Heading(int column) => Headings.Key(table.Names[column]);
}
