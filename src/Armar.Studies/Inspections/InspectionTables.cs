using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Inspections;

/// <summary>An inspection as CSV files.</summary>
internal sealed class InspectionTables(PanelInspection inspection, Prewhitening prewhitening)
{
    public const string SeriesFile = "series.csv";
    public const string PairsFile = "pairs.csv";

    private readonly Dictionary<string, string> _descriptions = inspection.Panel.Series.ToDictionary(
        series => series.Name,
        series => series.Description
    );

    public Table Series =>
        new Columns<SeriesProfile>()
            .Text("series", row => row.Series.Name)
            .Date("first", row => inspection.Date(row.First))
            .Date("last", row => inspection.Date(row.Last))
            .Whole("gaps", row => row.Gaps)
            .Whole("transform", row => row.Series.Transform.Code)
            .Text("source", row => SettingTable.Spell(row.Series.Source))
            .Number("autocorrelation", row => row.Autocorrelation)
            .Whole("p", row => prewhitening.Order(row)?.P)
            .Whole("q", row => prewhitening.Order(row)?.Q)
            .Number("filtered_autocorrelation", row => prewhitening.AutocorrelationLeft(row))
            .Text("remark", row => row.Remark)
            .Number("first_value", row => row.FirstValue)
            .Number("last_value", row => row.LastValue)
            .Text("description", row => _descriptions[row.Series.Name])
            .Text("seasonal", Seasonal)
            .ToTable(SeriesFile, inspection.Profiles);

    public Table Pairs =>
        new Columns<PairRow>()
            .Text("first", row => row.First)
            .Text("second", row => row.Second)
            .Number("correlation", row => row.Correlation)
            .Number("chance", row => row.Chance)
            .Number("filtered_correlation", row => row.FilteredCorrelation)
            .ToTable(PairsFile, prewhitening.Pairs.Largest);

    /// <exception cref="InputException">The folder has other files of these names; nothing is written.</exception>
    public void Save(string folder) =>
        LooseFiles.Save(folder, [(SeriesFile, Series.WriteCsv), (PairsFile, Pairs.WriteCsv)]);

    private static string Seasonal(SeriesProfile profile) =>
        profile.Values.Length == 0 ? ""
        : profile.IsSeasonal ? "true"
        : "false";
}
