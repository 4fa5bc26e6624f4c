using System.Text.Json.Nodes;
using Armar.Actors.Tests.Journals;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;
using Microsoft.Data.Sqlite;

namespace Armar.Node.Tests.Cluster;

/// <summary>Runs that a release began, and clusters that have nodes of a release.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class UpgradeTests : IDisposable
{
    private const int ReleasedNumerics = 1;

    private readonly ScratchFolder _folder = new();

    /// <summary>The command of release 0.1.0.</summary>
    internal static string Released { get; } = Environment.GetEnvironmentVariable("ARMAR_RELEASED");

    /// <summary>The command of release 0.2.0.</summary>
    internal static string SecondRelease { get; } = Environment.GetEnvironmentVariable("ARMAR_RELEASED_0_2");

    [ReleasedFact(needsDatabase: true)]
    public Task A_cluster_of_release_0_1_is_upgraded_a_node_at_a_time_in_mid_run_and_loses_nothing() =>
        UpgradeInMidRunAsync(Released, numerics: 1);

    [ReleasedFact(needsDatabase: true)]
    public Task A_cluster_of_release_0_2_is_upgraded_a_node_at_a_time_in_mid_run_and_loses_nothing() =>
        UpgradeInMidRunAsync(SecondRelease, numerics: 2);

    [ReleasedFact]
    public async Task A_worker_of_release_0_2_is_refused_and_its_client_still_fetches_a_finished_run()
    {
        int port = NodeProcess.FreePort();
        using NodeProcess coordinator = await CoordinatorOfAsync("runs-0.2/coordinator", workers: 0, port);
        using var worker = NodeProcess.Plain("worker", ["--join", $"127.0.0.1:{port}"], program: SecondRelease);
        string finished = (string)(await RunsAsync(coordinator))[0]["id"];

        Programs.Run(SecondRelease, "fetch", finished, "--cluster", coordinator.Url, "--out", _folder["old"]);

        StoredRunTests.AssertTablesOf("runs-0.2/coordinator", _folder["old"]);
        await coordinator.UntilLoggedAsync("its numerics are version 2");
        await worker.UntilExitAsync();
    }

    /// <summary>Release 0.2.0 was stopped with one run finished, and another waiting for a worker.</summary>
    [Fact]
    public async Task A_coordinator_serves_the_finished_run_of_release_0_2_and_computes_the_other_when_resubmitted()
    {
        using NodeProcess coordinator = await CoordinatorOfAsync("runs-0.2/coordinator", workers: 1);
        string[] access = ["--cluster", coordinator.Url];

        JsonArray runs = await RunsAsync(coordinator);
        await Tool.SucceedAsync(["fetch", (string)runs[0]["id"], .. access, "--out", _folder["finished"]]);
        string[] waiting = StoredRunTests.CommandWithItsDefaults("runs-0.2/releases");
        await Tool.SucceedAsync([.. waiting, .. access, "--out", _folder["again"]]);

        Assert.Equal(["finished", "cancelled"], runs.Select(run => (string)run["state"]));
        Assert.Contains("version 2 of the numerics", (string)runs[1]["warning"], StringComparison.Ordinal);
        StoredRunTests.AssertTablesOf("runs-0.2/coordinator", _folder["finished"]);
        StoredRunTests.AssertTablesOf("runs-0.2/releases", _folder["again"]);
    }

    /// <summary>Release 0.1.0 was stopped with one run finished, and one unit stored of another's 4,000.</summary>
    [Fact]
    public async Task A_released_coordinators_journal_opens_whole()
    {
        using NodeProcess coordinator = await CoordinatorOfAsync("runs-0.1/coordinator", workers: 0);

        JsonArray runs = await RunsAsync(coordinator);
        await Tool.SucceedAsync("fetch", (string)runs[0]["id"], "--cluster", coordinator.Url, "--out", _folder["run"]);

        Assert.Equal(
            [("finished", 1, 1), ("cancelled", 1, 4000)],
            runs.Select(run => ((string)run["state"], (int)run["done"], (int)run["units"]))
        );
        Assert.All(runs, run =>
            Assert.Contains("version 1 of the numerics", (string)run["warning"], StringComparison.Ordinal)
        );
        StoredRunTests.AssertTablesOf("runs-0.1/coordinator", _folder["run"]);
        Assert.Contains(
            "computed with version 1 of the numerics",
            File.ReadAllText(_folder["run/report.html"]),
            StringComparison.Ordinal
        );
        Assert.Equal(ReleasedNumerics, Numerics(_folder["run"]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_folder_of_older_numerics_is_reported_as_it_is_if_finished_and_else_kept_apart(bool isFinished)
    {
        string[] command = [.. Reference.Simulation(60), "--out", _folder.Root];
        await Tool.SucceedAsync(command);
        using (var connection = new SqliteConnection($"Data Source={_folder[SqliteJournal.FileName]};Pooling=false"))
        {
            connection.Open();
            string loss = isFinished ? "" : "DELETE FROM results WHERE rowid = 1";
            new SqliteCommand($"UPDATE runs SET numerics = 0; {loss}", connection).ExecuteNonQuery();
        }

        Outcome again = await Tool.SucceedAsync(command);

        Assert.Contains("version 0 of the numerics", again.Errors, StringComparison.Ordinal);
        Assert.Equal(isFinished ? 0 : StudyDefinition.NumericsVersion, Numerics(_folder.Root));
        Assert.Equal(
            (3, isFinished ? 0 : 2),
            (Tool.UnitsStored(_folder.Root), Tool.UnitsStored(_folder["numerics-0"]))
        );
        if (isFinished)
            return;
        await Reference.AssertSameAsync(Reference.Simulation(60), _folder.Root);
        await Tool.SucceedAsync("report", _folder["numerics-0"]);
        Assert.Equal(0, Numerics(_folder["numerics-0"]));
    }

    public void Dispose() => _folder.Dispose();

    private static int Numerics(string folder) =>
        (int)JsonNode.Parse(File.ReadAllText(Path.Combine(folder, "run.json")))["numerics"];

    private static string Means(string folder) => File.ReadAllText(Path.Combine(folder, "summary.csv"));

    private static async Task<JsonNode> RunAsync(NodeProcess node, string run) =>
        JsonNode.Parse(await node.TryGetAsync($"/api/runs/{run}") ?? "null");

    private static async Task<JsonArray> RunsAsync(NodeProcess node) =>
        JsonNode.Parse(await node.TryGetAsync("/api/runs")).AsArray();

    private async Task UpgradeInMidRunAsync(string release, int numerics)
    {
        using var database = new ScratchDatabase();
        (int oldPort, int newPort) = (NodeProcess.FreePort(), NodeProcess.FreePort());
        string[] join = ["--join", $"127.0.0.1:{oldPort},127.0.0.1:{newPort}"];
        string[] coordinating = [.. join, "--database", database.Address, "--workers", "0"];
        using NodeProcess old = NodeProcess.Plain(
                "coordinator",
                [.. coordinating, "--port", $"{oldPort}"],
                program: release
            ),
            oldWorker = NodeProcess.Plain("worker", [.. join, "--workers", "1"], program: release);
        await oldWorker.UntilReadyAsync();
        string finished = Programs.Run(release, [.. Reference.Simulation(30), "--cluster", old.Url, "--detach"]).Trim();
        Programs.Run(release, "fetch", finished, "--cluster", old.Url, "--out", _folder["before"]);
        string running = Programs
            .Run(release, [.. Reference.Simulation(100_000, seed: 2), "--cluster", old.Url, "--detach"])
            .Trim();

        using var upgraded = NodeProcess.Coordinator(newPort, coordinating);
        await upgraded.UntilReadyAsync();
        await upgraded.UntilAsync(async () => (int?)(await RunAsync(upgraded, running))?["done"] > 0);
        Assert.Equal(0, await old.TerminateAsync());
        await upgraded.UntilAsync("armar_coordinator_active", 1);
        using var worker = NodeProcess.Plain("worker", [.. join, "--workers", "1"]);

        await Tool.SucceedAsync("fetch", finished, "--cluster", upgraded.Url, "--out", _folder["after"]);
        Assert.Equal(Means(_folder["before"]), Means(_folder["after"]));
        Assert.Equal(numerics, Numerics(_folder["after"]));
        await Reference.AssertSameOnClusterAsync(Reference.Simulation(30), [upgraded.Url]);

        await upgraded.UntilLoggedAsync("is unfinished and cannot go on");
        await oldWorker.UntilExitAsync();
        JsonNode interrupted = await RunAsync(upgraded, running);
        Assert.Contains(
            $"version {numerics} of the numerics",
            (string)interrupted["warning"],
            StringComparison.Ordinal
        );
        Assert.True((int)interrupted["done"] > 0);
        Assert.Contains(
            "This run is unfinished",
            await upgraded.TryGetAsync($"/api/runs/{running}/report"),
            StringComparison.Ordinal
        );
    }

    private async Task<NodeProcess> CoordinatorOfAsync(string fixture, int workers, int? port = null)
    {
        string data = Directory.CreateDirectory(_folder["data"]).FullName;
        StoredRunTests.CopyJournal(fixture, data);
        var coordinator = NodeProcess.Coordinator(
            port ?? NodeProcess.FreePort(),
            "--data",
            data,
            "--workers",
            $"{workers}"
        );
        try
        {
            await coordinator.UntilReadyAsync();
            return coordinator;
        }
        catch
        {
            coordinator.Dispose();
            throw;
        }
    }
}

internal sealed class ReleasedFactAttribute : FactAttribute
{
    public ReleasedFactAttribute(bool needsDatabase = false)
    {
        if (string.IsNullOrEmpty(UpgradeTests.Released) || string.IsNullOrEmpty(UpgradeTests.SecondRelease))
            Skip = "Needs the released commands in ARMAR_RELEASED and ARMAR_RELEASED_0_2: see CONTRIBUTING.md.";
        else if (needsDatabase)
            Skip = ScratchDatabase.SkipWithout;
    }
}
