using Armar.Studies.Core;
using Armar.Studies.Origins.Results;

namespace Armar.Studies.Backtests;

/// <summary>What a reader of a backtest should distrust.</summary>
internal static class BacktestWarnings
{
    public static string? Failure(BacktestSummary summary)
    {
        IReadOnlyList<AccuracyRow> scores = summary.Accuracy.Accuracy;
        IEnumerable<string> succeeded = scores.Where(row => row.Forecasts > 0).Select(row => row.Method);
        return scores.Count > 0
            ? FailureWarnings.AllFailed(summary.Accuracy.Failures, succeeded)
            : "No forecast was made: at no origin has a target both a full window and an outcome. "
                + "Try a shorter --window, other origins or a larger --max-gap.";
    }

    public static IEnumerable<Warning> For(BacktestSummary summary) =>
        [
            .. FailureWarnings.For(summary.Accuracy.Failures, summary.Accuracy.WarmUpFailures),
            .. WildForecast.Warnings(summary.Accuracy.WildForecasts),
            .. summary.IsWhole ? SkippedOrigins(summary.Accuracy) : [],
            .. summary.Accuracy.EvaluationResults.Warnings(),
            .. FailureWarnings.NoIntervals(summary.Accuracy.WithheldIntervals),
            .. summary.Quantiles.Warnings(),
            .. DataWarnings.OnBounds(summary.Design, [.. summary.Accuracy.Bounded]),
            .. IdleKeys.Warnings(summary.Design.MethodSettings, summary.Design.Methods),
            .. DataWarnings.For(summary.Design, summary.Windows),
            .. PathEnds(summary.Accuracy),
        ];

    private static IEnumerable<Warning> SkippedOrigins(AccuracyAggregator accuracy)
    {
        List<(string Target, int Origins)> gapped = accuracy.Skipped;
        return Warning.About(WarningCode.SkippedOrigins, gapped.Select(set => set.Target), targets =>
            $"No forecast is scored in {Figures.Count(gapped.Sum(set => set.Origins), "case")} of origin and horizon, "
            + $"as the target has gaps there or starts late ({targets})."
        );
    }

    private static IEnumerable<Warning> PathEnds(AccuracyAggregator accuracy)
    {
        if (accuracy.ChoseLastPoint == 0)
            yield break;
        yield return new Warning(
            WarningCode.PathEnd,
            $"In {Figures.Count(accuracy.ChoseLastPoint, "fit")} the criterion chose the last point of the "
                + "LASSO path, so the path's end, and not the data, set the model's size. "
                + "--criterion ebic prefers smaller models."
        );
    }
}
