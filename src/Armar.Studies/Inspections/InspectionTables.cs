using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>An inspection as tables, to print and to save.</summary>
internal sealed class InspectionTables(PanelInspection inspection)
{
    private const int MostSeriesPrinted = 500;

    private readonly Timeline _dates = inspection.Panel.Timeline;

    public IEnumerable<(string Label, string Value)> Description() =>
        [
            .. inspection.Panel.Description.Select(fact => (fact.Key, fact.Value)),
            (
                "panel",
                $"{inspection.Profiles.Length} series, {SettingTable.Spell(_dates.Frequency)}, {_dates.Label(0)} to {_dates.Label(_dates.Length - 1)} ({Figures.Count(_dates.Length, "period")})"
            ),
        ];

    public IEnumerable<CsvTable> Files() =>
        [
            new(
                "series.csv",
                "series,first,last,gaps,transform,source,autocorrelation,p,q,filtered_autocorrelation,remark",
                inspection.Profiles.Select(
                    Cell[] (profile) =>
                        [
                            profile.Series.Name,
                            Date(profile.First),
                            Date(profile.Last),
                            profile.Gaps,
                            profile.Series.Transform.Code,
                            SettingTable.Spell(profile.Series.Source),
                            SeriesProfile.Autocorrelation(profile.Values),
                            profile.Filter?.Order.P,
                            profile.Filter?.Order.Q,
                            SeriesProfile.Autocorrelation(profile.Residuals),
                            profile.Remark,
                        ]
                )
            ),
            new(
                "pairs.csv",
                "first,second,correlation,chance,filtered_correlation",
                inspection.Pairs.Select(
                    Cell[] (pair) =>
                        [pair.First.Series.Name, pair.Second.Series.Name, pair.Correlation, pair.Chance, pair.Filtered]
                )
            ),
        ];

    public IEnumerable<Exhibit> Exhibits()
    {
        int hidden = inspection.Profiles.Length - MostSeriesPrinted;
        yield return new Exhibit(
            $"Series, each transformed, over its latest {inspection.Window} periods",
            ["series", "first", "last", "remark", "gaps", "code", "autocorrelation", "filter", "after it"],
            [
                .. inspection
                    .Profiles.Take(MostSeriesPrinted)
                    .Select(
                        string[] (profile) =>
                            [
                                profile.Series.Name,
                                Date(profile.First),
                                Date(profile.Last),
                                profile.Remark,
                                $"{profile.Gaps}",
                                profile.Series.Source == CodeSource.None ? "none" : $"{profile.Series.Transform.Code}",
                                Figures.Fixed(SeriesProfile.Autocorrelation(profile.Values), 2),
                                profile.Filter is { Order: var order } ? $"ARMA({order.P},{order.Q})" : Figures.Absent,
                                Figures.Fixed(SeriesProfile.Autocorrelation(profile.Residuals), 2),
                            ]
                    ),
            ],
            Labels: 4,
            Note: $"Autocorrelations are at lag 1. Gaps are missing periods between the first and the last.{(hidden > 0 ? $" --out writes the other {hidden} series too." : "")}"
        );
        if (inspection.Pairs.Length == 0)
            yield break;
        yield return new Exhibit(
            $"The most correlated pairs of {inspection.Paired.Length} series, {Date(inspection.PairedRows.Start.Value)} to {Date(inspection.PairedRows.End.Value - 1)}",
            ["series", "series", "correlation", "by chance", "after filtering"],
            [
                .. inspection.Pairs.Select(
                    string[] (pair) =>
                        [
                            pair.First.Series.Name,
                            pair.Second.Series.Name,
                            Figures.Fixed(pair.Correlation, 2),
                            Chance(pair.Chance),
                            Figures.Fixed(pair.Filtered, 2),
                        ]
                ),
            ],
            Labels: 2,
            Note: "By chance: how often one pair of independent series, as persistent as these, would correlate as much (Proposition 1)."
        );
    }

    private static string Chance(double probability) =>
        double.IsNaN(probability) ? "too persistent to say" : Figures.Probability(probability);

    private string Date(int row) => row < 0 ? "" : _dates.Label(row);
}
