using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Typed;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Some rows of one of a long table's files.</summary>
/// <param name="Table">The rows of data, under that file's own headings.</param>
/// <param name="Places">Where the file has each of the first file's columns.</param>
internal sealed record TablePart(SourceTable Table, int[] Places)
{
    /// <summary>A file's parts. It has none if it lacks the layout's columns and the layout is not long.</summary>
    public static IEnumerable<TablePart> Of(SourceFile file, LongLayout layout, bool isFirst, ReadingNotes readingNotes)
    {
        SourceTable model = layout.Table;
        Grid? head = null;
        int[] all = [];
        int[] places = [.. Enumerable.Range(0, model.Names.Length)];
        string[] names = model.Names;
        foreach (Grid grid in file.Parts())
        {
            int top = grid is TypedTable ? 1 : 0;
            if (head is null)
            {
                top = isFirst ? model.Rows[0] : HeaderRow(grid, model) + 1;
                if (!isFirst && top > 0)
                {
                    names = [.. grid.Texts(top - 1).Select(SeriesNames.OnOneLine)];
                    places = Match(names, model);
                }

                if (places.Contains(-1) || names.Count(name => name.Length > 0) > places.Length)
                {
                    if (layout.Keys.Length == 0)
                        yield break;
                    throw DataSet.OtherColumns(file.Path, names, model.Grid.Source, model.Names);
                }

                // R writes no heading above its row names, and then the first row of data shows the width.
                int widest = top > 0 && (top == grid.Height || grid.WidthOf(top - 1) >= names.Length) ? top - 1 : top;
                head = grid.Part([widest], ..);
            }

            var table = new SourceTable(
                grid,
                model.Dates?.In(grid, places),
                [],
                [.. layout.Values.Select(column => places[column])],
                names
            );
            var notes = new ReadingNotes();
            // Row groups are mostly of one length, and can share the list of their rows.
            if (all.Length != grid.Height - top || all.FirstOrDefault() != top)
                all = [.. Enumerable.Range(top, Math.Max(0, grid.Height - top))];
            int[] rows = DataRows(table, all, notes);
            Margins.CheckWidths(grid, rows, head, 0, notes);
            readingNotes.AddNew(notes);
            if (rows.Length > 0)
                yield return new TablePart(table with { Rows = rows }, places);
        }
    }

    /// <summary>The row that shares most names with the first file's; -1 if that file has none.</summary>
    private static int HeaderRow(Grid grid, SourceTable model) =>
        model.Rows[0] == 0
            ? -1
            : Enumerable
                .Range(0, Math.Min(grid.Height, GridSearch.TopRows))
                .MaxBy(row => grid.Texts(row).Intersect(model.Names, NameComparer.AnyCase).Count());

    private static int[] Match(string[] names, SourceTable model) =>
        names.SequenceEqual(model.Names)
            ? [.. Enumerable.Range(0, names.Length)]
            : Array.ConvertAll(model.Names, name =>
                Array.FindIndex(names, other => NameComparer.AnyCase.Equals(name, other))
            );

    /// <summary>Some rows, without repeated headers, footnotes and totals.</summary>
    private static int[] DataRows(SourceTable table, int[] rows, ReadingNotes readingNotes)
    {
        Grid grid = table.Grid;
        if (grid is TypedTable || table.Dates is not { } dates)
            return rows;
        List<string> totals = [];
        rows = Array.FindAll(rows, IsData);
        readingNotes.NoteAny("Left out as not being observations", totals);
        return rows;

        bool IsData(int row)
        {
            // Most rows are told without parsing anything.
            if (grid.WidthOf(row) >= table.Names.Length && grid[row, dates.Indexes[0]] is [>= '0' and <= '9', ..])
                return true;
            if (dates.Dates(row))
                return grid.Filled(row) > 1;
            if (!table.Columns.Exists(column => grid.HasNumber(row, column)))
                return false;
            if (!Headings.IsSummary(Headings.Key(grid.Texts(row).First(text => text.Length > 0))))
                return true;
            totals.Add($"row {grid.NumberOf(row)} of {grid.Source}");
            return false;
        }
    }
}
