using Armar.Cli.Terminal;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Tests;

public class ProgressDisplayTests
{
    [Fact]
    public async Task A_unit_that_failed_is_not_counted_as_computed()
    {
        var start = new RunStatus("r", "", RunState.Running, Units: 9, Done: 4, Failed: 0, Retried: 0);

        string total = await ProgressDisplay.ShowAsync(new Screen(TextWriter.Null, TextWriter.Null), progress =>
        {
            progress(start);
            progress(start with { Done = 9, Failed = 2 });
            return Task.CompletedTask;
        });

        Assert.Matches("^Computed 3 units in [^;]*; 2 failed; 4 were done already", total);
    }

    [Fact]
    public async Task A_warning_is_shown_once_and_before_the_run_ends()
    {
        using var errors = new StringWriter();
        var status = new RunStatus("r", "", RunState.Running, 9, 1, 0, 0) { Warning = "A fit has failed." };

        await ProgressDisplay.ShowAsync(new Screen(TextWriter.Null, errors), progress =>
        {
            progress(status);
            progress(status with { Done = 2 });
            Assert.Equal("warning: A fit has failed.", errors.ToString().Trim());
            return Task.CompletedTask;
        });
    }
}
