using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Runs;

namespace Armar.Node.Terminal;

internal static class OutcomeDisplay
{
    /// <summary>Prints an outcome that has been saved in a folder, and returns the exit code.</summary>
    public static int Show(Screen screen, RunOutcome outcome, string folder)
    {
        foreach (Exhibit exhibit in outcome.Output.Exhibits)
            screen.Print(exhibit);
        screen.Print($"The tables are in {folder}");
        screen.Print($"The report is {Path.Combine(folder, Report.File)}");
        if (!outcome.IsFinished)
        {
            screen.Status(
                $"warning: The run is unfinished: this rests on {outcome.Done} of its {Figures.Count(outcome.Units, "unit")}."
            );
        }
        foreach (string warning in outcome.Warnings)
            screen.Status($"warning: {warning}");
        return outcome.Failure is { } failure ? screen.Fail(failure, ExitCode.Failed) : ExitCode.Done;
    }
}
