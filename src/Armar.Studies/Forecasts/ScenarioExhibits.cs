using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Forecasts;

/// <summary>The tables that set the scenarios beside the baseline.</summary>
internal sealed class ScenarioExhibits(LiveDesign design, ScenarioPath[] paths)
{
    /// <summary>One for each of the first few targets and methods, by date.</summary>
    public IEnumerable<Exhibit> Comparisons() =>
        paths
            .GroupBy(path => path.Baseline[0].Outlook)
            .Take(ForecastExhibits.MostTargetsInFull * design.Asked.Length)
            .Select(alike => Comparison([.. alike]));

    public Exhibit Departures()
    {
        IEnumerable<(Outlook Outlook, StoredDeparture Departure)> rows = paths
            .SelectMany(path => path.Outlook.Departures, (path, departure) => (path.Outlook, Departure: departure))
            .DistinctBy(row => (row.Outlook.Scenario, row.Outlook.Method, row.Departure.Series));
        Exhibit table = Exhibit.Of(
            "How unusual each scenario is",
            rows,
            ("scenario", row => row.Outlook.ScenarioName),
            ("method", row => design.Asked.Length > 1 ? row.Outlook.MethodName : ""),
            ("series", row => design.Series[row.Departure.Series].Name),
            ("baseline", row => Figures.Significant(row.Departure.Baseline)),
            ("departure", row => Figures.Signed(Figures.Significant(row.Departure.Mean, 3))),
            ("paths as far", row => ScenarioAnswer.Share(row.Departure.Share))
        );
        const string Note =
            "Levels are averaged over the dates that are assumed. The last column is the share of the baseline's paths "
            + "that depart at least as far, in the same direction.";
        return (table with { Labels = 3, Note = Note }).WithoutEmptyColumns();
    }

    /// <summary>Intervals would leave no room on a screen for a second scenario.</summary>
    private Exhibit Comparison(ScenarioPath[] scenarios)
    {
        (ScenarioPath first, MeasureKind? kind) = (scenarios[0], scenarios[0].Kind);
        bool hasIntervals = scenarios.Length == 1;
        string Show(LiveForecast live) =>
            (hasIntervals ? live.Quote(kind) : live.Quote(kind) with { Lower = double.NaN }).Show(kind);
        string Difference(double value) =>
            double.IsNaN(value) ? "" : Figures.Signed(Figures.Fixed(value, Decimals(first)));

        List<(string, Func<LiveForecast, Entry>)> columns =
        [
            ("date", live => live.Date),
            ("baseline", live => Show(live)),
        ];
        foreach (ScenarioPath path in scenarios)
        {
            int Place(LiveForecast live) => Array.IndexOf(path.Baseline, live);
            columns.Add((path.Outlook.ScenarioName, live => Place(live) < 0 ? "" : Show(path.Assumed[Place(live)])));
            columns.Add(("difference", live => Place(live) < 0 ? "" : Difference(path.Difference(Place(live)))));
        }

        string blank = string.Concat(
            from live in first.Baseline.Where(live => !live.Quote(kind).Exists).Take(1)
            select $"No figure for {live.Date}, as {live.Quote(kind).Note}. "
        );
        string subject = $"{first.Outlook.Name} by {first.Outlook.MethodName}";
        return Exhibit.Of($"{subject} under each scenario: {Measure.InWords(kind)}", first.Baseline, [.. columns]) with
        {
            Name = $"scenarios {subject}",
            Note = (hasIntervals ? $"In brackets, {design.Level}% intervals. " : "") + blank + ScenarioAnswer.Caveat,
            Meanings =
            [
                ("baseline", "The forecast with nothing assumed."),
                .. scenarios.Select(path =>
                    (
                        path.Outlook.ScenarioName,
                        $"The forecast with {design.Scenarios[path.Outlook.Scenario - 1].Description}."
                    )
                ),
                ("difference", "The scenario's forecast less the baseline's."),
            ],
        };
    }

    private static int Decimals(ScenarioPath path) =>
        path.Kind == MeasureKind.YearOnYear
            ? 2
            : Figures.Decimals(Figures.Significant(path.Baseline[^1].Quote(path.Kind).Value));
}
