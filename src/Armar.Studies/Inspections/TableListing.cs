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

    public Table Table =>
        new Columns<TableSummary>()
            .Whole("table", row => row.Number)
            .Text("place", row => row.Place)
            .Text("title", row => row.Title)
            .Text("frequency", row => row.Panel?.Timeline.Cadence)
            .Date("first", row => row.Panel?.DateLabels[0])
            .Date("last", row => row.Panel?.DateLabels[^1])
            .Whole("series", row => row.Panel?.Names.Count)
            .Text("problem", row => row.Problem)
            .ToTable("tables.csv", tables);

    /// <summary>The same as the exhibit, for a file that has few.</summary>
    public string Sentence =>
        $"The file has {Count} tables. "
        + string.Join(' ', tables.Select(table => $"Table {table.Number} ({Where(table)}) {Holds(table)}."));

    public IEnumerable<Warning> Problems =>
        from table in tables
        where table.Problem is not null
        select new Warning(WarningCode.UnreadableTable, $"Table {table.Number}: {table.Problem}", $"{table.Number}");

    private static string Where(TableSummary table) =>
        table.Title.Length > 0 && !table.Place.EndsWith('\'') ? $"'{table.Title}', {table.Place}" : table.Place;

    private static string Holds(TableSummary table) =>
        table.Panel is { } panel
            ? $"has {panel.Names.Count} series, {panel.Timeline.Cadence}, {Advice.Span(panel)}"
            : "cannot be read as it is";

    private static Entry[] Row(TableSummary table) =>
        table.Panel is { } panel
            ? [$"{table.Number}", Where(table), Advice.Span(panel), panel.Timeline.Cadence, Names(panel)]
            : [$"{table.Number}", Where(table), "not readable", "", ""];

    private static string Names(Panel panel) => $"{panel.Names.Count}: {Figures.Some(panel.Names, 1)}";
}
