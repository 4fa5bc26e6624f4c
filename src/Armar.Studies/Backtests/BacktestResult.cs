using Armar.Studies.Documents;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>A finished backtest's tables.</summary>
public sealed class BacktestResult
{
    private readonly BacktestSummary _summary;
    private readonly StudyOutput _output;

    internal BacktestResult(BacktestSummary summary, IReadOnlyList<string> notes)
    {
        (_summary, _output) = (summary, summary.Conclude());
        Warnings = [.. new[] { _output.Failure }.OfType<string>(), .. notes, .. _output.Warnings];
    }

    /// <summary>Every forecast that has an outcome, by target, horizon, origin and method.</summary>
    public IReadOnlyList<ForecastRow> Forecasts => field ??= [.. _summary.Accuracy.Forecasts()];

    /// <summary>Each method's accuracy, by target and horizon.</summary>
    public IReadOnlyList<AccuracyRow> Accuracy => _summary.Accuracy.Accuracy;

    /// <summary>How often each method's prediction intervals held the outcome.</summary>
    public IReadOnlyList<CoverageRow> Coverage => _summary.Accuracy.Intervals.Coverage;

    /// <summary>The tests between methods.</summary>
    public IReadOnlyList<TestRow> Tests => field ??= [.. _summary.Accuracy.EvaluationResults.Tests];

    /// <summary>How often each predictor was selected, the most often first.</summary>
    public IReadOnlyList<SelectionRow> Selection => field ??= [.. _summary.Selection.ByPredictor()];

    /// <summary>What to distrust: failed fits, filled gaps, few forecasts.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Writes the same CSV files as the command line, over any of the same names.</summary>
    public void Save(string folder)
    {
        foreach (CsvTable table in _output.Tables)
            AtomicFile.Write(Path.Combine(folder, table.File), table.Write);
    }
}
