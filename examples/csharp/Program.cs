using Armar.Studies.Backtests;
using Armar.Studies.Panels;

Panel panel = Panel.Read("examples/us-macro.csv");
BacktestResult result = Backtest.Run(
    panel,
    new BacktestOptions
    {
        Targets = ["CPIAUCSL"],
        Horizons = [12],
        Methods = ["ar", "armar-lasso"],
        FirstOrigin = "2012-01",
    }
);

foreach (AccuracyRow row in result.Accuracy)
    Console.WriteLine($"{row.Method}: {row.RelativeRmsfe:F2}");
