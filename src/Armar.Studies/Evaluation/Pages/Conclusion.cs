using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The paragraphs that a report on forecasts opens with: the answer, and then the evidence.</summary>
internal static class Conclusion
{
    /// <summary>More forecast sets than this are only summed up, and not told one by one.</summary>
    public const int MostTold = 4;

    /// <summary>More than this are summed up in a sentence first.</summary>
    private const int MostInHeadline = 2;

    public static IEnumerable<string> For(EvaluationResults results)
    {
        if (results.Evaluations.Length == 0)
            return ["There are no forecasts to evaluate."];
        if (results.Evaluations.Length > MostTold)
            return [.. SumUp(results), .. LossesToNaive(results)];

        CaseConclusion[] cases = Cases(results);
        if (cases is [var only])
            return new[] { only.Headline(), only.Evidence() }.Where(text => text.Length > 0);
        return [.. cases.Length > MostInHeadline ? SumUp(results).Take(1) : [], .. cases.Select(one => one.Headline())];
    }

    /// <summary>The evidence for several headlines, which would crowd the first screen.</summary>
    public static IEnumerable<string> FurtherEvidence(EvaluationResults results) =>
        results.Evaluations.Length is > 1 and <= MostTold
            ? Cases(results).Select(one => one.Evidence()).Where(text => text.Length > 0)
            : [];

    /// <summary>A sentence on the horizon that scores the fewest targets; empty if each scores them all.</summary>
    public static string Unevenness(EvaluationResults results)
    {
        int scored = results.ScoredTargets.Count();
        (string Heading, int Targets)[] fewer =
        [
            .. from alike in results.ByHeading
            let targets = alike.Count(one => one.HasScores)
            where targets < scored
            orderby targets
            select (alike.Key, targets),
        ];
        return fewer is [var (heading, count), ..] ? $"At {heading} there are scores for only {count:N0}." : "";
    }

    public static IEnumerable<string> Cautions(EvaluationResults results)
    {
        EvaluationRules rules = results.Rules;
        if (rules.LeftOut.Length > 0)
        {
            yield return $"Forecasts for {EvaluationRules.Names(rules.LeftOut)} are left out of the scores and tests, "
                + "though later forecasts may rest on that data.";
        }

        if (rules.Loss == Loss.Pinball)
        {
            yield return "The pinball loss scores only forecasts that have quantiles, which the naive benchmarks lack, "
                + "as do a method's first forecasts if its quantiles come from its past errors.";
        }

        if (TooShort(results) is { } tooShort)
            yield return tooShort;
        if (rules.Tests.Mcs == McsDrawing.Bootstrap && results.Evaluations.Any(evaluation => evaluation.Overlap > 1))
        {
            yield return "When forecasts overlap, the bootstrapped confidence set rules methods out far too readily. "
                + "--mcs cosine gives one of the right size.";
        }

        if (results.Evaluations.Length > MostTold && results.Methods.Length > 1)
            yield return "Among so many cases, about one in twenty would be significant at 5% by chance alone.";
    }

    private static CaseConclusion[] Cases(EvaluationResults results) =>
        Array.ConvertAll(results.Evaluations, one => new CaseConclusion(one, results.Rules));

    private static string? TooShort(EvaluationResults results)
    {
        ForecastTest[] weak = [.. results.TestKinds.Where(test => results.Evaluations.Any(one => IsWeak(test, one)))];
        if (weak.Length == 0)
            return null;

        string[] headings =
        [
            .. from alike in results.ByHeading
            where alike.Any(one => weak.Any(test => IsWeak(test, one)))
            select alike.Key,
        ];
        string where = headings.Length <= MostTold ? Wording.List(headings) : Figures.Some(headings, MostTold - 1);
        string tests = weak.Length == 1 ? "one of the tests" : "some of the tests";
        string titles = string.Join(", ", weak.Select(test => test.Title));
        return $"At {where} the sample is too short for {tests} ({titles}). Such a test would usually miss even a "
            + "doubled error, so a large p-value does not show that the methods are equal.";

        static bool IsWeak(ForecastTest test, ForecastEvaluation evaluation) =>
            evaluation.Ranking.Length > 1 && evaluation.InconclusiveTests.Contains(test.Name);
    }

    private static IEnumerable<string> SumUp(EvaluationResults results)
    {
        string benchmark = results.Benchmark;
        string targets = results.Targets is [var only] ? $"For {only}" : $"Over {results.Targets.Length:N0} targets";
        string scope = results.Evaluations[0].Label is null
            ? $"{targets} at {Figures.Count(results.Horizons.Length, "horizon")}"
            : $"{targets} in {Figures.Count(results.Evaluations.Length, "case")}";
        RelativeAccuracy? leader = results
            .Records.Where(one => one.Method != benchmark && one.MeanRatio is not null)
            .MinBy(one => one.MeanRatio);
        if (leader is not { MeanRatio: { } ratio })
        {
            yield return $"{scope}, no method can be compared with the benchmark, {benchmark}{Naive(results, 1)}.";
            yield break;
        }

        bool isBehindNaive = BestNaive(results)?.MeanRatio < ratio;
        string winner =
            ratio < 1
                ? $"{leader.Method} was {Wording.First(isBehindNaive)}"
                : $"no method beat the benchmark, {benchmark}. The nearest was {leader.Method}";
        yield return $"{scope}, {winner}, with {results.Rules.ScoreWithArticle} {Wording.Margin(ratio)} that of "
            + $"{benchmark} on average. It was ahead in {leader.Wins:N0} of {Figures.Count(leader.Cases, "case")}, in "
            + $"{leader.ClearWins:N0} by more than luck would explain{FewDates(results, leader)}"
            + $"{Clash(results, leader)}{Naive(results, Math.Min(ratio, 1))}.";

        RelativeAccuracy? plain = Array.Find(results.Records, one => one.Method == benchmark);
        string set =
            leader.Sets > 0 && plain is { Sets: > 0 }
                ? $" The {results.Rules.Confidence}% model confidence set holds it in {leader.InSet:N0} of "
                    + $"{Figures.Count(leader.Sets, "case")}, and {benchmark} in {plain.InSet:N0} of {plain.Sets:N0}."
                : "";
        string losses = leader.ClearLosses == 0 ? "no case" : Figures.Count(leader.ClearLosses, "case");
        yield return "The average is a geometric mean, and luck is judged at 5%, allowing for all the methods tried. "
            + $"{leader.Method} was significantly worse than {benchmark} in {losses}.{set}";
    }

    private static string FewDates(EvaluationResults results, RelativeAccuracy leader) =>
        Wording.FewDates(
            results.Evaluations.SelectMany(one => Lead.OverBenchmark(one.LossSet, leader.Method)),
            results.Rules
        );

    /// <summary>Why the confidence set rules out the benchmark, when the leader is nowhere clearly ahead.</summary>
    private static string Clash(EvaluationResults results, RelativeAccuracy leader)
    {
        ForecastEvaluation[] ruledOut = Array.FindAll(results.Evaluations, one => one.RulesOutBenchmark);
        if (leader.ClearWins > 0 || ruledOut.Length == 0)
            return "";
        int byOthers = ruledOut.Count(one => one.HasClearWinner);
        string reason =
            byOthers == 0 ? Wording.WhySetDiffers(results.Rules)
            : byOthers == ruledOut.Length ? "another method is significantly ahead there"
            : $"another method is significantly ahead in {byOthers:N0}, and the others are borderline";
        return $". Yet the {results.Rules.Confidence}% model confidence set rules out {results.Benchmark} in "
            + $"{Figures.Count(ruledOut.Length, "case")}, as {reason}";
    }

    private static RankedMethod? BestNaive(EvaluationResults results) =>
        MethodRanking.Naive(results.Evaluations).MinBy(one => one.MeanRatio);

    /// <summary>How the naive benchmark that did best on average compares with the best ratio of a method.</summary>
    private static string Naive(EvaluationResults results, double bestRatio)
    {
        if (BestNaive(results) is not { MeanRatio: { } ratio, Naive: { } name })
            return "";

        return ratio > bestRatio
            ? ". On average no naive benchmark did as well"
            : $". But the naive benchmark {name} did {(ratio < bestRatio ? "better" : "as well")}, "
                + $"{Wording.Margin(ratio)} {results.Benchmark}";
    }

    private static IEnumerable<string> LossesToNaive(EvaluationResults results)
    {
        string[] losses =
        [
            .. from evaluation in results.Evaluations
            let naive = evaluation.BestNaive
            where naive?.Score < naive?.MethodsScore
            orderby naive.Score / naive.MethodsScore
            select $"{evaluation.Target} at {evaluation.Heading} ({naive.Name})",
        ];
        if (losses.Length > 0)
        {
            yield return $"Even the best method lost to a naive benchmark in {losses.Length:N0} of "
                + $"{results.Evaluations.Length:N0} cases: {Figures.Some(losses, 3)}.";
        }
    }
}
