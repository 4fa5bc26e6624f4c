using System.Globalization;

namespace Armar.Node.Tests;

/// <summary>What a paper on predicting returns needs of a backtest.</summary>
public sealed class PredictiveRegressionTests : IDisposable
{
    private const string Example = "--target UNRATE --horizons 1 --first-origin 2018-01";

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [SharedAndPythonFact]
    public async Task Goyal_and_Welchs_R2_agrees_with_pandas()
    {
        const string Oracle = """
            import sys, numpy as np, pandas as pd
            data = pd.read_excel(sys.argv[1]).set_index("yyyymm").dropna(subset="y")
            y, origins = data.y.to_numpy(), range(data.index.get_loc(196412), len(data) - 1)
            def fits(x):
                first = np.isfinite(x).argmax()
                return np.array([np.polyval(np.polyfit(x[first:t], y[first + 1 : t + 1], 1), x[t]) for t in origins])
            ntis, tbl = fits(data.ntis.to_numpy()), fits(data.tbl.to_numpy())
            outcomes, mean = y[origins[0] + 1 :], np.array([y[: t + 1].mean() for t in origins])
            for made in ntis, tbl, tbl.clip(0), (ntis + tbl) / 2:
                print(1 - ((outcomes - made) ** 2).sum() / ((outcomes - mean) ** 2).sum())
            """;
        string data = Repository.Shared("data/publishers/goyal2021.xlsx");

        await RunAsync(
            "run",
            "--target y --horizons 1 --expanding --first-origin 1964-12 --benchmark window-mean "
                + "--methods one=ols(include=ntis|tbl),positive=ols(include=tbl,floor=0),mean:one",
            data
        );

        double[] expected = [.. Programs.Run(Programs.Python, "-c", Oracle, data).Trim().Split('\n').Select(Parse)];
        Dictionary<string, string>[] rows = Tool.Rows(_folder["run/accuracy.csv"])[1..];
        Assert.Equal(
            ["one(include=ntis)", "one(include=tbl)", "positive", "mean:one"],
            rows.Select(row => row["method"])
        );
        Assert.All(expected.Zip(rows), pair => Assert.Equal(pair.First, Parse(pair.Second["r2_oos"]), 1e-10));
    }

    [Theory]
    [InlineData("lasso(include=[INDPRO,PAYEMS],lambda=0)")]
    [InlineData("ridge(include=[INDPRO,PAYEMS],lambda=0,y-lags=0)")]
    [InlineData("elastic-net(include=[INDPRO,PAYEMS],lambda=0,y-lags=0)")]
    public async Task With_no_penalty_a_regression_is_least_squares(string spec)
    {
        await RunAsync("run", $"{Example} --methods a={spec},b=ols(include=[INDPRO,PAYEMS])");

        Assert.All(Forecasts("run", "a").Zip(Forecasts("run", "b")), pair =>
            Assert.Equal(pair.Second, pair.First, 1e-9)
        );
    }

    [Fact]
    public async Task Lags_that_no_method_uses_cost_no_rows_unless_the_released_rule_is_asked_for()
    {
        const string Alone = $"{Example} --benchmark window-mean --methods b=ols(include=INDPRO)";

        await RunAsync("used", Alone);
        await RunAsync("none", $"{Alone} --y-lags 0 --x-lags 0");
        await RunAsync("released", $"{Alone} --training-rows after-all-lags");
        await RunAsync("with-ar", $"{Example} --methods b=ols(include=INDPRO)");

        Assert.Equal(Forecasts("none", "b"), Forecasts("used", "b"));
        Assert.Equal(Forecasts("with-ar", "b"), Forecasts("released", "b"));
        Assert.NotEqual(Forecasts("used", "b"), Forecasts("released", "b"));
    }

    [Fact]
    public async Task A_regression_whose_only_predictor_is_missing_fails_and_is_not_the_mean()
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, 40)
            .Select(t => $"{1980 + t},{t * 7 % 11},{(t < 15 ? "" : t * 5 % 13)}");
        string data = _folder.Write("late.csv", string.Join('\n', rows.Prepend("year,y,x")));

        await RunAsync("run", "--target y --horizons 1 --window 20 --methods b=ols(include=x)", data);

        Dictionary<string, string> scored = Tool.Rows(_folder["run/accuracy.csv"])[1];
        Assert.Equal(("15", "5"), (scored["failed"], scored["forecasts"]));
    }

    [Fact]
    public async Task A_grid_can_be_said_to_nest_the_benchmark()
    {
        await RunAsync(
            "run",
            $"{Example} --benchmark window-mean --methods g=lasso(include=INDPRO|PAYEMS),rw --nested g"
        );

        Assert.Equal(
            ["g(include=INDPRO)", "g(include=PAYEMS)"],
            Tool.Rows(_folder["run/tests.csv"]).Where(row => row["test"] == "cw").Select(row => row["method"])
        );
    }

    private static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private double[] Forecasts(string run, string method) =>
        [
            .. Tool.Rows(_folder[$"{run}/forecasts.csv"])
                .Where(row => row["method"] == method)
                .Select(row => Parse(row["forecast"])),
        ];

    private Task<Outcome> RunAsync(string run, string flags, string data = null) =>
        Tool.SucceedAsync(["backtest", data ?? Tool.ExampleData, .. flags.Split(' '), "--out", _folder[run]]);
}
