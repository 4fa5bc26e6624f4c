using System.Text.Json;
using Apache.Arrow;
using Apache.Arrow.Types;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>What the metadata of a Parquet or Arrow file adds to a column's stored values.</summary>
/// <param name="Zone">
/// The zone of its times, which are stored in UTC, where 1 January in Berlin is still December.
/// </param>
/// <param name="Period">The frequency of the pandas periods that its whole numbers count.</param>
internal sealed record ColumnMeaning(TimeZoneInfo? Zone, PandasPeriod? Period)
{
    /// <param name="name">The column.</param>
    /// <param name="field">Its entry in the Arrow schema, which pandas, pyarrow, polars and R all write.</param>
    /// <param name="pandas">The metadata of pandas, which is all that fastparquet writes.</param>
    /// <param name="source">How messages name the file.</param>
    public static ColumnMeaning Of(string name, Field? field, JsonElement? pandas, string source)
    {
        string? zoneName = (field?.DataType as TimestampType)?.Timezone ?? Text(pandas, "metadata", "timezone");
        TimeZoneInfo? zone = string.IsNullOrEmpty(zoneName)
            ? null
            : Zones.Find(zoneName) ?? throw Unknown("time zone", zoneName);

        string? frequency = PeriodFrequency(field, pandas);
        PandasPeriod? period = frequency is null
            ? null
            : PandasPeriod.Of(frequency) ?? throw Unknown("kind of period", frequency);
        return new ColumnMeaning(zone, period);

        InputException Unknown(string what, string value) =>
            new(
                $"{source}, column {ReadingNotes.Quote(name)}: the {what} {ReadingNotes.Quote(value)} is not known "
                    + "here. Write the column as plain dates."
            );
    }

    public object? Apply(object? value) =>
        value switch
        {
            DateTime utc when Zone is not null => TimeZoneInfo.ConvertTime(
                new DateTimeOffset(utc.Ticks, TimeSpan.Zero),
                Zone
            ),
            long ordinal when Period is not null => Period.Date(ordinal),
            _ => value,
        };

    private static string? PeriodFrequency(Field? field, JsonElement? pandas)
    {
        const string Prefix = "period[";
        if (field?.Metadata?.GetValueOrDefault("ARROW:extension:name") == "pandas.period")
            return Text(JsonElement.Parse(field.Metadata["ARROW:extension:metadata"]), "freq");
        string? type = Text(pandas, "numpy_type");
        return type is not null && type.StartsWith(Prefix, StringComparison.Ordinal) ? type[Prefix.Length..^1] : null;
    }

    /// <summary>The text at a path in some JSON, or null.</summary>
    public static string? Text(JsonElement? element, params ReadOnlySpan<string> path)
    {
        foreach (string name in path)
        {
            bool isObject = element?.ValueKind == JsonValueKind.Object;
            element = isObject && element!.Value.TryGetProperty(name, out JsonElement inner) ? inner : null;
        }

        return element?.ValueKind == JsonValueKind.String ? element.Value.GetString() : null;
    }
}
