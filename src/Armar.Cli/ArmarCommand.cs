using System.CommandLine;
using System.CommandLine.Help;
using Armar.Cli.Commands;
using Armar.Cli.Commands.Help;
using Armar.Cli.Terminal;
using Armar.Studies;
using Armar.Studies.Catalog;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli;

/// <summary>The <c>armar</c> command. It turns each kind of error into one message and an exit code.</summary>
/// <param name="node">Declares <c>armar node</c>, in a program that can be a node of a cluster.</param>
internal sealed class ArmarCommand(Func<Screen, Command>? node = null)
{
    private const string HowToGetANode =
        "This build of armar can send studies to a cluster, but only the .NET tool can be a node of one. "
        + "With the .NET 10 SDK, in Armar's source folder, run 'dotnet pack --output artifacts/packages' and then "
        + "'dotnet tool install armar --tool-path tool --source artifacts/packages'. "
        + "The command is then 'tool/armar node'.";

    public async Task<int> RunAsync(
        string[] args,
        TextWriter output,
        TextWriter errors,
        CancellationToken cancellation = default
    )
    {
        var screen = new Screen(output, errors);
        if (node is null && args is ["node", ..])
            return screen.Fail(HowToGetANode, ExitCode.BadInput);
        if (args is [CompletionCommand.Request, [':', .. var word], .. var before])
        {
            foreach (string candidate in CompletionCommand.Candidates(Root(screen), before, word))
                screen.Print(candidate);
            return ExitCode.Done;
        }

        Command root = Root(screen, args.Length > 0 ? args[0] : null);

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
        catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
        {
            return screen.Fail(
                $"This needs more than the {ProcessMemory.Limit >> 20} MiB of memory that the process may use. "
                    + "Give it more, or use less data. Finished work is kept.",
                ExitCode.Failed
            );
        }
        catch (OperationCanceledException)
        {
            screen.Status("Interrupted. Finished work is kept: run the same command again to resume.");
            return ExitCode.Interrupted;
        }
    }

    /// <param name="screen">Where the commands print.</param>
    /// <param name="wanted">If it names a command, those after it are not declared, which saves their start-up.</param>
    public Command Root(Screen screen, string? wanted = null)
    {
        var root = new Command("armar", "Forecasts from hundreds of time series, and tests which method to trust.")
        {
            new HelpOption { Action = new GroupedHelp(screen, () => StudyRunner.Keys) },
            new VersionOption(),
        };
        foreach (Command command in Commands(screen))
        {
            root.Add(command);
            if (command.Name == wanted)
                break;
        }

        return root;
    }

    private IEnumerable<Command> Commands(Screen screen)
    {
        yield return InspectCommand.Create(screen);
        foreach (StudyKind kind in StudyKinds.OnData)
            yield return StudyCommand.Create(kind, screen);
        yield return SimulateCommand.Create(screen);
        yield return CompareCommand.Create(screen);
        yield return ReportCommand.Create(screen);
        yield return InitCommand.Create(screen);
        if (node is not null)
            yield return node(screen);
        yield return ClusterCommands.Status(screen);
        yield return ClusterCommands.Cancel(screen);
        yield return ClusterCommands.Fetch(screen);
        yield return ClusterCommands.Delete(screen);
        yield return CompletionCommand.Create(screen);
        yield return SchemaCommand.Create(screen);
        yield return OptionsCommand.Create(screen);
    }
}
