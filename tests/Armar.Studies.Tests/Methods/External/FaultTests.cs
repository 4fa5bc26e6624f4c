using Armar.Studies.Backtests;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Methods.External;

[Trait("Category", "Slow")]
public class FaultTests : ScriptTests
{
    private const string Python = """
        import os, subprocess, sys
        print("loading", end="")
        def forecast(X, y, x_new):
            month = x_new.index[0].month
            if month == 1: raise ValueError("no good")
            if month == 2: return float("nan")
            if month == 3: print("last words"); os._exit(7)
            if month == 4: sum(range(10**15))
            if month == 5: return [1, 2]
            if month == 6: return {"forecast": 1, "selected": ["nobody"]}
            os.write(1, b"\xff{}" * 100_000)
            subprocess.run([sys.executable, "-c", "import sys; print(sys.stdin.read(), 1)"])
            return month
        """;

    private const string R = """
        rm(list = ls())
        cat("loading")
        forecast <- function(X, y, x_new) {
          month <- as.integer(substr(rownames(x_new), 6, 7))
          if (month == 1) stop("no good")
          if (month == 2) return(NA)
          if (month == 3) { message("last words"); quit(status = 7) }
          if (month == 4) repeat {}
          if (month == 5) return(1:2)
          if (month == 6) return(list(forecast = 1, selected = "nobody"))
          cat(strrep("{}", 100000)); system("echo 1"); warning("mind"); closeAllConnections(); sink(tempfile())
          month
        }
        """;

    [PythonFact]
    public void Every_fault_in_python_is_a_failed_fit_and_the_run_goes_on() =>
        AssertSurvives(Script("m.py", Python), "m.py\", line 5");

    [RFact]
    public void Every_fault_in_r_is_a_failed_fit_and_the_run_goes_on() =>
        AssertSurvives(Script("m.R", R), "m.R, line 5");

    [PythonFact]
    public void A_crash_that_earlier_forecasts_led_to_changes_no_result()
    {
        string spec = Script(
            "m.py",
            """
            import os
            calls = []
            def forecast(X, y, x_new):
                calls.append(1)
                return os._exit(1) if len(calls) == 5 else 1
            """
        );

        Assert.Equal(8, Values(Run($"m={spec}"), "m").Length);
    }

    [PythonFact]
    public async Task Cancelling_ends_a_hung_forecast_and_stores_no_failure()
    {
        string spec = Script(
            "m.py",
            """
            import pathlib, time
            def forecast(X, y, x_new, mark):
                if not pathlib.Path(mark).exists():
                    pathlib.Path(mark).touch()
                    time.sleep(600)
                return 1
            """
        );
        BacktestOptions options = Options with
        {
            Methods = [$"m={spec}(mark='{Folder["mark"]}',time-limit=600)"],
            Execution = new ExecutionOptions { Workers = 1, Folder = Folder["run"] },
        };
        using var cancellation = new CancellationTokenSource();

        Task run = Task.Run(() => Backtest.Run(Panel, options, cancellation.Token));
        while (!File.Exists(Folder["mark"]) && !run.IsCompleted)
            await Task.Delay(20);
        await cancellation.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run.WaitAsync(TimeSpan.FromMinutes(1)));
        Assert.Equal(8, Values(Backtest.Run(Panel, options), "m").Length);
    }

    [PythonTheory]
    [InlineData("def forecast(X, y, x_new):\n    import absent_module", "", "No module named 'absent_module'")]
    [InlineData("x = 1\ny = x / 0", "", "m.py, line 2")]
    [InlineData("def other(X, y, x_new): pass", "", "m.py defines nothing named 'forecast'")]
    [InlineData("def forecast(X, y, x_new): pass", "(deph=1)", "'deph'")]
    [InlineData("def forecast(X, y, x_new, window=6): pass", "(window=30|40)", "acts on the key 'window' itself")]
    [InlineData(
        "class forecast:\n    fit = predict = print\n    def __init__(self, y_lags=1): pass",
        "(y-lags=2)",
        "acts on the key 'y-lags' itself"
    )]
    public void Python_that_cannot_run_is_found_before_the_run_starts(string text, string keys, string expected) =>
        AssertRefused(Script("m.py", text) + keys, expected);

    [RFact]
    public void R_that_cannot_run_is_found_before_the_run_starts()
    {
        AssertRefused(Script("m.R", "forecast <- function(X, y, x_new) absent::fit(y)"), "no package called 'absent'");
        AssertRefused(Script("m.R", "x <- 1\nforecast <- )"), "m.R:2:13");
        AssertRefused(Script("m.R", "forecast <- function(X, y, x_new) 1") + "(deph=1)", "no parameter 'deph'");
        AssertRefused(
            Script("m.R", "forecast <- function(X, y, x_new, window = 6) 1") + "(window=30)",
            "acts on the key 'window' itself"
        );
    }

    [PythonFact]
    public void Other_versions_than_the_recorded_ones_compute_nothing()
    {
        const string Kind = "python:m.py:forecast";
        var code = new Dictionary<string, object>
        {
            ["script"] = "def forecast(X, y, x_new): return 1",
            ["versions"] = new Dictionary<string, string> { ["pandas"] = "0.1" },
        };
        BacktestOptions options = Options with
        {
            Methods = [Kind],
            Keys = new Dictionary<string, object> { ["code"] = new Dictionary<string, object> { [Kind] = code } },
        };
        IStudy study = new BacktestStudy(options.ToSettings(), Panel, ["", "", "", ""]);

        Assert.True(study.RunsCode);
        AssertHas("pandas is 0.1 in the study and ", Assert.Throws<InputException>(study.CheckCode).Message);
        Assert.Throws<InputException>(() => study.Compute("2005-01"));
    }

    private static void AssertSurvives(string spec, string place)
    {
        BacktestResult result = Run($"m={spec}(time-limit=4)");

        Assert.Equal([7, 8], Values(result, "m"));
        Assert.Equal(8, Values(result, "ar").Length);
        Assert.Collection(
            result.Table("failures.csv").Select(row => row.Text("reason")),
            reason => Assert.Matches("(?s)^the method raised .*no good$", reason),
            reason => AssertHas("no finite number", reason),
            reason => Assert.Matches("(?s)ended with exit code 7\n.*last words$", reason),
            reason => AssertHas("time-limit of 4 s", reason),
            reason => AssertHas("no finite number", reason),
            reason => AssertHas("not the name of a column\nnobody", reason)
        );
        AssertHas(
            place,
            result
                .Warned("failed-fits")
                .Single(warning =>
                    warning.Text.StartsWith("1 fit failed, as the method raised", StringComparison.Ordinal)
                )
                .Text
        );
        Assert.Single(result.Warned("failed-fits"), warning =>
            warning.Text.StartsWith("2 fits", StringComparison.Ordinal)
        );
    }

    private void AssertRefused(string spec, string expected)
    {
        BacktestOptions options = Options with
        {
            Methods = [spec],
            Execution = new ExecutionOptions { Folder = Folder["run"] },
        };

        AssertHas(expected, Assert.Throws<InputException>(() => Backtest.Run(Panel, options)).Message);
        Assert.False(Directory.Exists(Folder["run"]));
    }
}
