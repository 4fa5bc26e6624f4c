using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Evaluation.Significance;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>What one forecast set's evaluation found, in words.</summary>
internal sealed class CaseConclusion(ForecastEvaluation evaluation, EvaluationRules rules)
{
    private const double Significance = 0.05;
    private const int MostNamed = 6;

    private readonly ForecastSet _set = evaluation.LossSet;

    private string Subject => Wording.Subject(evaluation, rules);

    private string Scored => rules.Loss == Loss.Pinball ? "quantiles" : "a forecast";

    private int Best => evaluation.Ranking[0];

    /// <summary>The benchmark, unless it won or is absent; then the runner-up.</summary>
    private int Rival =>
        Best != _set.Benchmark && evaluation.Ranking.Contains(_set.Benchmark) ? _set.Benchmark : evaluation.Ranking[1];

    /// <summary>Which method won, by how much, whether by luck, and whether a naive benchmark did as well.</summary>
    public string Headline() =>
        evaluation.Ranking.Length == 0
            ? $"{Subject}: there is no date for which all methods have {Scored}."
            : $"{Subject}: {Winner()}{Clash()}{Naive()}.{InOwnUnits()}";

    /// <summary>What the headline rests on; empty if there is nothing to add.</summary>
    public string Evidence()
    {
        if (evaluation.Ranking.Length == 0)
            return "";
        int[] common = evaluation.Common;
        string dates =
            $"{rules.Timeline.Label(_set.Dates[common[0]])} to {rules.Timeline.Label(_set.Dates[common[^1]])}";
        string shared = evaluation.Scored.Max() > common.Length ? " that all methods made" : "";
        return $"{Subject}: {_set.Methods[Best]} had {rules.ScoreWithArticle} of {Figures.Significant(Score(Best))} "
            + $"over {Figures.Count(common.Length, "forecast")} for {dates}{shared}.{Adjustment()}{ConfidenceSet()}";
    }

    private static string Shown(double? pValue) => pValue < 0.001 ? "p < 0.001" : $"p = {Wording.PValue(pValue)}";

    private static string Names(string[] names) =>
        names.Length <= MostNamed ? Wording.List(names) : Figures.Some(names, MostNamed - 1);

    private double Score(int method) => ForecastSet.Score(_set.Errors(method, evaluation.Common), rules.Loss);

    private string Winner()
    {
        string best = _set.Methods[Best];
        if (evaluation.Ranking.Length == 1)
            return $"{best} had no other method to compete with";
        string rival = _set.Methods[Rival];
        double ratio = Score(Best) / Score(Rival);
        if (!(ratio < 1))
            return $"{best} was as accurate as any method, level with {rival}";
        string lead = $"{rules.ScoreWithArticle} {Wording.Margin(ratio)} that of";
        if (Best == _set.Benchmark)
        {
            return $"no method beat the benchmark, {best}, which had {lead} the runner-up, {rival}. "
                + BenchmarksLuck()
                + FewDates();
        }
        string luck = Rival == _set.Benchmark ? MethodsLuck() : "The benchmark has no forecasts to test that against";
        string rank = Wording.First(isBehindNaive: evaluation.BestNaive?.Score < evaluation.BestNaive?.MethodsScore);
        return $"{best} was {rank}, with {lead} {rival}. {luck}{FewDates()}";
    }

    private string FewDates() => Wording.FewDates([new Lead(_set, Best, Rival, evaluation.Common)], rules);

    /// <summary>Why the confidence set rules out a benchmark that no method beats significantly.</summary>
    private string Clash() =>
        evaluation.RulesOutBenchmark && !evaluation.HasClearWinner
            ? $". Yet the {rules.Confidence}% model confidence set rules out {_set.BenchmarkName} "
                + $"({Shown(evaluation.SetPValue(_set.Benchmark))}), as {Wording.WhySetDiffers(rules)}"
            : "";

    /// <summary>
    /// The benchmark beats all methods only if it beats each, so the largest p-value needs no adjustment.
    /// </summary>
    private string BenchmarksLuck()
    {
        int[] common = evaluation.Common;
        double[] errors = _set.Errors(Best, common);
        double? pValue = evaluation
            .Ranking.Skip(1)
            .Max(method => CosineDraws.PValue(errors, _set.Errors(method, common), evaluation.Overlap, rules.Loss));
        return Luck(pValue, isTooShort: common.Length < StepwiseTest.Needs(evaluation.Overlap, methods: 2));
    }

    private string MethodsLuck()
    {
        TestResult result = evaluation.Result(StepwiseTest.Key, Best)!;
        string luck = Luck(result.Test.PValue, result.IsInconclusive);
        return result.Test.PValue >= Significance ? luck + SurerLead() : luck;
    }

    /// <summary>A smaller lead that is steadier can be significant where the winner's is not.</summary>
    private string SurerLead() =>
        evaluation
            .Ranking.Where(method => evaluation.BeatsAmongAll(method) < Significance)
            .Select(method =>
                $", but the smaller lead of {_set.Methods[method]} is significant "
                + $"({Shown(evaluation.BeatsAmongAll(method))})"
            )
            .FirstOrDefault("");

    private static string Luck(double? pValue, bool isTooShort) =>
        pValue switch
        {
            null => "The sample is too short to test that lead",
            < Significance => $"That lead is significant, and unlikely to be luck ({Shown(pValue)})",
            _ when isTooShort => $"The sample is too short to tell that from luck ({Shown(pValue)})",
            _ => $"That could be luck ({Shown(pValue)})",
        };

    private string Naive()
    {
        if (evaluation.BestNaive is not { } naive)
            return "";
        string naiveScore = Figures.Significant(naive.Score, 3);
        string methodsScore = Figures.Significant(naive.MethodsScore, 3);
        string scores = $"{naiveScore} against {methodsScore}";
        if (naive.Forecasts < evaluation.Common.Length)
            scores += $" on {Figures.Count(naive.Forecasts, "date")}";
        if (naive.Score == naive.MethodsScore && naive.Name == _set.Methods[Best])
            return ". It is itself a naive benchmark";
        return naiveScore == methodsScore ? $". The naive benchmark {naive.Name} did as well"
            : naive.Score < naive.MethodsScore ? $". But the naive benchmark {naive.Name} did better ({scores})"
            : naive.PValue < Significance ? ". No naive benchmark did as well"
            : $". The naive benchmark {naive.Name} was behind, but not significantly ({scores})";
    }

    private string InOwnUnits()
    {
        if (evaluation.LevelScale is not (> 1 and var scale))
            return "";
        string Level(int method) => Figures.Significant(scale * Score(method), 3);
        string rival = evaluation.Ranking.Length > 1 ? $", against {Level(Rival)} for {_set.Methods[Rival]}" : "";
        return $" Errors are in average changes per period; in {_set.Target}'s own units, {_set.Methods[Best]} had "
            + $"{rules.ScoreWithArticle} of {Level(Best)}{rival}.";
    }

    private string Adjustment()
    {
        int tried = evaluation.Ranking.Length - 1;
        return tried < 2 || evaluation.BeatsAmongAll(Best) is null
            ? ""
            : $" Its p-value allows for the {tried} methods tried against {_set.BenchmarkName}; "
                + $"by itself, Diebold–Mariano{Wording.SizeCorrection([evaluation])} gives "
                + $"{Shown(evaluation.Beats(Best))}.";
    }

    private string ConfidenceSet()
    {
        ILookup<bool, string> byMembership = evaluation.Ranking.ToLookup(evaluation.IsInSet, method =>
            _set.Methods[method]
        );
        string[] inside = [.. byMembership[true]];
        string[] outside = [.. byMembership[false]];
        if (inside.Length == 0)
            return "";

        string set = $"{rules.Confidence}% model confidence set";
        bool isTooShort = evaluation.Result(ConfidenceSetTest.Key, Best)!.IsInconclusive && inside.Length > 1;
        string finding =
            outside.Length == 0 ? "rules out none"
            : outside.Length < inside.Length ? $"rules out only {Names(outside)}"
            : $"keeps only {Names(inside)}";
        string clash =
            evaluation.HasClearWinner && evaluation.IsInSet(_set.Benchmark)
                ? $" It keeps {_set.BenchmarkName} despite a significant lead, as it allows for every pair of methods."
                : "";
        return isTooShort
            ? $" The sample is too short to tell {evaluation.Ranking.Length} methods apart: the {set} {finding}.{clash}"
            : $" Of {evaluation.Ranking.Length} methods, the {set} {finding}.{clash}";
    }
}
