using Armar.Studies.Backtests;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Methods.External;

[Trait("Category", "Slow")]
public class PassingFailureTests : ScriptTests
{
    private int Calls => File.ReadAllText(Folder["calls"]).Length;

    /// <summary>The texts are as release 0.2 stored them.</summary>
    [Theory]
    [InlineData("the method passed its time-limit of 60 s", true)]
    [InlineData("the method's process ended with exit code 137", true)]
    [InlineData("the method raised MemoryError\nTraceback", true)]
    [InlineData("the method raised _ArrayMemoryError", true)]
    [InlineData("the method raised IsADirectoryError\nIsADirectoryError: [Errno 21] Is a directory", true)]
    [InlineData("the method raised an error\nError: cannot allocate vector of size 7.5 Gb", true)]
    [InlineData("the method threw TimeoutException: The operation has timed out", true)]
    [InlineData("the method raised ValueError\n    check(x)  # or it runs out of memory\nValueError: no good", false)]
    [InlineData("the method returned no finite number", false)]
    [InlineData("the LASSO path could not be followed", false)]
    public void A_passing_failure_is_known_by_its_text(string failure, bool isPassing) =>
        Assert.Equal(isPassing, new Fit("m", failure).IsPassing);

    [PythonTheory]
    [InlineData("raise MemoryError()")]
    [InlineData("time.sleep(60)")]
    [InlineData("os.kill(os.getpid(), 9)")]
    public void A_passing_failure_is_tried_again_at_once_by_later_studies_and_by_the_same_command(string fault)
    {
        string spec = Counted($"if month == 3 and is_sick: {fault}") + "(time-limit=3)";

        Assert.Equal(7, Values(RunIn("run", spec), "m").Length);
        Assert.Equal(9, Calls);

        Folder.Write("mended", "");
        Assert.Equal(8, Values(RunIn("later", spec, new ExecutionOptions { Reuse = [Folder["run"]] }), "m").Length);
        Assert.Equal(10, Calls);
        Assert.Equal(8, Values(RunIn("run", spec), "m").Length);
        Assert.Equal(11, Calls);
    }

    [PythonFact]
    public void A_methods_own_failure_stays_until_a_retry_is_asked_for()
    {
        string spec = Counted("if month == 3 and is_sick: raise ValueError()");
        RunIn("run", spec);
        Folder.Write("mended", "");

        Assert.Equal(7, Values(RunIn("run", spec), "m").Length);
        Assert.Equal(8, Calls);
        var retry = new ExecutionOptions { RetryFailed = true };
        Assert.Equal(8, Values(RunIn("later", spec, retry with { Reuse = [Folder["run"]] }), "m").Length);
        Assert.Equal(8, Values(RunIn("run", spec, retry), "m").Length);
        Assert.Equal(10, Calls);
    }

    [PythonTheory]
    [InlineData(1)]
    [InlineData(3)]
    public void A_method_whose_first_fits_all_fail_is_stopped_and_the_others_go_on(int workers)
    {
        // The eight first fits are from every other origin, so it would have succeeded in the second.
        string spec = Counted("if month % 2 == 1: raise ValueError()");
        var execution = new ExecutionOptions { Workers = workers };

        BacktestResult result = RunIn("run", spec, execution, lastOrigin: "2006-03");

        Assert.Equal(8, Calls);
        Assert.Equal(15, Values(result, "ar").Length);
        Assert.Empty(Values(result, "m"));
        AssertHas($"All 15 fits of m failed: the method raised ValueError; {Fit.Stopped}", result.Warnings[0]);
        Assert.Equal(7, Values(RunIn("run", spec, execution with { RetryFailed = true }, "2006-03"), "m").Length);
    }

    [PythonFact]
    public void A_method_that_fails_only_at_early_origins_is_not_stopped()
    {
        string spec = Counted("if x_new.index[0].year == 2005: raise ValueError()");

        Assert.Equal([1, 2, 3], Values(RunIn("run", spec, lastOrigin: "2006-03"), "m"));
    }

    [Fact]
    public void A_passing_failure_of_a_delegate_is_not_kept()
    {
        Assert.Empty(Forecasts(_ => throw new TimeoutException()));
        Assert.Equal(8, Forecasts(_ => 1).Length);

        double[] Forecasts(Func<ForecastData, double> forecast)
        {
            BacktestOptions options = Options with
            {
                CustomMethods = [new CustomMethod("m", forecast) { Version = "1" }],
                Methods = ["rw"],
                Execution = new ExecutionOptions { Folder = Folder["run"] },
            };
            return Values(Backtest.Run(Panel, options), "m");
        }
    }

    private string Counted(string line) =>
        Script(
            "m.py",
            $"""
            import os, time
            def forecast(X, y, x_new):
                with open(r'{Folder["calls"]}', 'a') as calls: calls.write('.')
                month, is_sick = x_new.index[0].month, not os.path.exists(r'{Folder["mended"]}')
                {line}
                return month
            """
        );

    private BacktestResult RunIn(
        string folder,
        string spec,
        ExecutionOptions execution = null,
        string lastOrigin = "2005-08"
    ) =>
        Backtest.Run(
            Panel,
            Options with
            {
                Methods = [$"m={spec}"],
                LastOrigin = lastOrigin,
                Execution = (execution ?? Options.Execution) with { Folder = Folder[folder] },
            }
        );
}
