using System.CommandLine;
using System.Text.Json;
using Armar.Cli.Client;
using Armar.Cli.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli.Commands;

/// <summary>The commands that look after a cluster's runs.</summary>
internal static class ClusterCommands
{
    private static readonly TimeSpan OutageLimit = TimeSpan.FromMinutes(1);
    private static readonly SettingKey Cluster = new(
        "cluster",
        "URL[,URL]",
        $"The coordinator (ARMAR_CLUSTER, or http://127.0.0.1:{ApiFormat.DefaultPort}).",
        KeyShape.List
    );

    private static readonly SettingKey<bool> Json = Key.Switch("json", "Print JSON, as the API gives it");
    private static readonly SettingKey<bool> Full = Key.Switch("full", "Print every run and node, with every column");

    public static Command Status(Screen screen) =>
        Create(
            screen,
            "status",
            "Show a cluster's runs and nodes, or one run.",
            ArgumentArity.ZeroOrOne,
            [Full, Json],
            async (cluster, run, settings, _) =>
            {
                RunView[] runs = run is null ? await cluster.RunsAsync() : [await cluster.RunAsync(run)];
                NodeView[] nodes = await cluster.NodesAsync();
                if (settings.Read(Json))
                    PrintJson(screen, new StatusView(runs, nodes));
                else
                    new ClusterStatus(runs, nodes).Lines(run is not null, settings.Read(Full)).ForEach(screen.Print);
                return ExitCode.Done;
            }
        );

    public static Command Cancel(Screen screen) =>
        Create(
            screen,
            "cancel",
            "Stop a run on a cluster, and keep what it has finished.",
            ArgumentArity.ExactlyOne,
            [Json],
            async (cluster, run, settings, _) =>
            {
                RunView ended = await cluster.CancelAsync(run!);
                if (settings.Read(Json))
                    PrintJson(screen, ended);
                else if (ended.State == RunState.Finished)
                    TextLines.Wrap($"Run {run} had finished already. {ended.Warning}".TrimEnd()).ForEach(screen.Print);
                else
                    TextLines.Wrap(Cancelled(ended)).ForEach(screen.Print);
                return ExitCode.Done;
            }
        );

    public static Command Fetch(Screen screen) =>
        Create(
            screen,
            "fetch",
            "Write the files of a run on a cluster, waiting for it if it is still running.",
            ArgumentArity.ExactlyOne,
            [StudyRunner.Out, .. SummaryKeys.All],
            (_, run, settings, cancellation) => new StudyRunner(settings, screen).FetchAsync(run!, cancellation)
        );

    public static Command Delete(Screen screen) =>
        Create(
            screen,
            "delete",
            "Delete a finished or cancelled run from a cluster.",
            ArgumentArity.ExactlyOne,
            [Json],
            async (cluster, run, settings, _) =>
            {
                await cluster.DeleteAsync(run!);
                if (settings.Read(Json))
                    PrintJson(screen, new Deletion(run!, Deleted: true));
                else
                    screen.Print($"Run {run} is deleted.");
                return ExitCode.Done;
            }
        );

    private static Command Create(
        Screen screen,
        string name,
        string description,
        ArgumentArity arity,
        SettingKey[] keys,
        Func<ClusterClient, string?, SettingTable, CancellationToken, Task<int>> act
    )
    {
        var run = new Argument<string?>("RUN")
        {
            Description = "A run's id, as 'armar status' lists it.",
            Arity = arity,
        };
        var command = new Command(name, description) { run };
        var flags = new KeyFlags(command, [.. keys, Cluster, .. ClusterAccess.Credentials]);
        command.SetAction(
            async (parsed, cancellation) =>
            {
                SettingTable settings = Variables.Read([Cluster]).Overlaid(flags.Read(parsed));
                using var cluster = new ClusterClient(settings, OutageLimit, screen, cancellation);
                return await act(cluster, parsed.GetValue(run), settings, cancellation);
            }
        );
        return command;
    }

    private static string Cancelled(RunView run) =>
        $"Run {run.Id} is cancelled with {run.Done} of {run.Units} units done. "
        + (run.Warning ?? "Submitting it again resumes it.");

    private static void PrintJson<T>(Screen screen, T value) =>
        screen.Print(JsonSerializer.Serialize(value, ApiFormat.Of<T>()));
}
