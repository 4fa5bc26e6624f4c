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

    private IEnumerable<SeriesProfile> Profiles => _shown.Select(j => inspection.Profiles[j]);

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
        return Exhibit.Of(
            "The series as read",
            Profiles,
            ("series", one => one.Series.Name),
            ("from", one => inspection.Date(one.First)),
            ("to", one => inspection.Date(one.Last)),
            ("first value", one => Value(one.FirstValue)),
            ("last value", one => Value(one.LastValue)),
            ("gaps", one => $"{one.Gaps}"),
            ("code", one => one.Series.Source == CodeSource.None ? "none" : $"{one.Series.Transform.Code}"),
            ("autocorrelation", one => Figures.Fixed(one.Autocorrelation, 2))
        ) with
        {
            Labels = 3,
            Note =
                "Gaps are missing periods between the first and the last. The autocorrelation is at lag 1, of the "
                + $"transformed series over its latest {inspection.Window} periods.{rest}",
        };
    }

    public IEnumerable<Exhibit> Details(Prewhitening prewhitening)
    {
        Entry[][] described =
        [
            .. from series in _shown.Select(j => inspection.Panel.Series[j])
            where series.Description.Length > 0
            select (Entry[])[series.Name, series.Description],
        ];
        if (described.Length > 0)
            yield return new Exhibit("What the series are", ["series", "description"], described, Labels: 2);
        yield return Filters(prewhitening) with
        {
            Labels = 2,
        };
        if (prewhitening.Pairs.Largest.Length > 0)
            yield return Pairs(prewhitening.Pairs);
    }

    public Exhibit Pairs(CorrelatedPairs pairs) =>
        Exhibit.Of(
            $"The most correlated pairs of {pairs.Series} series, "
                + $"{inspection.Date(pairs.FirstRow)} to {inspection.Date(pairs.LastRow)}",
            pairs.Largest,
            ("series", pair => pair.First),
            ("series", pair => pair.Second),
            ("correlation", pair => Figures.Fixed(pair.Correlation, 2)),
            ("by chance", pair =>
                double.IsNaN(pair.Chance) ? "too persistent to say" : Figures.Probability(pair.Chance)
            ),
            ("after filtering", pair => Figures.Fixed(pair.FilteredCorrelation, 2))
        ) with
        {
            Labels = 2,
            Note =
                "By chance: how often one pair of independent series, as persistent as these, would correlate "
                + "as much (Proposition 1).",
        };

    private static int[] TargetsFirst(PanelInspection inspection) =>
        [
            .. inspection
                .Targets.Union(Enumerable.Range(0, inspection.Profiles.Length))
                .Take(Math.Max(MostSeries, inspection.Targets.Length)),
        ];

    private Exhibit Filters(Prewhitening prewhitening) =>
        Exhibit.Of(
            $"Each series' filter, over its latest {inspection.Window} periods",
            Profiles,
            ("series", one => one.Series.Name),
            ("remark", one => one is { Remark: "", IsSeasonal: true } ? "seasonal" : one.Remark),
            ("autocorrelation", one => Figures.Fixed(one.Autocorrelation, 2)),
            ("filter", one => prewhitening.Order(one) is { } order ? $"ARMA({order.P},{order.Q})" : Figures.Absent),
            ("after it", one => Figures.Fixed(prewhitening.AutocorrelationLeft(one), 2))
        );

    /// <summary>A value as the file has it, but cut to ten digits, as spreadsheets often save seventeen.</summary>
    private static string Value(double value) =>
        Math.Abs(value) switch
        {
            double.NaN => Figures.Absent,
            0 => "0",
            >= 1e9 and < 1e15 => Figures.Fixed(value, 0),
            _ => value.ToString("G10", CultureInfo.InvariantCulture),
        };
}
