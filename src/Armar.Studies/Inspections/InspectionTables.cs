using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Inspections;

/// <summary>An inspection as CSV files.</summary>
internal sealed class InspectionTables(PanelInspection inspection, Prewhitening prewhitening)
{
    public const string SeriesFile = "series.csv";
    public const string PairsFile = "pairs.csv";

    public CsvTable Series =>
        new(
            SeriesFile,
            "series,first,last,gaps,transform,source,autocorrelation,p,q,filtered_autocorrelation,remark,"
                + "first_value,last_value,description,seasonal",
            inspection.Profiles.Select((profile, j) => Cells(profile, inspection.Panel.Series[j].Description))
        );

    public CsvTable Pairs =>
        new(
            PairsFile,
            "first,second,correlation,chance,filtered_correlation",
            prewhitening.Pairs.Largest.Select(Cells)
        );

    /// <exception cref="InputException">The folder has other files of these names; nothing is written.</exception>
    public void Save(string folder) => LooseFiles.Save(folder, [(SeriesFile, Series.Write), (PairsFile, Pairs.Write)]);

    private static Cell[] Cells(PairRow pair) =>
        [pair.First, pair.Second, pair.Correlation, pair.Chance, pair.FilteredCorrelation];

    private Cell[] Cells(SeriesProfile profile, string description) =>
        [
            profile.Series.Name,
            inspection.Date(profile.First),
            inspection.Date(profile.Last),
            profile.Gaps,
            profile.Series.Transform.Code,
            SettingTable.Spell(profile.Series.Source),
            profile.Autocorrelation,
            prewhitening.Order(profile)?.P,
            prewhitening.Order(profile)?.Q,
            prewhitening.AutocorrelationLeft(profile),
            profile.Remark,
            profile.FirstValue,
            profile.LastValue,
            description,
            profile.Values.Length == 0 ? ""
            : profile.IsSeasonal ? "true"
            : "false",
        ];
}
