using Armar.Studies.Runs;
using Armar.Studies.Simulations;

namespace Armar.Studies.Tests.Methods.External;

[Trait("Category", "Slow")]
public class CoefficientTests : ScriptTests
{
    private const string Python = """
        import numpy as np
        import pandas as pd

        def ols(X, y, x_new):
            Z = X.assign(const=1)
            return {"coefficients": pd.Series(np.linalg.lstsq(Z, y, rcond=None)[0], Z.columns)}

        def fixed(X, y, x_new):
            slopes = {"x1": 1, "x2": 0, "x3": 0.5}
            return {"forecast": 0, "coefficients": slopes, "standard_errors": dict.fromkeys(slopes, 0.1)}

        def stray(X, y, x_new):
            return {"forecast": 0, "coefficients": {"x9": 1}}

        def bare(X, y, x_new):
            return 0.0
        """;

    private const string R = """
        ols <- function(X, y, x_new) list(coefficients = coef(lm(outcome ~ ., cbind(X, outcome = y))))
        none <- function(X, y, x_new) list(forecast = 0, coefficients = numeric())
        bounded <- function(X, y, x_new) {
          slopes <- c(x1 = 1, x2 = 0, x3 = 0.5)
          list(coefficients = slopes, lower_bounds = slopes - 2, upper_bounds = slopes + 0.5)
        }
        """;

    [PythonAndRFact]
    public void Least_squares_in_either_language_gives_the_built_in_estimates()
    {
        SimulationResult result = Run(
            "least-squares",
            "ols-y",
            InPython("ols"),
            InR("ols", "theirs"),
            InPython("bare")
        );

        Assert.Equal(Value(result, "ols-y", "rmse").Value, Value(result, "ols", "rmse").Value, 1e-9);
        Assert.Equal(Value(result, "ols-y", "estimate").Value, Value(result, "theirs", "estimate").Value, 1e-9);
        AssertHas("no coefficients", Reason(result, "bare"));
    }

    [PythonAndRFact]
    public void Coefficients_give_their_error_and_the_selection()
    {
        SimulationResult result = Run("forecast", InPython("fixed"), InR("none"), InPython("stray"), InPython("ols"));

        Assert.Equal([Math.Sqrt(1.25), 50, 100], Values(result, "fixed", "coef_error", "tp_percent", "fp_percent"));
        Assert.Equal([Math.Sqrt(2), 0, 0], Values(result, "none", "coef_error", "tp_percent", "fp_percent"));
        AssertHas("not the name of a column", Reason(result, "stray"));
        AssertHas("no forecast", Reason(result, "ols"));
    }

    [PythonAndRFact]
    public void Standard_errors_give_intervals_and_tests_and_bounds_give_only_intervals()
    {
        string[] metrics = ["coverage_relevant_percent", "coverage_irrelevant_percent", "power_percent"];

        SimulationResult result = Run("inference", InPython("fixed"), InR("bounded"), InPython("ols"));

        Assert.Equal([50, 0, 50], Values(result, "fixed", metrics));
        Assert.Equal(0.392, Value(result, "fixed", "length_relevant").Value, 1e-4);
        Assert.Equal([100, 100, null, 2.5], Values(result, "bounded", [.. metrics, "length_relevant"]));
        AssertHas("a standard error or bounds", Reason(result, "ols"));
    }

    private static double? Value(SimulationResult result, string method, string metric) =>
        result.Summary.Single(row => row.Method == method && row.Metric == metric).Value;

    private static double?[] Values(SimulationResult result, string method, params string[] metrics) =>
        Array.ConvertAll(metrics, metric => Value(result, method, metric));

    private static string Reason(SimulationResult result, string method) =>
        result.Table("failures.csv").Single(row => row.Text("method") == method).Text("reason");

    private string InPython(string function) => $"{function}=python:\"{Folder.Write("m.py", Python)}\":{function}";

    private string InR(string function, string name = null) =>
        $"{name ?? function}=r:\"{Folder.Write("m.R", R)}\":{function}";

    private SimulationResult Run(string experiment, params string[] methods)
    {
        string study = $"""
            experiment = "{experiment}"
            replications = 2
            coefficients = [1, -1]
            [grid]
            n = 3
            t = 60
            snr = 1
            [[predictors]]
            ar = [0.5]
            """;
        return Simulation.Run(
            new SimulationOptions
            {
                Study = Folder.Write("study.toml", study),
                Methods = methods,
                Execution = new ExecutionOptions { Workers = 1 },
            }
        );
    }
}
