using System.Globalization;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Panels;

namespace Armar.Studies.Inspections;

/// <summary>An inspection as tables for people.</summary>
internal sealed class InspectionExhibits(PanelInspection inspection)
{
    private const int MostSeries = 500;

    /// <summary>The series to show, by their places in the panel: the targets first.</summary>
    private readonly int[] _shown = TargetsFirst(inspection);

    /// <summary>How the file was read.</summary>
    public List<(string Label, string Value)> Facts() =>
        [
            .. inspection.Panel.Description.Select(fact => (fact.Key, fact.Value)),
            ("panel", Advice.Contents(inspection.Panel)),
        ];

    /// <summary>Each series' ends, to be checked against the file at a glance.</summary>
    public Exhibit AsRead()
    {
        int hidden = inspection.Profiles.Length - _shown.Length;
        string rest = hidden > 0 ? $" --out writes the other {hidden} series too." : "";
        return new Exhibit(
            "The series as read",
            ["series", "from", "to", "first value", "last value", "gaps", "code", "autocorrelation"],
            Rows(profile =>
                [
                    profile.Series.Name,
                    inspection.Date(profile.First),
                    inspection.Date(profile.Last),
                    Value(profile.FirstValue),
                    Value(profile.LastValue),
                    $"{profile.Gaps}",
                    profile.Series.Source == CodeSource.None ? "none" : $"{profile.Series.Transform.Code}",
                    Figures.Fixed(profile.Autocorrelation, 2),
                ]
            ),
            Labels: 3,
            Note: "Gaps are missing periods between the first and the last. The autocorrelation is at lag 1, of the "
                + $"transformed series over its latest {inspection.Window} periods.{rest}"
        );
    }

    public IEnumerable<Exhibit> Details(Prewhitening prewhitening)
    {
        IReadOnlyList<Series> series = inspection.Panel.Series;
        string[][] described =
        [
            .. _shown
                .Where(j => series[j].Description.Length > 0)
                .Select(j => new[] { series[j].Name, series[j].Description }),
        ];
        if (described.Length > 0)
            yield return new Exhibit("What the series are", ["series", "description"], described, Labels: 2);
        yield return Filters(prewhitening);
        if (prewhitening.Pairs.Largest.Length > 0)
            yield return Pairs(prewhitening.Pairs);
    }

    public Exhibit Pairs(CorrelatedPairs pairs) =>
        new(
            $"The most correlated pairs of {pairs.Series} series, "
                + $"{inspection.Date(pairs.FirstRow)} to {inspection.Date(pairs.LastRow)}",
            ["series", "series", "correlation", "by chance", "after filtering"],
            Array.ConvertAll<PairRow, string[]>(pairs.Largest, pair =>
                [
                    pair.First,
                    pair.Second,
                    Figures.Fixed(pair.Correlation, 2),
                    double.IsNaN(pair.Chance) ? "too persistent to say" : Figures.Probability(pair.Chance),
                    Figures.Fixed(pair.FilteredCorrelation, 2),
                ]
            ),
            Labels: 2,
            Note: "By chance: how often one pair of independent series, as persistent as these, would correlate "
                + "as much (Proposition 1)."
        );

    private static int[] TargetsFirst(PanelInspection inspection)
    {
        var order = new List<int>(inspection.Targets);
        for (int j = 0; j < inspection.Profiles.Length && order.Count < MostSeries; j++)
        {
            if (Array.IndexOf(inspection.Targets, j) < 0)
                order.Add(j);
        }

        return order.ToArray();
    }

    private Exhibit Filters(Prewhitening prewhitening) =>
        new(
            $"Each series' filter, over its latest {inspection.Window} periods",
            ["series", "remark", "autocorrelation", "filter", "after it"],
            Rows(profile =>
                [
                    profile.Series.Name,
                    profile is { Remark: "", IsSeasonal: true } ? "seasonal" : profile.Remark,
                    Figures.Fixed(profile.Autocorrelation, 2),
                    prewhitening.Order(profile) is { } order ? $"ARMA({order.P},{order.Q})" : Figures.Absent,
                    Figures.Fixed(prewhitening.AutocorrelationLeft(profile), 2),
                ]
            ),
            Labels: 2
        );

    private string[][] Rows(Func<SeriesProfile, string[]> cells) =>
        Array.ConvertAll(_shown, j => cells(inspection.Profiles[j]));

    /// <summary>The file's own digits, as far as they are not a spreadsheet's long tail.</summary>
    private static string Value(double value) =>
        Math.Abs(value) switch
        {
            double.NaN => Figures.Absent,
            0 => "0",
            >= 1e9 and < 1e15 => Figures.Fixed(value, 0),
            _ => value.ToString("G10", CultureInfo.InvariantCulture),
        };
}
