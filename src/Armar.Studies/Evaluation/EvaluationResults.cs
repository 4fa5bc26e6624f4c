using Armar.Studies.Backtests;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Evaluation.Significance;
using Armar.Studies.Runs;

namespace Armar.Studies.Evaluation;

/// <summary>Any study's forecast sets, scored and tested over all their dates and over each sub-period.</summary>
internal sealed class EvaluationResults
{
    public EvaluationResults(IEnumerable<ForecastSet> forecastSets, EvaluationRules rules)
    {
        Rules = rules;
        var evaluator = new Evaluator(rules);
        TestKinds = evaluator.Tests;
        ForecastSet[] given = [.. forecastSets];
        ForecastSet[] scored = Array.ConvertAll(given, rules.Scored);
        Evaluations = Evaluate(scored.Where(set => !set.IsEmpty));
        LeftOutTargets = [.. given.Where(set => set.HasScores).Select(set => set.Target).Except(ScoredTargets)];
        ByPeriod = Array.ConvertAll(rules.Periods, period =>
            Evaluate(
                scored.Select(set => set.Within(row => period.Covers(rules.Timeline, row))).Where(set => set.HasScores)
            )
        );

        ForecastEvaluation[] Evaluate(IEnumerable<ForecastSet> sets) => FoldThreads.Map([.. sets], evaluator.Evaluate);
    }

    public EvaluationRules Rules { get; }

    public IReadOnlyList<ForecastTest> TestKinds { get; }

    public ForecastEvaluation[] Evaluations { get; }

    /// <summary>In the order of the rules' sub-periods.</summary>
    public ForecastEvaluation[][] ByPeriod { get; }

    /// <summary>Those that the report shows in detail.</summary>
    public ForecastEvaluation[] Charted =>
        field ??= Array.FindAll(Evaluations, evaluation =>
            evaluation.Common.Length > 0
            && Rules.IsCharted(evaluation.ForecastSet.Target, evaluation.ForecastSet.Horizon)
        );

    public string[] Targets =>
        field ??= [.. Evaluations.Select(evaluation => evaluation.ForecastSet.Target).Distinct()];

    /// <summary>Those of them for which some fit did not fail.</summary>
    public IEnumerable<string> ScoredTargets =>
        Evaluations.Where(one => one.ForecastSet.HasScores).Select(one => one.ForecastSet.Target).Distinct();

    /// <summary>The targets that would have scores, but for the dates that are left out.</summary>
    public HashSet<string> LeftOutTargets { get; }

    public int[] Horizons =>
        field ??= [.. Evaluations.Select(evaluation => evaluation.ForecastSet.Horizon).Distinct().Order()];

    /// <summary>The evaluations of all targets at each horizon, or under each label, by its heading.</summary>
    public IGrouping<string, ForecastEvaluation>[] ByHeading =>
        field ??= [
            .. Evaluations
                .OrderBy(evaluation => evaluation.ForecastSet.Label is null ? evaluation.ForecastSet.Horizon : 0)
                .GroupBy(evaluation => evaluation.ForecastSet.Heading),
        ];

    public string[] Methods => field ??= [.. Evaluations.SelectMany(evaluation => evaluation.Methods).Distinct()];

    /// <summary>Each method's record over all the evaluations.</summary>
    public RelativeAccuracy[] Records =>
        field ??= Array.ConvertAll(Methods, method => new RelativeAccuracy(method, Evaluations));

    /// <summary>Only to be read if there are evaluations.</summary>
    public string Benchmark => Evaluations[0].ForecastSet.BenchmarkName;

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
