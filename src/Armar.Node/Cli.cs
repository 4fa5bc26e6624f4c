using System.CommandLine;
using System.CommandLine.Help;
using Armar.Node.Commands;
using Armar.Node.Commands.Help;
using Armar.Node.Terminal;
using Armar.Studies;
using Armar.Studies.Catalog;
using Armar.Studies.Runs.Journals;

namespace Armar.Node;

/// <summary>The <c>armar</c> command. It turns each kind of error into one message and an exit code.</summary>
internal static class Cli
{
    public static async Task<int> RunAsync(
        string[] args,
        TextWriter output,
        TextWriter errors,
        CancellationToken cancellation = default
    )
    {
        var screen = new Screen(output, errors);
        Command root = Root(screen);

        // A name or path that starts with @ is not a file of further arguments.
        ParseResult parsed = root.Parse(
            args.Length == 0 ? ["--help"] : args,
            new ParserConfiguration { ResponseFileTokenReplacer = null }
        );
        try
        {
            UsageErrors.ThrowIfAny(parsed);
            var invocation = new InvocationConfiguration
            {
                Output = output,
                Error = errors,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = TimeSpan.FromSeconds(20),
            };
            return await parsed.InvokeAsync(invocation, cancellation);
        }
        catch (InputException error)
        {
            return screen.Fail(error.Message, ExitCode.BadInput);
        }
        catch (Exception error) when (error is JournalException or IOException or UnauthorizedAccessException)
        {
            return screen.Fail(error.Message, ExitCode.Failed);
        }
        catch (OperationCanceledException)
        {
            screen.Status("Interrupted. Finished work is kept: run the same command again to resume.");
            return ExitCode.Interrupted;
        }
    }

    public static Command Root(Screen screen)
    {
        Command[] commands =
        [
            InspectCommand.Create(screen),
            .. StudyKinds.OnData.Select(kind => StudyCommand.Create(kind, screen)),
            SimulateCommand.Create(screen),
            CompareCommand.Create(screen),
            ReportCommand.Create(screen),
            InitCommand.Create(screen),
            NodeCommand.Create(screen),
            ClusterCommands.Status(screen),
            ClusterCommands.Cancel(screen),
            ClusterCommands.Fetch(screen),
            ClusterCommands.Delete(screen),
        ];
        var root = new Command("armar", "Forecasts from hundreds of time series, and tests which method to trust.")
        {
            new HelpOption { Action = new GroupedHelp(screen, () => StudyRunner.Keys) },
            new VersionOption(),
        };
        foreach (Command command in commands)
            root.Add(command);
        return root;
    }
}
