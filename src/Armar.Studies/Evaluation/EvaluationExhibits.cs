using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation;

/// <summary>The evaluations for the terminal: the paper's Table 3 for each target, or an overview of many.</summary>
internal static class EvaluationExhibits
{
    public const string Proposal = "armar-lasso";

    private const int MostTargetsInFull = 3,
        MostHorizonsAcross = 3;

    /// <summary><paramref name="more"/> adds to the tables of one target at a few horizons.</summary>
    public static IEnumerable<Exhibit> For(
        EvaluationResults results,
        Func<ForecastEvaluation[], IEnumerable<Exhibit>> more
    ) =>
        results.Targets.Length > MostTargetsInFull
            ? Overview(results)
            : results
                .Evaluations.GroupBy(evaluation => evaluation.ForecastSet.Target)
                .SelectMany(target => Across(target, MostHorizonsAcross))
                .SelectMany(across =>
                    new[]
                    {
                        Accuracy(across, results.Rules),
                        Pairs(across, results.Rules),
                        Periods(across, results),
                    }.Concat(more(across))
                )
                .Where(exhibit => exhibit.Rows.Count > 0);

    /// <summary>A target's evaluations, in groups that can share a table as they have the same methods.</summary>
    public static IEnumerable<ForecastEvaluation[]> Across(IEnumerable<ForecastEvaluation> evaluations, int most) =>
        evaluations.GroupBy(evaluation => string.Join('\n', evaluation.Methods)).SelectMany(alike => alike.Chunk(most));

    /// <summary>The paper's proposal against every other method, then the rest against the benchmark.</summary>
    public static IEnumerable<(int First, int Second)> PapersPairs(ForecastEvaluation evaluation)
    {
        int proposal = Array.IndexOf(evaluation.Methods, Proposal),
            benchmark = evaluation.ForecastSet.Benchmark;
        int[] others =
        [
            .. Enumerable
                .Range(0, evaluation.Methods.Length)
                .Where(method => method != proposal && method != benchmark),
        ];
        return (
            proposal < 0 || proposal == benchmark ? [] : others.Append(benchmark).Select(rival => (proposal, rival))
        )
            .Concat(others.Select(method => (method, benchmark)))
            .Where(pair => pair.Item2 >= 0);
    }

    /// <summary>The evaluation on the same forecast set in a sub-period, if any of it lies there.</summary>
    public static ForecastEvaluation? In(ForecastEvaluation[] period, ForecastEvaluation whole) =>
        Array.Find(period, part =>
            part.ForecastSet.Horizon == whole.ForecastSet.Horizon && part.ForecastSet.Target == whole.ForecastSet.Target
        );

    private static Exhibit Accuracy(ForecastEvaluation[] evaluations, EvaluationRules rules) =>
        new(
            $"{evaluations[0].ForecastSet.Target}: {(rules.Loss == Loss.Squared ? "root mean squared forecast error" : "mean absolute error")}",
            ["method", .. evaluations.Select(evaluation => $"h = {evaluation.ForecastSet.Horizon}  ")],
            [
                .. evaluations[0]
                    .Methods.Select(
                        string[] (name, method) =>
                            [name, .. evaluations.Select(evaluation => Score(evaluation, method))]
                    ),
            ],
            Note: $"The best is in brackets, and + marks the {rules.Confidence}% model confidence set. "
                + $"{string.Join(", ", evaluations.Select(evaluation => $"{evaluation.Accuracy.Max(row => row.Forecasts)} forecasts at h = {evaluation.ForecastSet.Horizon}"))}."
        );

    private static string Score(ForecastEvaluation evaluation, int method) =>
        (
            evaluation.IsBest(method)
                ? $"[{Figures.Significant(evaluation.Score(method))}]"
                : $"{Figures.Significant(evaluation.Score(method))} "
        ) + (evaluation.IsInSet(method) ? "+" : " ");

    private static string Starred(ForecastEvaluation? evaluation, int method, int against) =>
        $"{Figures.Fixed(evaluation?.Ratio(method, against), 2)}{Figures.Stars(evaluation?.DieboldMariano[method][against].PValue), -3}";

    private static Exhibit Pairs(ForecastEvaluation[] evaluations, EvaluationRules rules)
    {
        ForecastEvaluation[] counted = Array.FindAll(evaluations, evaluation =>
            evaluation.Accuracy.Any(row => row.MeanSelected is not null)
        );
        return new Exhibit(
            $"{evaluations[0].ForecastSet.Target}: {rules.Score} of method 1 over method 2{(counted.Length > 0 ? ", and mean predictors selected" : "")}",
            [
                "method 1",
                "method 2",
                .. evaluations.Select(evaluation => $"ratio h = {evaluation.ForecastSet.Horizon}"),
                .. counted.Select(evaluation => $"selected h = {evaluation.ForecastSet.Horizon}"),
            ],
            [
                .. PapersPairs(evaluations[0])
                    .Select(
                        string[] (pair) =>
                            [
                                evaluations[0].Methods[pair.First],
                                evaluations[0].Methods[pair.Second],
                                .. evaluations.Select(evaluation => Starred(evaluation, pair.First, pair.Second)),
                                .. counted.Select(v =>
                                    $"{Figures.Fixed(v.Accuracy[pair.First].MeanSelected, 1)} | {Figures.Fixed(v.Accuracy[pair.Second].MeanSelected, 1), 4}"
                                ),
                            ]
                    ),
            ],
            Labels: 2,
            Note: $"Diebold-Mariano test that method 1 is the more accurate: {Figures.StarsKey}."
        );
    }

    private static Exhibit Periods(ForecastEvaluation[] evaluations, EvaluationResults results)
    {
        int benchmark = evaluations[0].ForecastSet.Benchmark;
        IEnumerable<string[]> rows = results.ByPeriod.SelectMany(
            (period, k) =>
                Enumerable
                    .Range(0, evaluations[0].Methods.Length)
                    .Where(method => benchmark >= 0 && method != benchmark)
                    .Select(
                        string[] (method) =>
                            [
                                results.Rules.Periods[k].Label,
                                evaluations[0].Methods[method],
                                .. evaluations.Select(whole => Starred(In(period, whole), method, benchmark)),
                            ]
                    )
        );
        return new Exhibit(
            $"{evaluations[0].ForecastSet.Target}: {results.Rules.Score} relative to {results.Benchmark}, by period",
            ["period", "method", .. evaluations.Select(evaluation => $"h = {evaluation.ForecastSet.Horizon}   ")],
            [.. rows],
            Labels: 2
        );
    }

    private static IEnumerable<Exhibit> Overview(EvaluationResults results)
    {
        ILookup<int, ForecastEvaluation> byHorizon = results.Evaluations.ToLookup(evaluation =>
            evaluation.ForecastSet.Horizon
        );
        return results
            .Horizons.Chunk(2 * MostHorizonsAcross)
            .Select(horizons => new Exhibit(
                $"{results.Targets.Length} targets: geometric mean of {results.Rules.Score} relative to {results.Benchmark}",
                ["method", .. horizons.Select(horizon => $"h = {horizon}")],
                [
                    .. results.Methods.Select(
                        string[] (method) =>
                            [
                                method,
                                .. horizons.Select(horizon =>
                                    Average(new RelativeAccuracy(method, byHorizon[horizon]))
                                ),
                            ]
                    ),
                ],
                Note: $"In brackets, the share of targets on which the method beats {results.Benchmark}. accuracy.csv has each target."
            ));
    }

    private static string Average(RelativeAccuracy record) =>
        record.Cases == 0
            ? Figures.Absent
            : $"{Figures.Fixed(record.MeanRatio, 2)} {$"({Figures.Percent((double)record.Wins / record.Cases)})", 6}";
}
