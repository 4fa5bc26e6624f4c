using System.Globalization;

namespace Armar.Node.Tests.OwnModels;

[Trait("Category", "Slow")]
public sealed class InterpreterTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_missing_interpreter_is_found_before_the_run_starts()
    {
        using var tool = new ToolProcess(Backtest("python:sklearn.svm:SVR"), $"ARMAR_PYTHON={_folder["python"]}");

        Outcome outcome = await tool.EndAsync();

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(
            $"ARMAR_PYTHON names {_folder["python"]}, which is no program",
            outcome.Errors,
            StringComparison.Ordinal
        );
        Assert.False(Directory.Exists(_folder["run"]));
    }

    [PythonFact]
    public async Task The_summary_has_the_count_and_the_first_traceback()
    {
        string script = _folder.Write(
            "m.py",
            "def forecast(X, y, x_new):\n    raise ValueError(f'at {x_new.index[0]:%m}')"
        );

        Outcome outcome = await Tool.RunAsync(Backtest($"mine=python:{script}:forecast"));

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains(
            "3 fits failed, as the method raised ValueError (mine)",
            outcome.Errors,
            StringComparison.Ordinal
        );
        Assert.Contains("m.py\", line 2, in forecast\n", outcome.Errors, StringComparison.Ordinal);
        Assert.Contains("\n    ValueError: at 09\n", outcome.Errors, StringComparison.Ordinal);
    }

    [PythonFact]
    public Task Python_that_is_stuck_in_compiled_code_and_its_child_end_when_armar_is_killed() =>
        AssertNothingOutlivesAsync(
            "python",
            "m.py",
            """
            import os, subprocess, tempfile
            def forecast(X, y, x_new, mark):
                child = subprocess.Popen(["sleep", "600"])
                with open(mark, "w") as file:
                    print(tempfile.gettempdir(), os.getpid(), child.pid, sep="\n", file=file)
                sum(range(10**11))
            """
        );

    [RFact]
    public Task R_and_its_child_end_when_armar_is_killed() =>
        AssertNothingOutlivesAsync(
            "r",
            "m.R",
            """
            forecast <- function(X, y, x_new, mark) {
              child <- system("sleep 600 > /dev/null & echo $!", intern = TRUE)
              writeLines(c(tempdir(), Sys.getpid(), child), mark)
              Sys.sleep(600)
            }
            """
        );

    /// <summary>A process that nobody has waited for stays listed, as a zombie.</summary>
    private static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{int.Parse(id, CultureInfo.InvariantCulture)}/stat")
                .Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }

    private async Task AssertNothingOutlivesAsync(string language, string file, string text)
    {
        string mark = _folder["mark"];
        using var tool = new ToolProcess(
            Backtest($"mine={language}:{_folder.Write(file, text)}:forecast(mark='{mark}',time-limit=600)")
        );
        await Tool.UntilAsync(() => File.Exists(mark) && File.ReadAllLines(mark).Length == 3);
        string[] lines = File.ReadAllLines(mark);
        (string temporary, string[] processes) = (lines[0], lines[1..]);
        Assert.All(processes, id => Assert.True(IsRunning(id)));
        Assert.True(Directory.Exists(temporary));

        tool.Kill();

        await Tool.UntilAsync(() => !processes.Any(IsRunning) && !Directory.Exists(temporary));
    }

    private string[] Backtest(string methods) =>
        [
            "backtest",
            Tool.ExampleData,
            "--target=UNRATE",
            "--horizons=1",
            "--first-origin=2019-09",
            "--workers=1",
            $"--methods={methods}",
            $"--out={_folder["run"]}",
        ];
}
