using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation;
using Armar.Studies.Evaluation.Pages;

namespace Armar.Studies.Backtests;

/// <summary>
/// The tables that a backtest prints: its evaluations, and for a few targets the predictors behind them.
/// </summary>
internal static class BacktestExhibits
{
    private const int TopPredictors = 5;

    public static IEnumerable<Exhibit> For(BacktestSummary summary) =>
        EvaluationExhibits.For(summary.Accuracy.EvaluationResults, evaluations => [Predictors(summary, evaluations)]);

    private static Exhibit Predictors(BacktestSummary summary, ForecastEvaluation[] evaluations)
    {
        IEnumerable<Entry[]> rows =
            from method in evaluations[0].Methods.OrderBy(name => name != EvaluationExhibits.Proposal)
            from evaluation in evaluations
            let top = summary
                .Selection.Favourites(evaluation.ForecastSet, method)
                .Take(TopPredictors)
                .Select(row => $"{row.Predictor} {Figures.Percent(row.Frequency)}")
                .ToArray()
            where top.Length > 0
            select (Entry[])[method, $"{evaluation.Horizon}", string.Join(", ", top)];
        return new Exhibit(
            $"{evaluations[0].Target}: the predictors selected most often",
            ["method", "h", "predictors, with their share of forecasts"],
            [.. rows],
            Labels: 3
        );
    }
}
