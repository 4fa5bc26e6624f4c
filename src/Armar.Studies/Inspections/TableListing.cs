using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>The tables of a file that has several, each with its span.</summary>
internal sealed class TableListing(IReadOnlyList<TableSummary> tables)
{
    public int Count => tables.Count;

    public Exhibit Exhibit =>
        new(
            "The file's tables",
            ["table", "where", "dates", "step", "series"],
            [.. tables.Select(Row)],
            Labels: 5,
            Note: "--table takes a number or a title. A --target chooses the table that has it."
        );

    public CsvTable Csv =>
        new("tables.csv", "table,place,title,frequency,first,last,series,problem", tables.Select(Cells));

    /// <summary>The same as the exhibit, for a file that has few.</summary>
    public string Sentence =>
        $"The file has {Count} tables. "
        + string.Join(' ', tables.Select(table => $"Table {table.Number} ({Where(table)}) {Holds(table)}."));

    public IEnumerable<string> Problems =>
        tables.Where(table => table.Problem is not null).Select(table => $"Table {table.Number}: {table.Problem}");

    private static string Where(TableSummary table) =>
        table.Title.Length > 0 && !table.Place.EndsWith('\'') ? $"'{table.Title}', {table.Place}" : table.Place;

    private static string Holds(TableSummary table) =>
        table.Panel is { } panel
            ? $"has {panel.Names.Count} series, {panel.Timeline.Cadence}, {Advice.Span(panel)}"
            : "cannot be read as it is";

    private static string[] Row(TableSummary table) =>
        table.Panel is { } panel
            ? [$"{table.Number}", Where(table), Advice.Span(panel), panel.Timeline.Cadence, Names(panel)]
            : [$"{table.Number}", Where(table), "not readable", "", ""];

    private static string Names(Panel panel) => $"{panel.Names.Count}: {Figures.Some(panel.Names, 1)}";

    private static Cell[] Cells(TableSummary table) =>
        [
            table.Number,
            table.Place,
            table.Title,
            table.Panel?.Timeline.Cadence,
            table.Panel?.DateLabels[0],
            table.Panel?.DateLabels[^1],
            table.Panel?.Names.Count,
            table.Problem,
        ];
}
