using Armar.Studies.Pages;

namespace Armar.Studies.Judging;

/// <summary>The report on any forecasts, wherever they were made.</summary>
internal static class VerdictPage
{
    /// <summary><paramref name="more"/> comes after the charts, and before the long tables.</summary>
    public static Page Of(Judgement judgement, Func<ForecastCharts, IEnumerable<Section>> more)
    {
        if (judgement.Verdicts.Length == 0)
            return new Page([.. Answer.For(judgement)], []);
        (AccuracyTables tables, ForecastCharts charts) = (new(judgement), new(judgement));
        Section[] overview = judgement.Verdicts.Length > Answer.MostTold ? [new OverviewSection(judgement).Build()] : [];
        return new Page([.. Answer.For(judgement)], [.. overview, tables.Accuracy(), tables.Tests(), charts.Build(), .. more(charts), tables.EveryTarget()])
        {
            Cautions = [.. Answer.Cautions(judgement)],
        };
    }
}
