using Armar.Studies.Backtests;
using Armar.Studies.Methods;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Origins.Engine;
using Armar.Studies.Origins.Keys;
using Armar.Studies.Runs;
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

    [Fact]
    public void The_windows_of_an_origin_have_one_limit_on_their_gram_matrices()
    {
        // With their lags, these series have a Gram matrix that takes just over half of it.
        var panel = Samples.Monthly(Samples.Persistent(series: 405, periods: 150));
        string toml = $"""
            target = "{panel.Names[0]}"
            horizons = 1
            window = 120
            methods = ["ardl-lasso(x-lags=4)", "ardl-lasso(x-lags=4,window=110)"]
            """;
        var design = new BacktestDesign(StudyFile.Parse(toml, "s.toml"), panel);
        var known = new OriginData(design, new RowOrigin(design, 140));

        bool IsShared(int window)
        {
            MethodSample sample = design.Samples.First(one => one.Window == window);
            ForecastProblem problem = TargetSample.Of(known, 0, sample, new WindowLog()).Pose(141).Problem;
            return SharedGrams.For(problem, Inputs.Plain with { Lags = 4 }) is not null;
        }

        Assert.True(IsShared(120));
        Assert.False(IsShared(110));
    }

    private static double[] Of(IEnumerable<ForecastRow> rows, string method) =>
        [
            .. rows.Where(row => row is { Target: "UNRATE", Horizon: 2 } && row.Method == method)
                .Select(row => row.Forecast),
        ];
}
