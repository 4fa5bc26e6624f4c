using Armar.Studies.Core;
using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Files;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Numbers;
using Armar.Studies.Panels.Reading.Tables;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Reads one file in memory as independent series.</summary>
internal static class KeyReader
{
    public static (string[] Columns, IEnumerable<KeyPanel> Keys, List<string> Notes) Read(SettingTable settings)
    {
        string path = DataKeys.Paths(settings) is [var only] ? only : throw new InputException("Name one data file.");
        ReadOptions options = DataKeys.Options(settings) with { Wanted = [] };
        var notes = new ReadingNotes();
        List<Grid> sheets = GridReader.Read(FileBytes.Read(path), path, options, notes);
        FoundTable found = new TableChoice(path, TableFinder.Find(sheets, options), options).Choose(notes);
        SourceTable table = LayoutChoice.Frame(found.Grid, options, notes);
        Stamps stamps = DateReader.Read(table, options.DateOrder, notes, options.TimeZone);
        var numbers = new NumberReader(table, options, notes);
        List<NumberColumn> columns = numbers.Scan();
        List<Labels> keys = new KeySearch(table, stamps, columns, options).Find();
        columns.RemoveAll(column => keys.Exists(key => key.Column == column.Index));
        columns = ValueColumns.Choose(table, columns, options, notes);
        numbers.Settle(columns);
        int[] all = [.. Enumerable.Range(0, table.Rows.Length)];
        List<KeyPanel> panels =
            keys.Count == 0
                ? columns.ConvertAll(column => Place(table.Names[column.Index], all, [column]))
                :
                [
                    .. Labels
                        .Cross(keys.Skip(1), keys[0].Groups)
                        .Members()
                        .Select(rows => Place(Labels.Name(keys, rows[0]), rows, columns)),
                ];
        panels.Sort((one, other) => NaturalOrder.Compare(one.Key, other.Key));
        return (
            keys.Count == 0 ? ["y"] : [.. columns.Select(column => table.Names[column.Index])],
            panels,
            notes.Notes
        );

        KeyPanel Place(string name, int[] rows, List<NumberColumn> values)
        {
            long[] moments = Spacing.SortedDistinct(Array.ConvertAll(rows, row => stamps.Ticks[row]));
            Frequency frequency = stamps.Stated[rows[0]]
                ?? (moments.Length > 1 ? Spacing.Of(moments) : Frequency.Daily);
            var scale = PeriodScale.For(frequency, moments);
            int first = scale.Number(moments[0]);
            int length = scale.Number(moments[^1]) - first + 1;
            int start = stamps.AreUndated ? 0 : first;
            var dates = new Timeline(frequency, [.. Enumerable.Range(start, length).Select(scale.Start)]);
            double[][] placed = [.. values.Select(_ => Enumerable.Repeat(double.NaN, length).ToArray())];
            for (int column = 0; column < placed.Length; column++)
            {
                foreach (int row in rows)
                    placed[column][scale.Number(stamps.Ticks[row]) - first] = values[column].Values[row];
            }

            return new KeyPanel(name, dates, placed);
        }
    }
}
