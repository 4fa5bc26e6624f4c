using Armar.Numerics.Evaluation;
using Armar.Studies.Core;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The sentences that a report on forecasts opens with.</summary>
internal static class Conclusion
{
    /// <summary>More forecast sets than this are summed up, and not told one by one.</summary>
    public const int MostTold = 4;

    /// <summary>With fewer horizons' worth of forecasts, the tests' measured size is far from the nominal one.</summary>
    private const int FewestSpans = 20;

    public static IEnumerable<string> For(EvaluationResults results) =>
        results.Evaluations.Length == 0 ? ["There are no forecasts to judge."]
        : results.Evaluations.Length <= MostTold
            ? results.Evaluations.Select(evaluation => Tell(evaluation, results.Rules))
        : SumUp(results);

    public static IEnumerable<string> Cautions(EvaluationResults results)
    {
        if (results.Rules.LeftOut.Length > 0)
            yield return $"Forecasts for {EvaluationRules.Names(results.Rules.LeftOut)} are left out of the scores and tests, though later forecasts may rest on that data.";
        int[] overlapping =
        [
            .. results
                .Evaluations.Where(evaluation =>
                    evaluation.ForecastSet.Overlap > 1
                    && evaluation.Common.Length < FewestSpans * evaluation.ForecastSet.Overlap
                )
                .Select(evaluation => evaluation.ForecastSet.Horizon)
                .Distinct()
                .Order(),
        ];
        if (overlapping.Length > 0)
        {
            yield return $"At h = {Figures.Some([.. overlapping.Select(horizon => $"{horizon}")])} the forecasts overlap so much that they amount to fewer than {FewestSpans} independent ones. "
                + "The confidence set then rules methods out far too readily, Diebold–Mariano finds differences somewhat too often, and the Giacomini–White and fluctuation tests seldom find any.";
        }

        if (results.Evaluations.Length > MostTold && results.Methods.Length > 1)
            yield return "Among so many tests, about one in twenty would be significant at 5% even if no method were better than another.";
    }

    private static string Tell(ForecastEvaluation evaluation, EvaluationRules rules)
    {
        string subject = Wording.Subject(evaluation, rules);
        if (evaluation.Ranking is not [int best, ..])
            return $"{subject}: there is no date for which all methods have a forecast.";
        (int[] dates, string[] names) = (evaluation.ForecastSet.Dates, evaluation.Methods);
        string sample =
            $"{Figures.Count(evaluation.Common.Length, "forecast")} for {rules.Timeline.Label(dates[evaluation.Common[0]])} to {rules.Timeline.Label(dates[evaluation.Common[^1]])}";
        sample += evaluation.Accuracy.Any(row => row.Forecasts > evaluation.Common.Length)
            ? " that all methods made"
            : "";
        double[] errors = evaluation.ForecastSet.Errors(best, evaluation.Common);
        string score = $"an {rules.Score} of {Figures.Significant(ForecastSet.Score(errors, rules.Loss))}";
        if (evaluation.Ranking.Length == 1)
            return $"{subject}: {names[best]} had {score} over {sample}. There is no other method to compare it with.";

        int benchmark = evaluation.ForecastSet.Benchmark,
            rival = best != benchmark && evaluation.Ranking.Contains(benchmark) ? benchmark : evaluation.Ranking[1];
        string whose = $"{(rival == benchmark ? "the benchmark" : "the runner-up")}, {names[rival]}";
        double[] rivals = evaluation.ForecastSet.Errors(rival, evaluation.Common);
        double ratio = ForecastSet.Score(errors, rules.Loss) / ForecastSet.Score(rivals, rules.Loss);
        if (!(ratio < 1))
            return $"{subject}: {names[best]} was as accurate as any method over {sample}, with {score}, the same as {whose}. {Set(evaluation, rules)}".TrimEnd();
        AccuracyTest test = MeanTest.Below(
            Losses.Differences(errors, rivals, rules.Loss),
            evaluation.ForecastSet.Overlap
        );
        return (
            $"{subject}: {(best == benchmark ? $"no method beat the benchmark, {names[best]}," : $"{names[best]} was the most accurate")} over {sample}. "
            + $"It had {score}, {Wording.Margin(ratio)} that of {whose}. {Significance(test)} {Set(evaluation, rules)}"
        ).TrimEnd();
    }

    private static string Significance(AccuracyTest test)
    {
        string evidence =
            $"(one-sided Diebold–Mariano test, p {(test.PValue < 0.001 ? "< 0.001" : $"= {Wording.PValue(test.PValue)}")})";
        return test.PValue switch
        {
            null => $"That lead cannot be tested, as {test.Note.Replace("undefined: ", "", StringComparison.Ordinal)}.",
            < 0.01 => $"That lead is significant at 1% {evidence}.",
            < 0.05 => $"That lead is significant at 5% {evidence}.",
            < 0.1 => $"That lead is significant at 10% but not at 5% {evidence}.",
            _ => $"That lead is not significant {evidence}.",
        };
    }

    private static string Set(ForecastEvaluation evaluation, EvaluationRules rules)
    {
        string[] inside =
        [
            .. evaluation.Ranking.Where(evaluation.IsInSet).Select(method => evaluation.Methods[method]),
        ];
        string[] outside =
        [
            .. evaluation
                .Ranking.Where(method => !evaluation.IsInSet(method))
                .Select(method => evaluation.Methods[method]),
        ];
        string set =
            $"The {rules.Confidence}% model confidence set, which allows for having tried {evaluation.Ranking.Length} methods,";
        return inside.Length == 0 ? ""
            : outside.Length == 0 ? $"{set} rules out none of them."
            : outside.Length < inside.Length ? $"{set} rules out only {Wording.List(outside)}."
            : $"{set} keeps only {Wording.List(inside)}.";
    }

    private static IEnumerable<string> SumUp(EvaluationResults results)
    {
        (EvaluationRules rules, string benchmark) = (results.Rules, results.Benchmark);
        string scope =
            $"Over {(results.Targets is [var only] ? only : Figures.Count(results.Targets.Length, "target"))} at {Figures.Count(results.Horizons.Length, "horizon")}";
        RelativeAccuracy[] records =
        [
            .. results.Methods.Select(method => new RelativeAccuracy(method, results.Evaluations)),
        ];
        if (
            records.Where(one => one.Method != benchmark && one.MeanRatio is not null).MinBy(one => one.MeanRatio)
            is not { MeanRatio: { } ratio } leader
        )
        {
            yield return $"{scope}, no method can be compared with the benchmark, {benchmark}.";
            yield break;
        }

        yield return (
            ratio < 1
                ? $"{scope}, {leader.Method} was the most accurate. Its"
                : $"{scope}, no method beat the benchmark, {benchmark}, on average. The nearest was {leader.Method}, whose"
        )
            + $" {rules.Score} was {Wording.Margin(ratio)} that of {benchmark}, as a geometric mean. It beat {benchmark} in {leader.Wins:N0} of {Figures.Count(leader.Cases, "case")}, "
            + $"significantly in {leader.ClearWins:N0}, and was significantly worse in {leader.ClearLosses:N0} (one-sided Diebold–Mariano tests at 5%).";
        if (leader.Sets > 0 && Array.Find(records, one => one.Method == benchmark) is { Sets: > 0 } plain)
            yield return $"The {rules.Confidence}% model confidence set holds {leader.Method} in {leader.InSet:N0} of {Figures.Count(leader.Sets, "case")}, and {benchmark} in {plain.InSet:N0} of {plain.Sets:N0}.";
    }
}
