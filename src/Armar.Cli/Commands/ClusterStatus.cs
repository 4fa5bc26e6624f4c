using System.Globalization;
using Armar.Cli.Client;
using Armar.Cli.Terminal;
using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Runs.Journals;

namespace Armar.Cli.Commands;

/// <summary>What <c>armar status</c> prints: the state in a sentence, the runs, the nodes and the warnings.</summary>
internal sealed class ClusterStatus(RunView[] runs, NodeView[] nodes)
{
    private const int MostLines = 40;
    private const int MostNodeLines = 12;
    private const int MostWarningLines = 7;
    private const string NextStep = "'armar fetch ID' writes a run's files. --full adds each run's methods and time.";

    private static readonly string[] HealthyStates = ["active", "standby", "up"];

    /// <summary>Running runs come first, and then the latest.</summary>
    private IEnumerable<RunView> OrderedRuns => runs.Reverse().OrderBy(run => run.State != RunState.Running);

    /// <summary>A list of one person's runs has no need of the column.</summary>
    private bool ShowsOwners { get; } = runs.DistinctBy(Owners).Count() > 1;

    public List<string> Lines(bool isOneRun, bool isFull)
    {
        List<string> answer = isOneRun ? Describe(runs[0]) : TextLines.Wrap(Answer());
        List<string> warnings = [.. Warnings().SelectMany(warning => TextLines.Wrap(warning, "warning: "))];
        if (isFull)
            return [.. answer, "", .. TextTable.Whole(Runs(isFull)), "", .. TextTable.Whole(Nodes()), .. warnings];

        answer = TextLines.First(answer, MostWarningLines);
        warnings = TextLines.First(warnings, MostWarningLines);
        List<string> nodeTable = TextTable.Fitted(Nodes(), MostNodeLines);
        if (runs.Length == 0)
            return [.. answer, "", .. nodeTable, .. warnings];

        List<string> rest = ["", .. nodeTable, .. warnings, "", NextStep];
        int room = MostLines - answer.Count - 1 - rest.Count;
        return [.. answer, "", .. TextTable.Fitted(Runs(isFull), room), .. rest];
    }

    private static List<string> Describe(RunView run)
    {
        string methods = string.IsNullOrEmpty(run.Methods) ? "" : $" Its methods are {run.Methods}.";
        string submitted = run.Submitted is null ? "" : $" It was submitted at {Time(run.Submitted)}.";
        string owners = run.Owners is [_, ..] ? $" It belongs to {Owners(run)}." : "";
        return TextLines.Wrap($"{run.Title} is {SettingTable.Spell(run.State)}.{methods}{submitted}{owners}");
    }

    private static string Owners(RunView run) =>
        run.Owners is [_, ..] names ? string.Join(", ", names) : Figures.Absent;

    private static string Time(DateTimeOffset? time) =>
        time?.ToLocalTime().ToString("yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture) ?? Figures.Absent;

    private Entry[] Row(RunView run) => [.. Labels(run), .. Progress(run)];

    private Entry[] WholeRow(RunView run) =>
        [
            .. Labels(run),
            Time(run.Submitted),
            run.Methods ?? Figures.Absent,
            .. Progress(run),
            $"{run.Retried}",
            $"{run.Numerics}",
        ];

    private string[] Labels(RunView run) =>
        [run.Id, run.Title, SettingTable.Spell(run.State), .. ShowsOwners ? [Owners(run)] : Array.Empty<string>()];

    private static string[] Progress(RunView run) =>
        [
            $"{run.Done}",
            $"{run.Units}",
            $"{run.Failed}",
            run.SecondsLeft is { } left and < 1e9
                ? ProgressDisplay.Duration(TimeSpan.FromSeconds(left))
                : Figures.Absent,
        ];

    private static Entry[] Row(NodeView node) =>
        [
            node.Address,
            node.AllowsCode ? $"{node.Role} (code)" : node.Role,
            node.Status,
            $"{node.Threads}",
            $"{node.Holding}",
            $"{node.Done}",
            $"{node.Lost}",
            $"{node.Errors}",
            Figures.Fixed(node.UnitsPerSecond, 1),
        ];

    private string Answer()
    {
        int running = runs.Count(run => run.State == RunState.Running);
        string size =
            $"{Figures.Count(nodes.Length, "node")} with {Figures.Count(nodes.Sum(node => node.Threads), "thread")}";
        if (runs.Length == 0)
            return $"The cluster has {size}, and no run of yours yet. Add --cluster URL to a study's command.";

        // Where runs have owners, other people's may be hidden.
        string count = Figures.Count(runs.Length, "run");
        string listed = runs.Any(run => run.Owners is [_, ..]) ? $"the {count} that you can see" : $"its {count}";
        return $"The cluster has {size}. Of {listed}, "
            + $"{(running == 0 ? "none" : running)} {(running > 1 ? "are" : "is")} running.";
    }

    private Exhibit Runs(bool isFull)
    {
        string[] labels = ShowsOwners ? ["id", "study", "state", "owners"] : ["id", "study", "state"];
        string[] progress = ["done", "units", "failed", "left"];
        if (!isFull)
            return new Exhibit("Runs", [.. labels, .. progress], [.. OrderedRuns.Select(Row)], labels.Length);
        string[] allLabels = [.. labels, "submitted", "methods"];
        string[] columns = [.. allLabels, .. progress, "retried", "numerics"];
        return new Exhibit("Runs", columns, [.. OrderedRuns.Select(WholeRow)], allLabels.Length);
    }

    /// <summary>Troubled nodes come first, so that a long list never hides them.</summary>
    private Exhibit Nodes() =>
        new(
            "Nodes",
            ["address", "role", "status", "threads", "holding", "done", "lost", "errors", "units/s"],
            [.. nodes.OrderBy(node => HealthyStates.Contains(node.Status)).Select(Row)],
            Labels: 3
        );

    private IEnumerable<string> Warnings()
    {
        if (nodes.All(node => node.Threads == 0))
            yield return "No node computes. Start one with 'armar node --role worker'.";
        foreach (NodeView node in nodes.Where(node => node.Warning is not null))
            yield return $"{node.Address} is set aside. {node.Warning}";
        foreach (RunView run in OrderedRuns.Where(run => run.FailedFits > 0))
            yield return $"{run.Id}: {Figures.Count(run.FailedFits, "fit")} failed. Its failures.csv has the reasons.";
        IEnumerable<RunView> warned = OrderedRuns.Where(run => run.Warning is not null);
        foreach (IGrouping<string?, RunView> alike in warned.GroupBy(run => run.Warning))
            yield return $"{Figures.Some([.. alike.Select(run => run.Id)], 2)}: {alike.Key}";
    }
}
