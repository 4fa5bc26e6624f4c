using Armar.Studies.Backtests;
using Armar.Studies.Evaluation;
using Armar.Studies.Runs;

namespace Armar.Studies.Comparisons;

/// <summary>A finished comparison's tables.</summary>
public sealed class ComparisonResult : StudyResult
{
    private readonly EvaluationResults _results;

    internal ComparisonResult(EvaluationResults results, RunOutcome outcome)
        : base(outcome) => _results = results;

    /// <summary>Each method's accuracy, by target and horizon.</summary>
    public IReadOnlyList<AccuracyRow> Accuracy => _results.Accuracy;

    /// <summary>How often the intervals that the files gave held the outcome.</summary>
    public IReadOnlyList<CoverageRow> Coverage => _results.Coverage;

    /// <summary>How the naive benchmarks did, by target and horizon.</summary>
    public IReadOnlyList<BenchmarkRow> Benchmarks => _results.Benchmarks;

    /// <summary>The tests between methods.</summary>
    public IReadOnlyList<TestRow> Tests => field ??= [.. _results.Tests];
}
