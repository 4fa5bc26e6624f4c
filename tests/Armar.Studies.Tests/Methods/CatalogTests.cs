using Armar.Studies.Backtests;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods;

/// <summary>What must hold for every kind in the catalog, with every form of input and with cross-validation.</summary>
public class CatalogTests
{
    private static readonly string[] Specs = [.. MethodCatalog.All.SelectMany(SpecsOf)];

    private static readonly BacktestOptions Options = new()
    {
        Targets = ["Y"],
        Horizons = [1, 4],
        Window = 40,
        YLags = 3,
        Methods = Specs,
        Keys = new Dictionary<string, object> { ["trees"] = 10 },
    };

    [Theory]
    [InlineData(false, TargetForm.Average)]
    [InlineData(true, TargetForm.Point)]
    public void No_kind_looks_ahead(bool expanding, TargetForm form)
    {
        const string origin = "2002-06";
        int lastRow = Samples.Example.Timeline.Find(origin).Value;
        var draws = new Draws(1);
        Panel replaced = Samples.Example.Changed((_, row, level) => row > lastRow ? draws.Uniform(1, 1000) : level);
        BacktestOptions options = Options with
        {
            Targets = ["CPIAUCSL", "UNRATE"],
            Exclude = [.. Samples.Example.Names.Skip(30)],
            Expanding = expanding,
            TargetForm = form,
            FirstOrigin = origin,
            LastOrigin = origin,
        };

        IReadOnlyList<ForecastRow> real = Backtest.Run(Samples.Example, options).Forecasts;
        IReadOnlyList<ForecastRow> fake = Backtest.Run(replaced, options).Forecasts;

        Assert.Equal(4 * Specs.Length, real.Count);
        Assert.Equal(real.Select(row => row with { Actual = 0 }), fake.Select(row => row with { Actual = 0 }));
        Assert.NotEqual(real[0].Actual, fake[0].Actual);
    }

    [Fact]
    public void A_constant_target_is_forecast_as_that_constant()
    {
        double[] target = [.. Enumerable.Range(0, 44).Select(t => t < 40 ? 2.7 : t)];
        Panel panel = Samples.Monthly([target, .. Samples.Persistent(4, 44)]);

        IReadOnlyList<ForecastRow> rows = Backtest.Run(panel, Options with { LastOrigin = "2003-04" }).Forecasts;

        Assert.Equal(2 * Specs.Length, rows.Count);
        Assert.All(rows, row => Assert.Equal(2.7, row.Forecast, 1e-12));
    }

    [Theory]
    [InlineData(0, 40, 3)]
    [InlineData(0, 40, 0)]
    [InlineData(1, 16, 3)]
    [InlineData(60, 16, 3)]
    public void Every_kind_forecasts_from_few_rows_or_no_predictors(int predictors, int window, int lags)
    {
        Panel panel = Samples.Monthly(Samples.Persistent(predictors + 1, window + 4));

        IReadOnlyList<ForecastRow> rows = Backtest.Run(panel, Options with { Window = window, YLags = lags }).Forecasts;

        Assert.Equal(5 * Specs.Length, rows.Count);
    }

    [Fact]
    public void Least_squares_fails_with_more_regressors_than_rows()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(61, 20));

        BacktestResult result = Backtest.Run(panel, Options with { Window = 16, Methods = ["ols"] });

        Assert.Equal([4, 1], result.Accuracy.Where(row => row.Method == "ols").Select(row => row.Failed));
    }

    [Fact]
    public void No_forecast_depends_on_the_units()
    {
        Panel panel = Samples.Monthly(Samples.Persistent(8, 44));
        const double scale = 1.0 / (1 << 30);
        Panel rescaled = panel.Changed((name, _, level) => name == "Y" ? scale * level : 4096 * level);

        Assert.All(Backtest.Run(panel, Options).Forecasts.Zip(Backtest.Run(rescaled, Options).Forecasts), pair =>
            Assert.Equal(pair.First.Forecast, pair.Second.Forecast / scale, 1e-6)
        );
    }

    private static IEnumerable<string> SpecsOf(MethodKind kind)
    {
        // Least squares is the one kind that is undefined with more regressors than rows, so it is given few.
        if (kind == LeastSquares.Kind)
        {
            yield return "ols(inputs=factors,factors=2,y-lags=1)";
            yield break;
        }

        yield return kind.Name;
        if (kind.Keys.Contains(InputKeys.Forms))
            yield return $"{kind.Name}(inputs=[series,lags,residuals,averages,factors])";
        if (kind.Keys.Contains(LassoKeys.Criterion))
            yield return $"{kind.Name}(criterion=cv)";
    }
}
