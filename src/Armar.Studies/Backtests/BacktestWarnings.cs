using Armar.Studies.Core;
using Armar.Studies.Evaluation;
using Armar.Studies.Methods.External;
using Armar.Studies.Origins;

namespace Armar.Studies.Backtests;

/// <summary>What a reader of a backtest should distrust.</summary>
internal static class BacktestWarnings
{
    public static string? Failure(BacktestSummary summary)
    {
        AccuracyAggregator accuracy = summary.Accuracy;
        if (accuracy.Accuracy.Count == 0)
            return "No forecast was made: at no origin has a target both a full window and an outcome. Try a shorter --window, other origins or a larger --max-gap.";
        string[] broken =
        [
            .. accuracy
                .Accuracy.GroupBy(row => row.Method)
                .Where(rows => rows.All(row => row.Forecasts == 0))
                .Select(rows => rows.Key),
        ];
        FailedFit[] failures = [.. accuracy.Failures.Where(failure => broken.Contains(failure.Method))];
        return failures.Length == 0
            ? null
            : $"All {Figures.Count(failures.Length, "fit")} of {string.Join(", ", broken)} failed: {FailureText.Cause(failures[0].Reason)}.";
    }

    public static IEnumerable<string> For(BacktestSummary summary)
    {
        AccuracyAggregator accuracy = summary.Accuracy;
        foreach (
            IGrouping<string, FailedFit> alike in accuracy.Failures.GroupBy(failure =>
                FailureText.Cause(failure.Reason)
            )
        )
        {
            string methods = Figures.Some([.. alike.Select(failure => failure.Method).Distinct()]);
            yield return $"{Figures.Count(alike.Count(), "fit")} failed, as {alike.Key} ({methods}). See failures.csv."
                + FailureText.Detail(alike.First().Reason);
        }

        (ForecastSet ForecastSet, int Missed)[] gaps =
        [
            .. accuracy
                .ForecastSets.Select(forecastSet => (forecastSet, Missed(forecastSet)))
                .Where(gap => gap.Item2 > 0),
        ];
        if (gaps.Length > 0 && summary.IsWhole)
        {
            string where = Figures.Some([.. gaps.Select(gap => gap.ForecastSet.Target).Distinct()]);
            yield return $"No forecast is scored in {Figures.Count(gaps.Sum(gap => gap.Missed), "case")} of origin and horizon, as the target has gaps there or starts late ({where}).";
        }

        foreach (
            string warning in accuracy
                .EvaluationResults.Warnings()
                .Concat(DataWarnings.For(summary.Design, summary.Windows))
        )
        {
            yield return warning;
        }

        if (accuracy.ChoseLastPoint > 0)
        {
            yield return $"In {Figures.Count(accuracy.ChoseLastPoint, "fit")} the criterion chose the last point of the LASSO path, so the path's end, "
                + "and not the data, set the model's size. --criterion ebic prefers smaller models.";
        }
    }

    /// <summary>Origins with no forecast, up to the last that has an outcome.</summary>
    private static int Missed(ForecastSet forecastSet) =>
        Array.FindLastIndex(forecastSet.Actuals, double.IsFinite)
        + 1
        - forecastSet.Shared(forecastSet.Benchmark).Length
        - forecastSet.Failed[forecastSet.Benchmark];
}
