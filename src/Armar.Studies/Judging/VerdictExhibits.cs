using Armar.Numerics.Evaluation;
using Armar.Studies.Reports;

namespace Armar.Studies.Judging;

/// <summary>The verdicts for the terminal: the paper's Table 3 for each target, or an overview of many.</summary>
internal static class VerdictExhibits
{
    public const string Proposal = "armar-lasso";

    private const int MostTargetsInFull = 3, MostHorizonsAcross = 3;

    /// <summary><paramref name="more"/> adds to the tables of one target at a few horizons.</summary>
    public static IEnumerable<Exhibit> For(Judgement judgement, Func<Verdict[], IEnumerable<Exhibit>> more) => judgement.Targets.Length > MostTargetsInFull
        ? Overview(judgement)
        : judgement.Verdicts.GroupBy(verdict => verdict.Contest.Target).SelectMany(target => Across(target, MostHorizonsAcross))
            .SelectMany(across => new[] { Accuracy(across, judgement.Rules), Pairs(across, judgement.Rules), Periods(across, judgement) }.Concat(more(across)))
            .Where(exhibit => exhibit.Rows.Count > 0);

    /// <summary>A target's verdicts, in groups that can share a table as they have the same methods.</summary>
    public static IEnumerable<Verdict[]> Across(IEnumerable<Verdict> verdicts, int most) =>
        verdicts.GroupBy(verdict => string.Join('\n', verdict.Methods)).SelectMany(alike => alike.Chunk(most));

    /// <summary>The paper's proposal against every other method, then the rest against the benchmark.</summary>
    public static IEnumerable<(int First, int Second)> PapersPairs(Verdict verdict)
    {
        int proposal = Array.IndexOf(verdict.Methods, Proposal), benchmark = verdict.Contest.Benchmark;
        int[] others = [.. Enumerable.Range(0, verdict.Methods.Length).Where(method => method != proposal && method != benchmark)];
        return (proposal < 0 || proposal == benchmark ? [] : others.Append(benchmark).Select(rival => (proposal, rival)))
            .Concat(others.Select(method => (method, benchmark))).Where(pair => pair.Item2 >= 0);
    }

    /// <summary>The verdict on the same contest in a sub-period, if any of it lies there.</summary>
    public static Verdict? In(Verdict[] period, Verdict whole) => Array.Find(period, part => part.Contest.Horizon == whole.Contest.Horizon && part.Contest.Target == whole.Contest.Target);

    private static Exhibit Accuracy(Verdict[] verdicts, JudgingRules rules) => new(
        $"{verdicts[0].Contest.Target}: {(rules.Loss == Loss.Squared ? "root mean squared forecast error" : "mean absolute error")}",
        ["method", .. verdicts.Select(verdict => $"h = {verdict.Contest.Horizon}  ")],
        [.. verdicts[0].Methods.Select(string[] (name, method) => [name, .. verdicts.Select(verdict => Score(verdict, method))])],
        Note: $"The best is in brackets, and + marks the {rules.Confidence}% model confidence set. "
            + $"{string.Join(", ", verdicts.Select(verdict => $"{verdict.Accuracy.Max(row => row.Forecasts)} forecasts at h = {verdict.Contest.Horizon}"))}.");

    private static string Score(Verdict verdict, int method) =>
        (verdict.IsBest(method) ? $"[{Figures.Significant(verdict.Score(method))}]" : $"{Figures.Significant(verdict.Score(method))} ") + (verdict.IsInSet(method) ? "+" : " ");

    private static string Starred(Verdict? verdict, int method, int against) =>
        $"{Figures.Fixed(verdict?.Ratio(method, against), 2)}{Figures.Stars(verdict?.DieboldMariano[method][against].PValue),-3}";

    private static Exhibit Pairs(Verdict[] verdicts, JudgingRules rules)
    {
        Verdict[] counted = Array.FindAll(verdicts, verdict => verdict.Accuracy.Any(row => row.MeanSelected is not null));
        return new Exhibit(
            $"{verdicts[0].Contest.Target}: {rules.Score} of method 1 over method 2{(counted.Length > 0 ? ", and mean predictors selected" : "")}",
            ["method 1", "method 2", .. verdicts.Select(verdict => $"ratio h = {verdict.Contest.Horizon}"), .. counted.Select(verdict => $"selected h = {verdict.Contest.Horizon}")],
            [
                .. PapersPairs(verdicts[0]).Select(string[] (pair) =>
                [
                    verdicts[0].Methods[pair.First],
                    verdicts[0].Methods[pair.Second],
                    .. verdicts.Select(verdict => Starred(verdict, pair.First, pair.Second)),
                    .. counted.Select(v => $"{Figures.Fixed(v.Accuracy[pair.First].MeanSelected, 1)} | {Figures.Fixed(v.Accuracy[pair.Second].MeanSelected, 1),4}"),
                ]),
            ],
            Labels: 2,
            Note: $"Diebold-Mariano test that method 1 is the more accurate: {Figures.StarsKey}.");
    }

    private static Exhibit Periods(Verdict[] verdicts, Judgement judgement)
    {
        int benchmark = verdicts[0].Contest.Benchmark;
        IEnumerable<string[]> rows = judgement.ByPeriod.SelectMany((period, k) => Enumerable.Range(0, verdicts[0].Methods.Length).Where(method => benchmark >= 0 && method != benchmark)
            .Select(string[] (method) => [judgement.Rules.Periods[k].Label, verdicts[0].Methods[method], .. verdicts.Select(whole => Starred(In(period, whole), method, benchmark))]));
        return new Exhibit(
            $"{verdicts[0].Contest.Target}: {judgement.Rules.Score} relative to {judgement.Benchmark}, by period",
            ["period", "method", .. verdicts.Select(verdict => $"h = {verdict.Contest.Horizon}   ")],
            [.. rows],
            Labels: 2);
    }

    private static IEnumerable<Exhibit> Overview(Judgement judgement)
    {
        ILookup<int, Verdict> byHorizon = judgement.Verdicts.ToLookup(verdict => verdict.Contest.Horizon);
        return judgement.Horizons.Chunk(2 * MostHorizonsAcross).Select(horizons => new Exhibit(
            $"{judgement.Targets.Length} targets: geometric mean of {judgement.Rules.Score} relative to {judgement.Benchmark}",
            ["method", .. horizons.Select(horizon => $"h = {horizon}")],
            [.. judgement.Methods.Select(string[] (method) => [method, .. horizons.Select(horizon => Average(new Standing(method, byHorizon[horizon])))])],
            Note: $"In brackets, the share of targets on which the method beats {judgement.Benchmark}. accuracy.csv has each target."));
    }

    private static string Average(Standing standing) =>
        standing.Cases == 0 ? Figures.Absent : $"{Figures.Fixed(standing.MeanRatio, 2)} {$"({Figures.Percent((double)standing.Wins / standing.Cases)})",6}";
}
