using System.Text.Json;
using Field = Apache.Arrow.Field;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Writes the rows of a Parquet or Arrow file into a grid, with what its metadata adds to them.</summary>
internal sealed class FrameColumns
{
    /// <summary>A range that begins below this counts rows, and not years or the likes of 200801.</summary>
    private const int FirstYear = 1200;

    private readonly ColumnMeaning[] _meanings;

    /// <summary>
    /// pandas stores an index of whole numbers at a regular step in its metadata, and not as a column.
    /// </summary>
    private readonly (long Start, long Step)? _range;

    private int _rows;

    /// <param name="source">How messages name the file.</param>
    /// <param name="columns">Each column's name, and its entry in the Arrow schema if it has one.</param>
    /// <param name="metadata">The file's own metadata.</param>
    /// <param name="readingNotes">What the user is told.</param>
    public FrameColumns(
        string source,
        (string Name, Field? Field)[] columns,
        IReadOnlyDictionary<string, string>? metadata,
        ReadingNotes readingNotes
    )
    {
        Grid = new Grid(source);
        JsonElement? pandas = metadata?.GetValueOrDefault("pandas") is { } json ? JsonElement.Parse(json) : null;
        var entries = new Dictionary<string, JsonElement?>();
        foreach (JsonElement entry in Items(pandas, "columns"))
            entries[ColumnMeaning.Text(entry, "field_name") ?? ColumnMeaning.Text(entry, "name") ?? ""] = entry;
        _meanings = Array.ConvertAll(columns, column =>
            ColumnMeaning.Of(column.Name, column.Field, entries.GetValueOrDefault(column.Name), source)
        );
        if (Array.Exists(_meanings, meaning => meaning.Period is { IsFiscal: true }))
        {
            readingNotes.Notes.Add(
                "Each fiscal year or quarter is named by the calendar's year or quarter in which it begins."
            );
        }

        foreach ((string name, _) in columns)
            Grid.Add(name);
        if (Items(pandas, "index_columns").ToArray() is [var index] && IsRangeOfDates(index))
        {
            _range = (index.GetProperty("start").GetInt64(), index.GetProperty("step").GetInt64());
            Grid.Add(ColumnMeaning.Text(index, "name") ?? "__index_level_0__");
        }

        Grid.EndRow(0);
    }

    public Grid Grid { get; }

    public void Add(int column, object? value) => Grid.AddValue(_meanings[column].Apply(value));

    public void EndRow()
    {
        if (_range is var (start, step))
            Grid.AddValue(start + (step * _rows));
        Grid.EndRow(++_rows);
    }

    private static bool IsRangeOfDates(JsonElement index) =>
        ColumnMeaning.Text(index, "kind") == "range" && index.GetProperty("start").GetInt64() >= FirstYear;

    private static JsonElement[] Items(JsonElement? pandas, string name) =>
        pandas is { } root && root.TryGetProperty(name, out JsonElement items) ? [.. items.EnumerateArray()] : [];
}
