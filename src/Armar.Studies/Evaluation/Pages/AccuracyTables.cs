using Armar.Numerics.Evaluation;
using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Evaluation.Pages;

/// <summary>The report's tables of scores and tests.</summary>
internal sealed class AccuracyTables(EvaluationResults results)
{
    private const int MostHorizonsAcross = 6,
        MostRows = 300;

    private EvaluationRules Rules => results.Rules;

    private string Relative => $"{Rules.Score} relative to {results.Benchmark}";

    private string Key =>
        $"Below one is better than {results.Benchmark}. The best is in bold, and † marks the {Rules.Confidence}% model confidence set. "
        + $"Stars are for the one-sided Diebold–Mariano test against {results.Benchmark}: {Entry.StarsKey}.";

    public Section Accuracy()
    {
        List<Block> blocks = [];
        if (results.Evaluations.Length > results.Charted.Length)
        {
            blocks.Add(
                new Paragraph(
                    $"The tests and charts below are for {Figures.Some(Rules.ChartTargets)} at h = {string.Join(", ", Rules.ChartHorizons)}. "
                        + "--chart-targets and --chart-horizons choose others, and recompute no forecast."
                )
            );
        }

        foreach (string target in Rules.ChartTargets)
        {
            blocks.AddRange(
                EvaluationExhibits
                    .Across(
                        results.Evaluations.Where(evaluation => evaluation.ForecastSet.Target == target),
                        MostHorizonsAcross
                    )
                    .Select(across =>
                        ByMethod(
                            $"accuracy {target}",
                            $"{target}: {Relative}",
                            [.. across.Select(evaluation => ($"h = {evaluation.ForecastSet.Horizon}", evaluation))]
                        )
                    )
            );
        }

        blocks.AddRange(
            results
                .Charted.Where(evaluation =>
                    evaluation.Methods.Length > 2
                    && evaluation.Methods.Contains(EvaluationExhibits.Proposal)
                    && results.Benchmark != EvaluationExhibits.Proposal
                )
                .GroupBy(evaluation => evaluation.ForecastSet.Target)
                .SelectMany(target => EvaluationExhibits.Across(target, MostHorizonsAcross))
                .Select(Pairs)
        );
        foreach (ForecastEvaluation whole in results.ByPeriod.Length == 0 ? [] : results.Charted)
        {
            List<(string, ForecastEvaluation)> columns = [("all", whole)];
            for (int k = 0; k < Rules.Periods.Length; k++)
            {
                columns.AddRange(
                    EvaluationExhibits.In(results.ByPeriod[k], whole) is { } part
                        ? [(Rules.Periods[k].Label, part)]
                        : []
                );
            }
            blocks.Add(
                ByMethod(
                    Wording.File("periods", whole),
                    $"{Wording.Subject(whole, Rules)}: {Relative}, by period",
                    [.. columns]
                )
            );
        }

        return new Section("Accuracy", blocks);
    }

    public Section Tests()
    {
        ForecastEvaluation[] compared = Array.FindAll(results.Charted, evaluation => evaluation.Methods.Length > 1);
        return new Section(
            "Tests",
            compared.Length == 0
                ? []
                :
                [
                    new Paragraph("What a small p-value says of a method:"),
                    new FactList([
                        (TestName("dm"), $"It is more accurate than {results.Benchmark}."),
                        (
                            TestName("cw"),
                            "Its further predictors carry information, though estimating them may cost more than they bring."
                        ),
                        (
                            TestName("gw"),
                            $"One could have told in advance whether it or {results.Benchmark} would do better."
                        ),
                        (TestName("gr"), $"At some time, it or {results.Benchmark} was ahead."),
                        (
                            TestName("mcs"),
                            "It is not the best. Erratic errors can keep a poor method in the set, and overlapping forecasts make the set too small."
                        ),
                    ]),
                    .. compared.Select(PValues),
                ]
        );
    }

    /// <summary>A folded table for each horizon, unless every target has its own table already.</summary>
    public Section EveryTarget() =>
        new(
            "Every target",
            results.Targets.All(Rules.ChartTargets.Contains)
                ? []
                :
                [
                    .. results
                        .Evaluations.GroupBy(evaluation => evaluation.ForecastSet.Horizon)
                        .OrderBy(horizon => horizon.Key)
                        .Select(horizon => new Section(
                            Wording.Ahead(horizon.Key, Rules),
                            [ByTarget(horizon.Key, [.. horizon])]
                        )
                        {
                            IsFolded = true,
                        }),
                ]
        );

    private static Entry Ratio(ForecastEvaluation evaluation, int method) =>
        method < 0
            ? Figures.Absent
            : new Entry(
                Figures.Fixed(evaluation.Relative[method], 2),
                evaluation.Beats(method),
                IsBest: evaluation.IsBest(method),
                IsInSet: evaluation.IsInSet(method)
            );

    private static Entry BenchmarkScore(ForecastEvaluation evaluation) =>
        Figures.Significant(
            evaluation.ForecastSet.Benchmark < 0 ? null : evaluation.Score(evaluation.ForecastSet.Benchmark)
        );

    private static Entry Probability(AccuracyTest? test) => new(Wording.PValue(test?.PValue), test?.PValue);

    private PageTable ByMethod(
        string name,
        string title,
        (string Heading, ForecastEvaluation ForecastEvaluation)[] columns
    ) =>
        new(
            name,
            title,
            ["method", .. columns.Select(column => column.Heading)],
            [
                .. columns[0]
                    .ForecastEvaluation.Methods.Select(
                        Entry[] (method, k) =>
                            [method, .. columns.Select(column => Ratio(column.ForecastEvaluation, k))]
                    ),
                [
                    $"{Rules.Score} of {results.Benchmark}",
                    .. columns.Select(column => BenchmarkScore(column.ForecastEvaluation)),
                ],
                [
                    "forecasts",
                    .. columns.Select(column => new Entry(
                        $"{column.ForecastEvaluation.Accuracy.Max(row => row.Forecasts)}"
                    )),
                ],
            ]
        )
        {
            Note = Key,
            Footers = 2,
        };

    private PageTable ByTarget(int horizon, ForecastEvaluation[] evaluations) =>
        new(
            $"every target h{horizon}",
            $"{Relative}, {Wording.Ahead(horizon, Rules)}",
            ["target", $"{Rules.Score} of {results.Benchmark}", .. results.Methods],
            [
                .. evaluations
                    .Take(MostRows)
                    .Select(
                        Entry[] (v) =>
                            [
                                v.ForecastSet.Target,
                                BenchmarkScore(v),
                                .. results.Methods.Select(method => Ratio(v, Array.IndexOf(v.Methods, method))),
                            ]
                    ),
            ]
        )
        {
            Note =
                evaluations.Length > MostRows
                    ? $"{Key} These are the first {MostRows} targets; accuracy.csv has all {evaluations.Length}."
                    : Key,
        };

    private PageTable PValues(ForecastEvaluation evaluation)
    {
        bool isCounted = evaluation.Accuracy.Any(row => row.MeanSelected > 0);
        IEnumerable<string> remarks = evaluation
            .Tests()
            .Where(test => test.Note.Length > 0 && (test.Test != "dm" || test.Against == results.Benchmark))
            .GroupBy(test => (test.Test, test.Note), test => test.Method)
            .GroupBy(alike => (alike.Key.Note, Methods: Figures.Some([.. alike], 3)), alike => TestName(alike.Key.Test))
            .Select(tests =>
                $" {Wording.List([.. tests])} for {tests.Key.Methods}: {tests.Key.Note.Replace("undefined:", "undefined, as", StringComparison.Ordinal)}."
            );
        return new PageTable(
            Wording.File("tests", evaluation),
            $"{Wording.Subject(evaluation, Rules)}: scores and p-values",
            [
                "method",
                "RMSFE",
                "MAE",
                .. isCounted ? ["predictors"] : Array.Empty<string>(),
                TestName("dm"),
                TestName("cw"),
                TestName("gw"),
                TestName("gr"),
                "p-value",
            ],
            [
                .. evaluation
                    .Ranking.Union(Enumerable.Range(0, evaluation.Methods.Length))
                    .Select(
                        Entry[] (method) =>
                            [
                                evaluation.Methods[method],
                                new(
                                    Figures.Significant(evaluation.Accuracy[method].Rmsfe),
                                    IsBest: Rules.Loss == Loss.Squared && evaluation.IsBest(method)
                                ),
                                new(
                                    Figures.Significant(evaluation.Accuracy[method].Mae),
                                    IsBest: Rules.Loss == Loss.Absolute && evaluation.IsBest(method)
                                ),
                                .. isCounted
                                    ? [Figures.Fixed(evaluation.Accuracy[method].MeanSelected, 1)]
                                    : Array.Empty<Entry>(),
                                new(Wording.PValue(evaluation.Beats(method)), evaluation.Beats(method)),
                                Probability(evaluation.AgainstBenchmark[method]?.ClarkWest),
                                Probability(evaluation.AgainstBenchmark[method]?.GiacominiWhite),
                                Probability(evaluation.AgainstBenchmark[method]?.Fluctuation.Test),
                                new(
                                    Wording.PValue(evaluation.ConfidenceSet[method].PValue),
                                    IsInSet: evaluation.IsInSet(method)
                                ),
                            ]
                    ),
            ]
        )
        {
            Spans =
            [
                ("on average", isCounted ? 3 : 2),
                ($"p-value against {results.Benchmark}", 4),
                (TestName("mcs"), 1),
            ],
            Note =
                $"{Entry.StarsKey}; † in the {Rules.Confidence}% set. Clark–West is only for methods that nest {results.Benchmark}.{string.Concat(remarks)}",
        };
    }

    private static string TestName(string test) =>
        test switch
        {
            "dm" => "Diebold–Mariano",
            "cw" => "Clark–West",
            "gw" => "Giacomini–White",
            "gr" => "Fluctuation",
            _ => "Confidence set",
        };

    private PageTable Pairs(ForecastEvaluation[] evaluations) =>
        new(
            $"pairs {evaluations[0].ForecastSet.Target}",
            $"{evaluations[0].ForecastSet.Target}: {Rules.Score} of {EvaluationExhibits.Proposal} relative to each other method",
            ["against", .. evaluations.Select(evaluation => $"h = {evaluation.ForecastSet.Horizon}")],
            [
                .. EvaluationExhibits
                    .PapersPairs(evaluations[0])
                    .Where(pair => evaluations[0].Methods[pair.First] == EvaluationExhibits.Proposal)
                    .Select(
                        Entry[] (pair) =>
                            [
                                evaluations[0].Methods[pair.Second],
                                .. evaluations.Select(v => new Entry(
                                    Figures.Fixed(v.Ratio(pair.First, pair.Second), 2),
                                    v.DieboldMariano[pair.First][pair.Second].PValue
                                )),
                            ]
                    ),
            ]
        )
        {
            Note =
                $"One-sided Diebold–Mariano test that {EvaluationExhibits.Proposal} is the more accurate: {Entry.StarsKey}. tests.csv has every pair.",
        };
}
