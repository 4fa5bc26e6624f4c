using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>Runs a backtest in this process. It gives the same numbers as <c>armar backtest</c>.</summary>
public static class Backtest
{
    /// <summary>Forecasts from every origin, on all cores, and scores the forecasts.</summary>
    /// <exception cref="InputException">The options do not suit the panel.</exception>
    public static BacktestResult Run(Panel panel, BacktestOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(options);
        var study = new BacktestStudy(
            FormerDefaults.Apply(options.ToSettings(), BacktestKeys.All, options.Execution.Folder),
            panel,
            Library.Groups(panel, options.Groups),
            [.. options.CustomMethods, .. options.OwnMethods]
        );
        (ISummary summary, RunOutcome outcome) = InProcess.Run(
            study,
            options.Execution,
            stored => BacktestStudy.Declaration.Open(stored),
            cancellation
        );
        return new BacktestResult((BacktestSummary)summary, outcome);
    }
}
