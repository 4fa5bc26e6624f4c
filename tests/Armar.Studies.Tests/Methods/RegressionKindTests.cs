using Armar.Numerics.Algebra;
using Armar.Studies.Backtests;
using Armar.Studies.Methods;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Origins;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods;

public class RegressionKindTests
{
    private static readonly Panel Led = LedByFirstPredictor();

    [Theory]
    [InlineData("armar-lasso", "lasso-y(inputs=residuals)")]
    [InlineData("lasso-y", "armar-lasso(inputs=series)")]
    [InlineData("ardl-lasso", "lasso-y(inputs=lags)")]
    [InlineData("lasso-y", "elastic-net(l1-ratio=1)")]
    [InlineData("ar", "ridge(shrinkage=1e12)")]
    [InlineData("ar", "kernel-ridge(shrinkage=1e12)")]
    [InlineData("ridge", "ridge(criterion=cv)")]
    [InlineData("forest", "forest(inputs=[series,lags,factors],factors=4)")]
    public void Two_specs_of_one_model_agree(string first, string second)
    {
        BacktestResult result = Run([first, second]);

        Assert.All(Of(result, first).Zip(Of(result, second)), pair => Assert.Equal(pair.First, pair.Second, 1e-7));
    }

    [Theory]
    [InlineData("ridge", "criterion", "aic")]
    [InlineData("ridge", "folds", "2")]
    [InlineData("ridge", "max-selected", "2")]
    [InlineData("kernel-ridge", "max-selected", "2")]
    [InlineData("ridge", "inputs", "averages")]
    [InlineData("diffusion-index", "inputs", "residuals")]
    [InlineData("gls-lasso", "inputs", "lags")]
    [InlineData("kernel-ridge", "kernel-width", "1")]
    [InlineData("forest", "factors", "1")]
    [InlineData("forest", "forest-seed", "2")]
    [InlineData("forest", "leaf-size", "2")]
    [InlineData("forest", "node-size", "20")]
    [InlineData("forest", "split-share", "1")]
    public void A_key_acts_alike_from_the_study_and_from_the_spec(string kind, string key, string value)
    {
        string spec = $"{kind}({key}={value})";
        BacktestResult own = Run([kind, spec]);

        Assert.Equal(Of(own, spec), Of(Run([kind], (key, value)), kind));
        Assert.NotEqual(Of(own, spec), Of(own, kind));
    }

    [Fact]
    public void Criteria_that_share_a_path_forecast_as_they_do_alone()
    {
        string[] specs = ["lasso-y", "lasso-y(criterion=cv)", "lasso-y(criterion=cv,folds=3,max-selected=2)"];
        BacktestResult together = Run(specs);

        Assert.All(specs, spec => Assert.Equal(Of(Run([spec]), spec), Of(together, spec)));
    }

    [Fact]
    public void A_forest_finds_the_predictor_that_matters()
    {
        ImportanceRow[] rows = [.. Run(["forest"]).Importances];

        Assert.Equal("X1", rows[0].Predictor);
        Assert.Equal(1, rows.Sum(row => row.Importance), 1e-6);
        Assert.Contains(rows, row => row.Predictor == "(target's lags)");
        Assert.Contains(rows, row => row.Predictor == "(factors)");
    }

    [Theory]
    [InlineData(3)]
    [InlineData(40)]
    public void A_ridges_terms_add_up_to_its_forecast(int predictors)
    {
        ForecastProblem problem = Problem(Samples.Persistent(predictors + 1, 30));
        var inputs = new Inputs
        {
            Series = true,
            Averages = true,
            Lags = 1,
        };

        MethodForecast forecast = problem.Solve(new LinearRidge(new RidgeSettings(inputs, 0, new()) { Shrinkage = 1 }));

        Assert.Equal(2 * predictors, forecast.Terms.Count);
        double mean = problem.Response.ToArray().Average();
        Assert.Equal(forecast.Value, mean + forecast.Terms.Sum(term => term.Contribution), 1e-10);
    }

    [Fact]
    public void Inputs_are_named_and_aligned()
    {
        ForecastProblem problem = Problem([
            [0, 0, 0, 0, 0, 0],
            [1, 2, 4, 8, 16, 32],
        ]);

        InputColumns columns = new Inputs
        {
            Series = true,
            Averages = true,
            Lags = 1,
        }.Of(problem);

        Assert.Equal(["X1", "X1_lag1", "X1_mean2", "X1_mean4", "Y", "Y_lag1"], columns.Names(problem, yLags: 2));
        Assert.Equal([2, 1, 1.5, 1.5], columns.Joined().Row(0).ToArray());
        Assert.Equal([32, 16, 24, 15], columns.Joined().Row(4).ToArray());
    }

    [Theory]
    [InlineData("ridge(inputs=resduals)", "residuals")]
    [InlineData("ridge(lambda=1,shrinkage=1)", "only one")]
    [InlineData("elastic-net(l1-ratio=0)", "use ridge")]
    public void A_wrong_key_is_refused_with_advice(string spec, string advice) =>
        Assert.Contains(advice, Assert.Throws<InputException>(() => Run([spec])).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("ridge(shrinkage=1,max-selected=5)", "max-selected in ridge(shrinkage=1,max-selected=5)")]
    [InlineData("fixed=lasso(lambda=0.1,criterion=aic)", "criterion in fixed")]
    [InlineData("grid=lasso-y(folds=2|3)", "folds in grid")]
    [InlineData("plain=ridge(max-p=1)", "max-p in plain")]
    public void A_methods_key_that_changes_nothing_is_named(string spec, string named) =>
        Assert.Equal(named.Split(" in "), Run([spec]).Warned("idle-key")[^1].Subjects);

    [Fact]
    public void A_studys_key_is_named_only_if_no_method_uses_it()
    {
        Run(["forest"], ("max-selected", "5")).AssertWarns("idle-key", "max-selected");
        Assert.Empty(Run(["forest", "ridge(folds=3)"], ("max-selected", "5")).Warned("idle-key"));
    }

    private static Panel LedByFirstPredictor()
    {
        double[][] series = Samples.Persistent(9, 64);
        for (int t = 2; t < 64; t++)
            series[0][t] = (0.3 * series[0][t]) + series[1][t - 1] + (0.5 * series[1][t - 2]);
        return Samples.Monthly(series);
    }

    private static BacktestResult Run(string[] specs, params (string Key, string Value)[] keys) =>
        Backtest.Run(
            Led,
            new BacktestOptions
            {
                Targets = ["Y"],
                Horizons = [1],
                Window = 60,
                YLags = 3,
                Methods = specs,
                Keys = keys.Append((Key: "trees", Value: "50"))
                    .ToDictionary(pair => pair.Key, object (pair) => pair.Value),
            }
        );

    private static double[] Of(BacktestResult result, string method)
    {
        double[] forecasts = [.. result.Forecasts.Where(row => row.Method == method).Select(row => row.Forecast)];
        Assert.Equal(4, forecasts.Length);
        return forecasts;
    }

    private static ForecastProblem Problem(double[][] series) =>
        new()
        {
            Predictors = new PredictorWindow(
                Matrix.FromColumns(series[1..], series[0].Length),
                [.. Enumerable.Range(1, series.Length - 1).Select(j => $"X{j}")]
            ),
            Target = series[0],
            Outcomes = series[0][1..],
            FirstRow = 1,
            Rate = new TargetRate(series[0], Differences: 0, Horizon: 1),
            Label = new ProblemLabel("Y", Led.Timeline, series[0].Length - 1, ""),
        };
}
