using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Windows;

namespace Armar.Studies.Origins.Results;

/// <summary>The tables that say what was done to the data.</summary>
internal static class DataTables
{
    public const string GapsFile = "gaps.csv";
    public const string CodesFile = "codes.csv";

    public static IEnumerable<string> Files => [GapsFile, CodesFile];

    public static IEnumerable<Table> For(ForecastDesign design, WindowAggregator windows) =>
        [
            Gaps(windows, j => design.Series[j].Name, design.Timeline.Label),
            Codes(j => design.Series[j], j => design.Publication.Lags[j])
                .ToTable(CodesFile, design.Series.Select((_, j) => j)),
        ];

    public static Table Gaps(WindowAggregator windows, Func<int, string> name, Func<int, string> label) =>
        new Columns<KeyValuePair<(Treatment Treatment, int Series), TreatmentSpan>>()
            .Text("series", row => name(row.Key.Series))
            .Text("treatment", row => SettingTable.Spell(row.Key.Treatment))
            .Whole("origins", row => row.Value.Origins)
            .Date("first_origin", row => label(row.Value.First))
            .Date("last_origin", row => label(row.Value.Last))
            .ToTable(GapsFile, windows.Treatments);

    /// <summary>The columns of codes.csv, whose rows are the series' numbers.</summary>
    public static Columns<int> Codes(Func<int, StudySeries> series, Func<int, int> lag) =>
        new Columns<int>()
            .Text("series", j => series(j).Name)
            .Whole("transform", j => series(j).Transform.Code)
            .Text("source", j => SettingTable.Spell(series(j).Source))
            .Whole("publication_lag", j => lag(j));
}
