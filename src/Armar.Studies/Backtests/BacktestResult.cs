using Armar.Studies.Evaluation;
using Armar.Studies.Origins;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>A finished backtest's tables.</summary>
public sealed class BacktestResult : StudyResult
{
    private readonly BacktestSummary _summary;

    internal BacktestResult(BacktestSummary summary, RunOutcome outcome)
        : base(outcome) => _summary = summary;

    /// <summary>Every forecast that has an outcome, by target, horizon, origin and method.</summary>
    public IReadOnlyList<ForecastRow> Forecasts => field ??= [.. new BacktestTables(_summary).Forecasts()];

    /// <summary>Each method's accuracy, by target and horizon.</summary>
    public IReadOnlyList<AccuracyRow> Accuracy => _summary.Accuracy.Accuracy;

    /// <summary>How often each method's prediction intervals held the outcome.</summary>
    public IReadOnlyList<CoverageRow> Coverage => _summary.Accuracy.EvaluationResults.Coverage;

    /// <summary>How the naive benchmarks did, by target and horizon.</summary>
    public IReadOnlyList<BenchmarkRow> Benchmarks => _summary.Accuracy.EvaluationResults.Benchmarks;

    /// <summary>What each <c>best:</c> combination picked at each origin.</summary>
    public IReadOnlyList<PickRow> Picks => field ??= [.. new BacktestTables(_summary).Picks()];

    /// <summary>The tests between methods.</summary>
    public IReadOnlyList<TestRow> Tests => field ??= [.. _summary.Accuracy.EvaluationResults.Tests];

    /// <summary>How often each predictor was selected, the most often first.</summary>
    public IReadOnlyList<SelectionRow> Selection => field ??= [.. _summary.Selection.ByPredictor()];

    /// <summary>Each predictor's importance to each forest, the most important first.</summary>
    public IReadOnlyList<ImportanceRow> Importances => field ??= [.. _summary.Importances.Rows];

    // Release 0.1.0 declared these two here, and programs built against it look for them here.

    /// <inheritdoc cref="StudyResult.Warnings"/>
    public new IReadOnlyList<string> Warnings => base.Warnings;

    /// <inheritdoc cref="StudyResult.Save"/>
    public new void Save(string folder) => base.Save(folder);
}
