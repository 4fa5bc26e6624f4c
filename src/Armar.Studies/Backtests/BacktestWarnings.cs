using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.External;
using Armar.Studies.Origins;

namespace Armar.Studies.Backtests;

/// <summary>What a reader of a backtest should distrust.</summary>
internal static class BacktestWarnings
{
    private const int MostCauses = 3;

    public static string? Failure(BacktestSummary summary)
    {
        AccuracyAggregator accuracy = summary.Accuracy;
        if (accuracy.Accuracy.Count == 0)
        {
            return "No forecast was made: at no origin has a target both a full window and an outcome. "
                + "Try a shorter --window, other origins or a larger --max-gap.";
        }

        string[] broken =
        [
            .. accuracy
                .Accuracy.GroupBy(row => row.Method)
                .Where(rows => rows.All(row => row.Forecasts == 0))
                .Select(rows => rows.Key),
        ];
        FailedFit[] failures = [.. accuracy.Failures.Where(failure => broken.Contains(failure.Method))];
        string[] causes = [.. failures.Select(failure => FailureText.Cause(failure.Reason)).Distinct()];
        return failures.Length == 0
            ? null
            : $"All {Figures.Count(failures.Length, "fit")} of {Figures.Some(broken)} failed: "
                + $"{string.Join("; ", causes.Take(MostCauses))}.";
    }

    public static IEnumerable<string> For(BacktestSummary summary) =>
        [
            .. summary.Accuracy.Failures.GroupBy(failure => FailureText.Cause(failure.Reason)).Select(FailedFits),
            .. FailureWarnings.InWarmUp(
                summary.Accuracy.WarmUpFailures.Select(fit => (fit.Method, fit.Reason)),
                summary.Accuracy.Failures.Select(fit => (fit.Method, fit.Reason))
            ),
            .. summary.IsWhole ? SkippedOrigins(summary.Accuracy) : [],
            .. summary.Accuracy.EvaluationResults.Warnings(),
            .. WithheldIntervals(summary.Accuracy.WithheldIntervals),
            .. IdleKeys.Warnings(summary.Design.MethodSettings, summary.Design.Methods),
            .. DataWarnings.For(summary.Design, summary.Windows),
            .. PathEnds(summary.Accuracy),
        ];

    private static string FailedFits(IGrouping<string, FailedFit> alike)
    {
        string methods = Figures.Some([.. alike.Select(failure => failure.Method).Distinct()]);
        return $"{Figures.Count(alike.Count(), "fit")} failed, as {alike.Key} ({methods}). See failures.csv."
            + FailureText.Detail(alike.First().Reason);
    }

    private static IEnumerable<string> SkippedOrigins(AccuracyAggregator accuracy)
    {
        ForecastSet[] gapped = [.. accuracy.ForecastSets.Where(set => Missed(set) > 0)];
        if (gapped.Length == 0)
            yield break;
        string targets = Figures.Some([.. gapped.Select(set => set.Target).Distinct()]);
        yield return $"No forecast is scored in {Figures.Count(gapped.Sum(Missed), "case")} of origin and horizon, "
            + $"as the target has gaps there or starts late ({targets}).";
    }

    private static IEnumerable<string> WithheldIntervals(List<string> reasons)
    {
        if (reasons.Count == 0)
            yield break;
        string others = reasons.Count > 1 ? $" in {reasons.Count:N0} cases of target and horizon" : "";
        yield return $"There are no intervals{others}: {reasons[0]}";
    }

    private static IEnumerable<string> PathEnds(AccuracyAggregator accuracy)
    {
        if (accuracy.ChoseLastPoint == 0)
            yield break;
        yield return $"In {Figures.Count(accuracy.ChoseLastPoint, "fit")} the criterion chose the last point of the "
            + "LASSO path, so the path's end, and not the data, set the model's size. "
            + "--criterion ebic prefers smaller models.";
    }

    /// <summary>Origins on the step that have no forecast, up to the last that has an outcome.</summary>
    private static int Missed(ForecastSet set)
    {
        int origins = (Array.FindLastIndex(set.Actuals, double.IsFinite) + set.Step) / set.Step;
        return origins - set.Shared(set.Benchmark).Length - set.Failed[set.Benchmark];
    }
}
