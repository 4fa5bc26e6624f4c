using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Significance;
using Armar.Studies.Runs;

namespace Armar.Studies.Evaluation;

/// <summary>Any study's forecast sets, scored and tested over all their dates and over each sub-period.</summary>
internal sealed class EvaluationResults
{
    /// <summary>For sets that are all in memory.</summary>
    public EvaluationResults(IEnumerable<ForecastSet> forecastSets, EvaluationRules rules)
        : this(new Evaluator(rules, SpillStore.InMemory), forecastSets) { }

    /// <summary>For sets that were evaluated a few at a time.</summary>
    public EvaluationResults(Evaluator evaluator, IReadOnlyList<EvaluatedSet> sets)
    {
        Rules = evaluator.Rules;
        TestKinds = evaluator.Tests;
        Evaluations = [.. sets.Select(set => set.Whole).OfType<ForecastEvaluation>()];
        LeftOutTargets = [.. sets.Where(set => set.HadScores).Select(set => set.Target).Except(ScoredTargets)];
        ByPeriod =
        [
            .. Rules.Periods.Select(
                (_, k) => sets.Select(set => set.ByPeriod[k]).OfType<ForecastEvaluation>().ToArray()
            ),
        ];
    }

    private EvaluationResults(Evaluator evaluator, IEnumerable<ForecastSet> sets)
        : this(evaluator, FoldThreads.Map([.. sets], evaluator.Evaluate)) { }

    public EvaluationRules Rules { get; }

    public IReadOnlyList<ForecastTest> TestKinds { get; }

    public ForecastEvaluation[] Evaluations { get; }

    /// <summary>In the order of the rules' sub-periods.</summary>
    public ForecastEvaluation[][] ByPeriod { get; }

    /// <summary>Those that the report shows in detail.</summary>
    public ForecastEvaluation[] Charted =>
        field ??= Array.FindAll(Evaluations, evaluation =>
            evaluation.Ranking.Length > 0 && Rules.IsCharted(evaluation.Target, evaluation.Horizon)
        );

    public string[] Targets => field ??= [.. Evaluations.Select(evaluation => evaluation.Target).Distinct()];

    /// <summary>Those of them for which some fit did not fail.</summary>
    public IEnumerable<string> ScoredTargets =>
        Evaluations.Where(one => one.HasScores).Select(one => one.Target).Distinct();

    /// <summary>The targets that would have scores, but for the dates that are left out.</summary>
    public HashSet<string> LeftOutTargets { get; }

    public int[] Horizons => field ??= [.. Evaluations.Select(evaluation => evaluation.Horizon).Distinct().Order()];

    /// <summary>The evaluations of all targets at each horizon, or under each label, by its heading.</summary>
    public IGrouping<string, ForecastEvaluation>[] ByHeading =>
        field ??= [
            .. Evaluations
                .OrderBy(evaluation => evaluation.Label is null ? evaluation.Horizon : 0)
                .GroupBy(evaluation => evaluation.Heading),
        ];

    public string[] Methods => field ??= [.. Evaluations.SelectMany(evaluation => evaluation.Methods).Distinct()];

    /// <summary>Each method's record over all the evaluations.</summary>
    public RelativeAccuracy[] Records =>
        field ??= Array.ConvertAll(Methods, method => new RelativeAccuracy(method, Evaluations));

    /// <summary>Only to be read if there are evaluations.</summary>
    public string Benchmark => field ??= Evaluations[0].ForecastSet.BenchmarkName;

    /// <summary>Such as "RMSFE relative to ar".</summary>
    public string RelativeScore => $"{Rules.Score} relative to {Benchmark}";

    public IReadOnlyList<AccuracyRow> Accuracy =>
        field ??= [.. Evaluations.SelectMany(evaluation => evaluation.Accuracy)];

    public IReadOnlyList<CoverageRow> Coverage =>
        field ??= [.. Evaluations.SelectMany(evaluation => evaluation.Coverage)];

    public IReadOnlyList<BenchmarkRow> Benchmarks =>
        field ??= [.. Evaluations.SelectMany(evaluation => evaluation.BenchmarkRows)];

    public IEnumerable<TestRow> Tests => Evaluations.SelectMany(evaluation => evaluation.Tests());

    public IEnumerable<Table> Tables() => new EvaluationTables(this).All();

    public IEnumerable<Warning> Warnings() => new EvaluationWarnings(this).All();
}
