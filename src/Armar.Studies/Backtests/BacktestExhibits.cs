using Armar.Studies.Judging;
using Armar.Studies.Reports;

namespace Armar.Studies.Backtests;

/// <summary>The tables that a backtest prints: its verdicts, and for a few targets the predictors behind them.</summary>
internal static class BacktestExhibits
{
    private const int TopPredictors = 5;

    public static IEnumerable<Exhibit> For(BacktestSummary summary) => VerdictExhibits.For(summary.Accuracy.Judgement, verdicts => [Predictors(summary, verdicts)]);

    private static Exhibit Predictors(BacktestSummary summary, Verdict[] verdicts)
    {
        IEnumerable<string[]> rows =
            from method in verdicts[0].Methods.OrderBy(name => name != VerdictExhibits.Proposal)
            from verdict in verdicts
            let top = summary.Selection.Favourites(verdict.Contest, method).Take(TopPredictors).Select(row => $"{row.Predictor} {Figures.Percent(row.Frequency)}").ToArray()
            where top.Length > 0
            select new[] { method, $"{verdict.Contest.Horizon}", string.Join(", ", top) };
        return new Exhibit($"{verdicts[0].Contest.Target}: the predictors selected most often", ["method", "h", "predictors, with their share of forecasts"], [.. rows], Labels: 3);
    }
}
