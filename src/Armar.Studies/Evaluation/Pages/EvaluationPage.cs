using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The report on any forecasts, wherever they were made.</summary>
internal static class EvaluationPage
{
    /// <summary><paramref name="more"/> comes after the charts, and before the long tables.</summary>
    public static Page Of(EvaluationResults results, Func<ForecastCharts, IEnumerable<Section>>? more = null)
    {
        if (results.Evaluations.Length == 0)
            return new Page([.. Conclusion.For(results)], []);
        (AccuracyTables tables, ForecastCharts charts) = (new(results), new(results));
        Section[] overview =
            results.Evaluations.Length > Conclusion.MostTold ? [new OverviewSection(results).Build()] : [];
        return new Page(
            [.. Conclusion.For(results)],
            [
                .. overview,
                tables.Accuracy(),
                new TestTables(results).Build(),
                charts.Build(),
                IntervalTables.Section(results),
                .. more?.Invoke(charts) ?? [],
                tables.EveryTarget(),
            ]
        )
        {
            Lead = new RankingChart(results).Build(),
            Cautions = [.. Conclusion.Cautions(results)],
        };
    }
}
