using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Types;
using Armar.Studies.Panels.Reading.Dates;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>
/// What the metadata of a Parquet or Arrow file adds to its values. pandas, pyarrow, polars and R all write an Arrow
/// schema, and fastparquet writes only the metadata of pandas.
/// </summary>
internal sealed class FrameMetadata
{
    private readonly string _source;
    private readonly ReadingNotes _readingNotes;
    private readonly JsonElement? _pandas;
    private readonly Dictionary<string, JsonElement?> _pandasColumns = [];
    private bool _hasFiscalPeriods;

    public FrameMetadata(string source, IReadOnlyDictionary<string, string>? metadata, ReadingNotes readingNotes)
    {
        (_source, _readingNotes) = (source, readingNotes);
        _pandas = metadata?.GetValueOrDefault("pandas") is { } json ? JsonElement.Parse(json) : null;
        foreach (JsonElement entry in Items("columns"))
            _pandasColumns[Text(entry, "field_name") ?? Text(entry, "name") ?? ""] = entry;
    }

    /// <summary>The zone of a column's times. They are stored in UTC, where 1 January in Berlin is December.</summary>
    public Zone? ZoneOf(string column, Field? field)
    {
        string? name = (field?.DataType as TimestampType)?.Timezone
            ?? Text(_pandasColumns.GetValueOrDefault(column), "metadata", "timezone");
        return string.IsNullOrEmpty(name) ? null : Zone.Find(name) ?? throw Unknown(column, "time zone", name);
    }

    /// <summary>The kind of pandas period that a column's whole numbers count, if they count any.</summary>
    public PandasPeriod? Period(string column, Field? field)
    {
        if (PeriodFrequency(column, field) is not { } frequency)
            return null;
        PandasPeriod period = PandasPeriod.Of(frequency) ?? throw Unknown(column, "kind of period", frequency);
        _hasFiscalPeriods |= period.IsFiscal;
        return period;
    }

    /// <summary>The table of some columns, with the index of years that pandas keeps in its metadata.</summary>
    public TypedTable Table(List<string> names, List<TypedColumn> columns, long rowsBefore = 0)
    {
        if (_hasFiscalPeriods && rowsBefore == 0)
        {
            _readingNotes.Notes.Add(
                "Each fiscal year or quarter is named by the calendar's year or quarter in which it begins."
            );
        }

        if (Items("index_columns") is not [var index] || Text(index, "kind") != "range")
            return new TypedTable(_source, names, columns) { RowsBefore = rowsBefore };

        // A range that begins earlier counts rows, and not years or the likes of 200801.
        long start = index.GetProperty("start").GetInt64();
        long step = index.GetProperty("step").GetInt64();
        if (start < WrittenDate.FirstYear)
            return new TypedTable(_source, names, columns) { RowsBefore = rowsBefore };
        var range = new NumericColumn<long>();
        while (range.Length < columns.FirstOrDefault()?.Length)
            range.Add(start + (step * (rowsBefore + range.Length)));
        return new TypedTable(_source, [.. names, Text(index, "name") ?? Publishers.PandasIndex], [.. columns, range])
        {
            RowsBefore = rowsBefore,
        };
    }

    private string? PeriodFrequency(string column, Field? field)
    {
        const string Prefix = "period[";
        if (field?.Metadata?.GetValueOrDefault("ARROW:extension:name") == "pandas.period")
            return Text(JsonElement.Parse(field.Metadata["ARROW:extension:metadata"]), "freq");
        string? type = Text(_pandasColumns.GetValueOrDefault(column), "numpy_type");
        return type is not null && type.StartsWith(Prefix, StringComparison.Ordinal) ? type[Prefix.Length..^1] : null;
    }

    private InputException Unknown(string column, string what, string value) =>
        new(
            $"{_source}, column {ReadingNotes.Quote(column)}: the {what} {ReadingNotes.Quote(value)} is not known "
                + "here. Write the column as plain dates."
        );

    private JsonElement[] Items(string name) =>
        _pandas is { } root && root.TryGetProperty(name, out JsonElement items) ? [.. items.EnumerateArray()] : [];

    /// <summary>The text at a path in some JSON, or null.</summary>
    private static string? Text(JsonElement? element, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            bool isObject = element?.ValueKind == JsonValueKind.Object;
            element = isObject && element!.Value.TryGetProperty(name, out JsonElement inner) ? inner : null;
        }

        return element?.ValueKind == JsonValueKind.String ? element.Value.GetString() : null;
    }
}
