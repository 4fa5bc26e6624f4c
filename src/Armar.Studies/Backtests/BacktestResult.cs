using Armar.Studies.Reports;

namespace Armar.Studies.Backtests;

/// <summary>A finished backtest's tables.</summary>
public sealed class BacktestResult
{
    private readonly BacktestSummary _summary;
    private readonly Findings _findings;

    internal BacktestResult(BacktestSummary summary, IReadOnlyList<string> notes)
    {
        (_summary, _findings) = (summary, summary.Conclude());
        Warnings = [.. new[] { _findings.Failure }.OfType<string>(), .. notes, .. _findings.Warnings];
    }

    /// <summary>Every forecast that has an outcome, by target, horizon, origin and method.</summary>
    public IReadOnlyList<ForecastRow> Forecasts => field ??= [.. _summary.Accuracy.Forecasts()];

    /// <summary>Each method's accuracy, by target and horizon.</summary>
    public IReadOnlyList<AccuracyRow> Accuracy => _summary.Accuracy.Accuracy;

    /// <summary>How often each method's prediction intervals held the outcome.</summary>
    public IReadOnlyList<CoverageRow> Coverage => _summary.Accuracy.Intervals.Coverage;

    /// <summary>The tests between methods.</summary>
    public IReadOnlyList<TestRow> Tests => field ??= [.. _summary.Accuracy.Judgement.Tests];

    /// <summary>How often each predictor was selected, the most often first.</summary>
    public IReadOnlyList<SelectionRow> Selection => field ??= [.. _summary.Selection.ByPredictor()];

    /// <summary>What to distrust: failed fits, filled gaps, few forecasts.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Writes the same CSV files as the command line, over any of the same names.</summary>
    public void Save(string folder)
    {
        foreach (Table table in _findings.Tables)
            AtomicFile.Write(Path.Combine(folder, table.File), table.Write);
    }
}
