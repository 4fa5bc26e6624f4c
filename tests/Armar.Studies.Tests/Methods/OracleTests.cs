using System.Globalization;
using Armar.Studies.Backtests;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods;

/// <summary>Whole forecasts, from the file on, against those of tests/fixtures/make-method-results.R.</summary>
public class OracleTests
{
    private static readonly Dictionary<string, double> Expected = File.ReadLines(
            Repository.File("tests/fixtures/method-results.csv")
        )
        .Select(line => line.Split(','))
        .ToDictionary(cells => cells[0], cells => double.Parse(cells[1], CultureInfo.InvariantCulture));

    [Theory]
    [InlineData("lasso/bic", "lasso-y")]
    [InlineData("lasso/cv", "lasso-y(criterion=cv)")]
    [InlineData("elastic-net/bic", "elastic-net")]
    [InlineData("elastic-net/cv", "elastic-net(criterion=cv)")]
    [InlineData("elastic-net/fixed", "elastic-net(l1-ratio=0.1,lambda=0.7)")]
    [InlineData("adaptive-lasso/bic", "adaptive-lasso")]
    [InlineData("adaptive-lasso/cv", "adaptive-lasso(criterion=cv)")]
    [InlineData("ridge/cv", "ridge(inputs=series)")]
    [InlineData("ridge/lambda", "ridge(inputs=series,lambda=20)")]
    [InlineData("ridge/shrinkage", "ridge(inputs=series,shrinkage=2)")]
    [InlineData("kernel-ridge/shrinkage", "kernel-ridge(inputs=series,shrinkage=0.5)")]
    public void A_penalised_regression_forecasts_as_in_R(string key, string spec) =>
        Assert.Equal(Expected[key], Forecast("INDPRO", spec), 1e-6);

    /// <summary>The two optimisers stop at slightly different points.</summary>
    [Theory]
    [InlineData("INDPRO", 1, 1)]
    [InlineData("CPIAUCSL", 2, 0)]
    public void Arma_forecasts_as_arima_does(string target, int p, int q) =>
        Assert.Equal(
            Expected[$"arma/{target}"],
            Forecast(target, $"arma(filter-search=fixed,max-p={p},max-q={q})"),
            1e-3
        );

    private static double Forecast(string target, string spec)
    {
        var options = new BacktestOptions
        {
            Targets = [target],
            Horizons = [3],
            Methods = [$"tried={spec}"],
            FirstOrigin = "2018-12",
            LastOrigin = "2018-12",
        };
        return Backtest.Run(Samples.Example, options).Forecasts.Single(row => row.Method == "tried").Forecast;
    }
}
