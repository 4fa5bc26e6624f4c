using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;
using Armar.Studies.Reports;

namespace Armar.Studies.Judging;

/// <summary>The sentences that a report on forecasts opens with.</summary>
internal static class Answer
{
    /// <summary>More contests than this are summed up, and not told one by one.</summary>
    public const int MostTold = 4;

    /// <summary>With fewer horizons' worth of forecasts, the tests' measured size is far from the nominal one.</summary>
    private const int FewestSpans = 20;

    public static IEnumerable<string> For(Judgement judgement) =>
        judgement.Verdicts.Length == 0 ? ["There are no forecasts to judge."]
        : judgement.Verdicts.Length <= MostTold ? judgement.Verdicts.Select(verdict => Tell(verdict, judgement.Rules))
        : SumUp(judgement);

    public static IEnumerable<string> Cautions(Judgement judgement)
    {
        if (judgement.Rules.LeftOut.Length > 0)
            yield return $"Forecasts for {JudgingRules.Names(judgement.Rules.LeftOut)} are left out of the scores and tests, though later forecasts may rest on that data.";
        int[] overlapping = [.. judgement.Verdicts.Where(verdict => verdict.Contest.Overlap > 1 && verdict.Common.Length < FewestSpans * verdict.Contest.Overlap)
            .Select(verdict => verdict.Contest.Horizon).Distinct().Order()];
        if (overlapping.Length > 0)
        {
            yield return $"At h = {Figures.Some([.. overlapping.Select(horizon => $"{horizon}")])} the forecasts overlap so much that they amount to fewer than {FewestSpans} independent ones. "
                + "The confidence set then rules methods out far too readily, Diebold–Mariano finds differences somewhat too often, and the Giacomini–White and fluctuation tests seldom find any.";
        }

        if (judgement.Verdicts.Length > MostTold && judgement.Methods.Length > 1)
            yield return "Among so many tests, about one in twenty would be significant at 5% even if no method were better than another.";
    }

    private static string Tell(Verdict verdict, JudgingRules rules)
    {
        string subject = Wording.Subject(verdict, rules);
        if (verdict.Ranking is not [int best, ..])
            return $"{subject}: there is no date for which all methods have a forecast.";
        (int[] dates, string[] names) = (verdict.Contest.Dates, verdict.Methods);
        string sample = $"{Figures.Count(verdict.Common.Length, "forecast")} for {rules.Timeline.Label(dates[verdict.Common[0]])} to {rules.Timeline.Label(dates[verdict.Common[^1]])}";
        sample += verdict.Accuracy.Any(row => row.Forecasts > verdict.Common.Length) ? " that all methods made" : "";
        double[] errors = verdict.Contest.Errors(best, verdict.Common);
        string score = $"an {rules.Score} of {Figures.Significant(Contest.Score(errors, rules.Loss))}";
        if (verdict.Ranking.Length == 1)
            return $"{subject}: {names[best]} had {score} over {sample}. There is no other method to compare it with.";

        int benchmark = verdict.Contest.Benchmark, rival = best != benchmark && verdict.Ranking.Contains(benchmark) ? benchmark : verdict.Ranking[1];
        string whose = $"{(rival == benchmark ? "the benchmark" : "the runner-up")}, {names[rival]}";
        double[] rivals = verdict.Contest.Errors(rival, verdict.Common);
        double ratio = Contest.Score(errors, rules.Loss) / Contest.Score(rivals, rules.Loss);
        if (!(ratio < 1))
            return $"{subject}: {names[best]} was as accurate as any method over {sample}, with {score}, the same as {whose}. {Set(verdict, rules)}".TrimEnd();
        AccuracyTest test = MeanTest.Below(Losses.Differences(errors, rivals, rules.Loss), verdict.Contest.Overlap);
        return ($"{subject}: {(best == benchmark ? $"no method beat the benchmark, {names[best]}," : $"{names[best]} was the most accurate")} over {sample}. "
            + $"It had {score}, {Wording.Margin(ratio)} that of {whose}. {Significance(test)} {Set(verdict, rules)}").TrimEnd();
    }

    private static string Significance(AccuracyTest test)
    {
        string evidence = $"(one-sided Diebold–Mariano test, p {(test.PValue < 0.001 ? "< 0.001" : $"= {Wording.PValue(test.PValue)}")})";
        return test.PValue switch
        {
            null => $"That lead cannot be tested, as {test.Note.Replace("undefined: ", "", StringComparison.Ordinal)}.",
            < 0.01 => $"That lead is significant at 1% {evidence}.",
            < 0.05 => $"That lead is significant at 5% {evidence}.",
            < 0.1 => $"That lead is significant at 10% but not at 5% {evidence}.",
            _ => $"That lead is not significant {evidence}.",
        };
    }

    private static string Set(Verdict verdict, JudgingRules rules)
    {
        string[] inside = [.. verdict.Ranking.Where(verdict.IsInSet).Select(method => verdict.Methods[method])];
        string[] outside = [.. verdict.Ranking.Where(method => !verdict.IsInSet(method)).Select(method => verdict.Methods[method])];
        string set = $"The {rules.Confidence}% model confidence set, which allows for having tried {verdict.Ranking.Length} methods,";
        return inside.Length == 0 ? ""
            : outside.Length == 0 ? $"{set} rules out none of them."
            : outside.Length < inside.Length ? $"{set} rules out only {Wording.List(outside)}."
            : $"{set} keeps only {Wording.List(inside)}.";
    }

    private static IEnumerable<string> SumUp(Judgement judgement)
    {
        (JudgingRules rules, string benchmark) = (judgement.Rules, judgement.Benchmark);
        string scope = $"Over {(judgement.Targets is [var only] ? only : Figures.Count(judgement.Targets.Length, "target"))} at {Figures.Count(judgement.Horizons.Length, "horizon")}";
        Standing[] standings = [.. judgement.Methods.Select(method => new Standing(method, judgement.Verdicts))];
        if (standings.Where(one => one.Method != benchmark && one.MeanRatio is not null).MinBy(one => one.MeanRatio) is not { MeanRatio: { } ratio } leader)
        {
            yield return $"{scope}, no method can be compared with the benchmark, {benchmark}.";
            yield break;
        }

        yield return (ratio < 1 ? $"{scope}, {leader.Method} was the most accurate. Its" : $"{scope}, no method beat the benchmark, {benchmark}, on average. The nearest was {leader.Method}, whose")
            + $" {rules.Score} was {Wording.Margin(ratio)} that of {benchmark}, as a geometric mean. It beat {benchmark} in {leader.Wins:N0} of {Figures.Count(leader.Cases, "case")}, "
            + $"significantly in {leader.ClearWins:N0}, and was significantly worse in {leader.ClearLosses:N0} (one-sided Diebold–Mariano tests at 5%).";
        if (leader.Sets > 0 && Array.Find(standings, one => one.Method == benchmark) is { Sets: > 0 } plain)
            yield return $"The {rules.Confidence}% model confidence set holds {leader.Method} in {leader.InSet:N0} of {Figures.Count(leader.Sets, "case")}, and {benchmark} in {plain.InSet:N0} of {plain.Sets:N0}.";
    }
}
