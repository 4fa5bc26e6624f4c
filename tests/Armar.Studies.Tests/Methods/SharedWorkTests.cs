using Armar.Studies.Backtests;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods;

public class SharedWorkTests
{
    private static readonly string[] Methods =
    [
        "lasso-y",
        "gls-lasso",
        "ardl-lasso",
        "farm-select",
        "farm-select(criterion=cv)",
        "armar-lasso",
        "armar-anchored",
        "adaptive-lasso",
        "elastic-net(inputs=[series,averages,factors])",
    ];

    private static readonly BacktestOptions Together = new()
    {
        Targets = ["INDPRO", "UNRATE", "CPIAUCSL"],
        Horizons = [1, 2, 6],
        FirstOrigin = "2010-01",
        LastOrigin = "2010-02",
        Methods = Methods,
    };

    [Fact]
    public void A_forecast_has_the_same_bits_whatever_other_targets_horizons_and_methods_are_run()
    {
        IReadOnlyList<ForecastRow> all = Backtest.Run(Samples.Example, Together).Forecasts;

        foreach (string method in Methods)
        {
            BacktestOptions alone = Together with { Targets = ["UNRATE"], Horizons = [2], Methods = [method] };
            double[] expected = Of(Backtest.Run(Samples.Example, alone).Forecasts, method);

            Assert.Equal(2, expected.Count(double.IsFinite));
            Assert.Equal(expected, Of(all, method));
        }
    }

    private static double[] Of(IEnumerable<ForecastRow> rows, string method) =>
        [
            .. rows.Where(row => row is { Target: "UNRATE", Horizon: 2 } && row.Method == method)
                .Select(row => row.Forecast),
        ];
}
