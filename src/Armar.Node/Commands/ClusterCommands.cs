using System.CommandLine;
using System.Text.Json;
using Armar.Node.Api;
using Armar.Node.Client;
using Armar.Node.Hosting;
using Armar.Node.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Commands;

/// <summary>The commands that look after a cluster's runs.</summary>
internal static class ClusterCommands
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);
    private static readonly SettingKey Cluster = new(
        "cluster",
        "URL[,URL]",
        $"The coordinator (ARMAR_CLUSTER, or http://127.0.0.1:{NodeKeys.CoordinatorHttpPort}).",
        KeyShape.List
    );

    public static Command Status(Screen screen) =>
        Create(
            screen,
            "status",
            "Show a cluster's runs and nodes, or one run.",
            ArgumentArity.ZeroOrOne,
            [new("json", "", "Print JSON, as the API gives it.", KeyShape.Switch)],
            async (cluster, run, settings, _) =>
            {
                (RunView[] runs, NodeView[] nodes) = (
                    run is null ? await cluster.RunsAsync() : [await cluster.RunAsync(run)],
                    await cluster.NodesAsync()
                );
                if (settings.Switch("json"))
                    screen.Print(JsonSerializer.Serialize(new { runs, nodes }, ApiFormat.Json));
                else
                    Array.ForEach([Show(runs), Show(nodes)], screen.Print);
                return ExitCode.Done;
            }
        );

    public static Command Cancel(Screen screen) =>
        Create(
            screen,
            "cancel",
            "Stop a run on a cluster, and keep what it has finished.",
            ArgumentArity.ExactlyOne,
            [],
            async (cluster, run, _, _) =>
            {
                RunView ended = await cluster.CancelAsync(run!);
                screen.Print(
                    ended.State == RunState.Finished
                        ? $"Run {run} had finished already."
                        : $"Run {run} is cancelled with {ended.Done} of {ended.Units} units done. Submitting it again resumes it."
                );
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
            [],
            async (cluster, run, _, _) =>
            {
                await cluster.DeleteAsync(run!);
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
                SettingTable settings = NodeKeys.FromEnvironment([Cluster]).Overlaid(flags.Read(parsed));
                using var cluster = new ClusterClient(settings, Patience, screen, cancellation);
                return await act(cluster, parsed.GetValue(run), settings, cancellation);
            }
        );
        return command;
    }

    private static Exhibit Show(RunView[] runs) =>
        new(
            "Runs",
            ["id", "study", "state", "done", "units", "failed", "retried", "left"],
            [
                .. runs.Select(run =>
                    (string[])
                        [
                            run.Id,
                            run.Title,
                            SettingTable.Spell(run.State),
                            $"{run.Done}",
                            $"{run.Units}",
                            $"{run.Failed}",
                            $"{run.Retried}",
                            run.SecondsLeft is { } left and < 1e9
                                ? ProgressDisplay.Duration(TimeSpan.FromSeconds(left))
                                : Figures.Absent,
                        ]
                ),
            ],
            Labels: 3,
            Note: runs.Length == 0 ? "None yet. Add --cluster URL to a study's command." : ""
        );

    private static Exhibit Show(NodeView[] nodes) =>
        new(
            "Nodes",
            ["address", "role", "status", "threads", "holding", "done", "lost", "errors", "units/s"],
            [
                .. nodes.Select(node =>
                    (string[])
                        [
                            node.Address,
                            node.Role,
                            node.Status,
                            $"{node.Threads}",
                            $"{node.Holding}",
                            $"{node.Done}",
                            $"{node.Lost}",
                            $"{node.Errors}",
                            Figures.Fixed(node.UnitsPerSecond, 1),
                        ]
                ),
            ],
            Labels: 3,
            Note: nodes.Any(node => node.Threads > 0)
                ? ""
                : "No node computes. Start one with 'armar node --role worker'."
        );
}
