using Armar.Studies.Backtests;
using Armar.Studies.Forecasts;
using Armar.Studies.Methods.Kinds;
using Armar.Studies.Panels;
using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Methods.External;

[Trait("Category", "Slow")]
public class ExternalMethodTests : ScriptTests
{
    private const string PythonRegression = """
        import numpy as np
        def forecast(X, y, x_new):
            lags = X.columns[-3:]
            fit = np.linalg.lstsq(X[lags].assign(one=1), y, rcond=None)[0]
            return x_new[lags].assign(one=1) @ fit
        """;

    private const string RRegression = """
        forecast <- function(X, y, x_new) predict(lm(y ~ ., cbind(X[tail(names(X), 3)], y = y)), x_new)
        """;

    private static readonly string FullAr = FullAutoregression.Kind.Name;

    [PythonAndRFact]
    public void A_regression_in_either_language_is_the_built_in_one_and_joins_combinations()
    {
        BacktestResult result = Run(
            FullAr,
            $"p={Script("m.py", PythonRegression)}",
            $"r={Script("m.R", RRegression)}",
            "mean:p+r"
        );

        Assert.Equal(8, Values(result, FullAr).Length);
        foreach (string method in new[] { "p", "r", "mean:p+r" })
            Assert.Equal(Values(result, FullAr), Values(result, method), (a, b) => Math.Abs(a - b) < 1e-10);
        Assert.Contains(result.Table("tests.csv"), row => row.Text("method") == "p");
        Assert.Empty(result.Selection);
    }

    [PythonAndRFact]
    public void They_get_named_and_dated_rows_with_every_bit_and_their_keys_with_their_types()
    {
        string python = Script(
            "m.py",
            """
            def forecast(X, y, x_new, horizon, series, **keys):
                assert list(X) == ['é "1"', "X3", "Y", "Y_lag1", "Y_lag2"], list(X)
                assert repr(keys) == "{'a_b': 1.0, 'n': 1, 's': 0.5, 'off': None, 'on': True, 'v': [1, 'x:{']}", keys
                assert horizon == 2 and len(series) == 30 and X.index.equals(y.index)
                assert x_new.index[0] == series.index[-1] and X.index[-1] == series.index[-3]
                X.iloc[:] = 0
                return {"forecast": x_new["X3"], "lower": -9, "upper": x_new.index[0].month + 9, "selected": ['é "1"', "Y"]}
            """
        );
        string r = Script(
            "m.R",
            """
            forecast <- function(X, y, x_new, horizon, series, a.b, off = 1, on, v) {
              stopifnot(identical(names(X), c('é "1"', "X3", "Y", "Y_lag1", "Y_lag2")), horizon == 2, length(series) == 30)
              stopifnot(a.b == "x:{", is.null(off), isTRUE(on), identical(v, c(1, 2)), nrow(X) == length(y))
              month <- as.integer(format(as.Date(rownames(x_new)), "%m"))
              stopifnot(all(end(series) == c(2005, month)))
              list(forecast = x_new$X3, lower = -9, upper = month + 9, selected = c('é "1"', "Y"))
            }
            """
        );
        var panel = new Panel(
            Panel.Timeline,
            [.. Panel.Series.Select(one => one.Name == "X1" ? one with { Name = "é \"1\"" } : one)]
        );
        string[] methods =
        [
            $"p={python}(window=30,exclude=[X2],a-b=1.0,n=1,s=.5,off=None,on=True,v=[1,x:{{])",
            $"r={r}(window=30,exclude=[X2],a-b=x:{{,off=NULL,on=TRUE,v=[1,2])",
        ];

        BacktestResult result = Backtest.Run(panel, Options with { Methods = methods });

        Assert.Empty(result.Table("failures.csv").Select(row => row.Text("reason")));
        foreach (string method in new[] { "p", "r" })
        {
            Assert.Equal(Panel.Series[3].Dense()[60..68], Values(result, method));
            Assert.Equal(
                Enumerable.Range(10, 8).Select(upper => ((double?)-9, (double?)upper)),
                result.Forecasts.Where(row => row.Method == method).Select(row => (row.Lower, row.Upper))
            );

            Assert.Equal(
                "é \"1\"",
                result.Selection.Single(row => row.Method == method && row.Frequency > 0).Predictor
            );
        }
    }

    [PythonAndRFact]
    public void Members_of_a_grid_and_scripts_of_one_name_share_no_state()
    {
        const string Python =
            "calls = []\ndef forecast(X, y, x_new, k=0):\n    calls.append(1)\n    return len(calls) + ";
        const string R = """
            forecast <- function(X, y, x_new, k = 0) {
              calls <<- if (exists("calls")) calls + 1 else 1
              calls +
            """;

        BacktestResult result = Run(
            $"p={Script("a/m.py", Python + "k")}(k=0|10)",
            $"q={Script("b/m.py", Python + "20")}",
            $"r={Script("a/m.R", R + "k}")}(k=0|10)",
            $"s={Script("b/m.R", R + "20}")}"
        );

        foreach (
            (string method, int offset) in new[]
            {
                ("p(k=0)", 0),
                ("p(k=10)", 10),
                ("q", 20),
                ("r(k=0)", 0),
                ("r(k=10)", 10),
                ("s", 20),
            }
        )
        {
            Assert.Equal(Enumerable.Range(offset + 1, 8).Select(count => (double)count), Values(result, method));
        }
    }

    [PythonAndRFact]
    public void Draws_depend_on_the_forecast_alone_and_each_estimator_is_fresh_and_seeded()
    {
        string python = Script(
            "m.py",
            """
            import random
            import numpy as np
            from sklearn.ensemble import ExtraTreesRegressor
            from sklearn.pipeline import make_pipeline
            pipeline = make_pipeline(ExtraTreesRegressor(n_estimators=2, warm_start=True))
            def by_hand(X, y, x_new, seed):
                return ExtraTreesRegressor(n_estimators=2, random_state=seed).fit(X, y).predict(x_new)
            def draw(X, y, x_new):
                return random.random() + np.random.rand()
            """,
            ""
        );
        string[] draws = [$"p={python}draw", $"r={Script("m.R", "forecast <- function(X, y, x_new) runif(1)")}"];

        BacktestResult all = Run([
            .. draws,
            $"hand={python}by_hand",
            $"pipe={python}pipeline",
            "trees=python:sklearn.ensemble:ExtraTreesRegressor(n_estimators=2)",
        ]);
        BacktestResult late = Backtest.Run(
            Panel,
            Options with
            {
                Methods = draws,
                FirstOrigin = "2005-05",
                Execution = new ExecutionOptions { Workers = 2 },
            }
        );

        Assert.Equal(8, Values(all, "hand").Length);
        Assert.Equal(Values(all, "hand"), Values(all, "trees"));
        Assert.Equal(Values(all, "hand"), Values(all, "pipe"));
        foreach (string method in new[] { "p", "r" })
        {
            Assert.Equal(8, Values(all, method).Distinct().Count());
            Assert.Equal(Values(all, method)[4..], Values(late, method));
        }
    }

    [PythonAndRFact]
    public void Replacing_all_after_an_origin_changes_nothing_that_they_are_given_up_to_it()
    {
        const int LastRow = 67;
        string python = Script(
            "m.py",
            """
            def forecast(X, y, x_new, series, seed):
                return X.to_numpy().sum() + y.sum() + x_new.to_numpy().sum() + series.sum() + seed % 10
            """
        );
        string r = Script("m.R", "forecast <- function(X, y, x_new, series) sum(X, y, x_new, series)");
        BacktestOptions options = Options with
        {
            Methods = [$"p={python}(inputs=[series,lags,residuals,averages,factors])", $"r={r}(expanding=true)"],
            PublicationLags = new Dictionary<string, int> { ["X1"] = 1 },
        };
        var draws = new Draws(1);

        ForecastRow[] real = Forecasts((_, _, level) => level);
        ForecastRow[] fake = Forecasts(
            (name, row, level) => row > LastRow - (name == "X1" ? 1 : 0) ? draws.Uniform(1, 1000) : level
        );
        ForecastRow[] shaken = Forecasts((name, row, level) => (name, row) == ("X2", LastRow) ? level + 1 : level);

        Assert.Equal(3 * 8, real.Length);
        Assert.Equal(real, fake);
        Assert.Equal(["p", "r"], real.Except(shaken).Select(row => row.Method));

        ForecastRow[] Forecasts(Func<string, int, double, double> change) =>
            [.. Backtest.Run(Panel.Changed(change), options).Forecasts.Select(row => row with { Actual = 0 })];
    }

    [PythonFact]
    public void They_forecast_the_future()
    {
        var options = new ForecastOptions
        {
            Targets = ["Y"],
            Horizons = [1],
            Window = 40,
            Methods = [$"{FullAr}(y-lags=3)", $"p={Script("m.py", PythonRegression)}(y-lags=3)"],
            Execution = Options.Execution,
        };

        double[] forecasts = [.. Forecast.Run(Panel, options).Forecasts.Select(row => row.Forecast)];

        Assert.Equal(2, forecasts.Length);
        Assert.Equal(forecasts[0], forecasts[1], 10);
    }

    [PythonFact]
    public void A_simulation_needs_leave_for_its_code_and_measures_only_what_a_method_discloses()
    {
        Folder.Write(
            "m.py",
            PythonRegression
                + """

                def picky(X, y, x_new, criterion, share):
                    assert criterion == "mine" and isinstance(share, float)
                    return {"forecast": 0, "selected": list(X)}
                """
        );
        string study = Folder.Write(
            "study.toml",
            File.ReadAllText(Repository.File("tests/fixtures/brief-simulation.toml"))
                + """

                [method.p]
                use = "python:m.py:forecast"

                [method.picky]
                use = "python:m.py:picky"
                criterion = "mine"
                share = 1.0
                """
        );
        var options = new SimulationOptions
        {
            Study = study,
            Replications = 3,
            Methods = [FullAr, "p", "picky"],
            Execution = new ExecutionOptions { Workers = 1, Folder = Folder["run"] },
        };

        AssertHas("--allow-code", Assert.Throws<InputException>(() => Simulation.Run(options)).Message);
        Simulation.Run(options with { AllowCode = true, Replications = 1 });
        ResultRow[] summary = [.. Simulation.Run(options with { AllowCode = true }).Table("summary.csv")];

        Assert.NotEmpty(Metric("p", "rmsfe"));
        Assert.Equal(Metric(FullAr, "rmsfe"), Metric("p", "rmsfe"), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Empty(Metric("p", "tp_percent").Concat(Metric("picky", "coef_error")));
        Assert.Equal([100], Metric("picky", "tp_percent").Concat(Metric("picky", "fp_percent")).Distinct());

        double[] Metric(string method, string metric) =>
            [
                .. summary
                    .Where(row => row.Text("method") == method && row.Text("metric") == metric)
                    .Select(row => row.Number("value"))
                    .OfType<double>()
                    .Where(double.IsFinite),
            ];
    }
}
