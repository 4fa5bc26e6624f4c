using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Backtests;

/// <summary>Runs a backtest in this process. It gives the same numbers as <c>armar backtest</c>, and keeps no journal.</summary>
public static class Backtest
{
    /// <summary>Forecasts from every origin, on all cores, and scores the forecasts.</summary>
    /// <exception cref="InputException">The options do not suit the panel.</exception>
    public static BacktestResult Run(Panel panel, BacktestOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        ArgumentNullException.ThrowIfNull(options);
        var study = new BacktestStudy(
            options.ToSettings(),
            panel,
            [.. panel.Names.Select(name => options.Groups?.GetValueOrDefault(name) ?? "")],
            CustomMethod.Checked(options.CustomMethods)
        );
        return new BacktestResult((BacktestSummary)InProcess.Fold(study, cancellation), panel.Notes);
    }
}
