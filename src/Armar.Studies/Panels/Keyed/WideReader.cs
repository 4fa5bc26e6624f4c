using Armar.Studies.Panels.Reading;
using Armar.Studies.Panels.Reading.Dates;
using Armar.Studies.Panels.Reading.Extraction;
using Armar.Studies.Panels.Reading.Grids;
using Armar.Studies.Panels.Reading.Layouts;
using Armar.Studies.Panels.Reading.Tables;

namespace Armar.Studies.Panels.Keyed;

/// <summary>Reads tables with a series in each column or row, as a long table with one column of values.</summary>
internal sealed class WideReader(LongTable table, ReadOptions options)
{
    private readonly Codebook _names = new();
    private readonly List<(long Ticks, Frequency? Stated)> _dates = [];
    private readonly Dictionary<(long Ticks, Frequency? Stated), int> _codeOfDate = [];
    private readonly ReadingNotes _notes = new();

    public static LongTable Read(List<SourceFile> files, string source, ReadOptions options)
    {
        var table = new LongTable(1, 1, options) { Source = source };
        var reader = new WideReader(table, options);
        files.ForEach(reader.Add);
        reader.Finish();
        return table;
    }

    private void Add(SourceFile file)
    {
        if (!file.IsInParts || !TryAddRows(file))
        {
            FoundTable found = file.Whole();
            var notes = new ReadingNotes();
            Add(LongLayout.Frame(found.Grid, found.Applicable(options), isSample: false, notes), notes);
            file.Release();
        }

        _notes.AddNew(file.Notes);
    }

    /// <summary>Series in rows without dates need nothing from each other, so a file may have any number.</summary>
    private bool TryAddRows(SourceFile file)
    {
        SeriesInRows? layout = null;
        foreach (Grid part in file.Parts())
        {
            layout = layout is null
                ? SeriesInRows.Find(part, options)
                : layout with
                {
                    Top = part.HasKnownHeader ? 1 : 0,
                };
            if (layout is null)
                return false;
            var notes = new ReadingNotes();
            if (layout.Frame(part, notes) is { Columns.Count: > 0 } rows)
                Add(rows, notes);
        }

        return layout is not null;
    }

    private void Add(SourceTable source, ReadingNotes notes)
    {
        Stamps stamps = DateReader.Read(source, options.DateOrder, notes, options.TimeZone);
        long shift = source.Dates is null ? TimeSpan.TicksPerDay : 0;
        int[] dates = [.. stamps.Ticks.Select((ticks, position) => Code((ticks + shift, stamps.Stated[position])))];
        foreach (Observed series in new SeriesFinder(source, stamps, options, notes).Find())
        {
            // Each series has the dates of its own values. One without any has the table's earliest.
            int[] positions = series.Present() is [_, ..] present
                ? present
                : [series.Positions.MinBy(position => stamps.Ticks[position])];
            int[] keys = new int[positions.Length];
            Array.Fill(keys, _names.Code(series.Name));
            table.Add(
                positions.Length,
                keys,
                [Array.ConvertAll(positions, position => dates[position])],
                [Array.ConvertAll(positions, position => series.Values[position])]
            );
            if (series.Code is { } code)
                table.Codes[series.Name] = code;
        }

        _notes.AddNew(notes);
    }

    private int Code((long Ticks, Frequency? Stated) date)
    {
        if (_codeOfDate.TryAdd(date, _dates.Count))
            _dates.Add(date);
        return _codeOfDate[date];
    }

    private void Finish()
    {
        var stamps = new Stamps([.. _dates.Select(date => date.Ticks)], [.. _dates.Select(date => date.Stated)]);
        table.Finish(_names, [.. Enumerable.Range(0, _names.Count)], [stamps], [(0, "y")]);
        table.Notes.AddRange(_notes.Notes);
    }
}
