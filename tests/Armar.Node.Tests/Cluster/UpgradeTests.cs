using System.Text.Json.Nodes;
using Armar.Actors.Tests.Journals;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;
using Microsoft.Data.Sqlite;

namespace Armar.Node.Tests.Cluster;

/// <summary>Runs that an earlier Armar began. ARMAR_RELEASED names the command of release 0.1.0.</summary>
[Collection(nameof(NodeProcess))]
public sealed class UpgradeTests : IDisposable
{
    private const int ReleasedNumerics = 1;

    private readonly ScratchFolder _folder = new();

    internal static string Released { get; } = Environment.GetEnvironmentVariable("ARMAR_RELEASED");

    [ReleasedFact(needsDatabase: true)]
    public async Task A_cluster_is_upgraded_a_node_at_a_time_in_mid_run_and_loses_nothing()
    {
        using var database = new ScratchDatabase();
        (int oldPort, int newPort) = (NodeProcess.FreePort(), NodeProcess.FreePort());
        string[] join = ["--join", $"127.0.0.1:{oldPort},127.0.0.1:{newPort}"];
        string[] coordinating = [.. join, "--database", database.Address, "--workers", "0"];
        using NodeProcess old = NodeProcess.Plain(
                "coordinator",
                [.. coordinating, "--port", $"{oldPort}"],
                program: Released
            ),
            oldWorker = NodeProcess.Plain("worker", [.. join, "--workers", "1"], program: Released);
        await oldWorker.UntilReadyAsync();
        string finished = Programs
            .Run(Released, [.. Reference.Simulation(30), "--cluster", old.Url, "--detach"])
            .Trim();
        Programs.Run(Released, "fetch", finished, "--cluster", old.Url, "--out", _folder["before"]);
        string running = Programs
            .Run(Released, [.. Reference.Simulation(100_000, seed: 2), "--cluster", old.Url, "--detach"])
            .Trim();

        using var upgraded = NodeProcess.Coordinator(newPort, coordinating);
        await upgraded.UntilReadyAsync();
        await upgraded.UntilAsync(async () => (int?)(await RunAsync(upgraded, running))?["done"] > 0);
        Assert.Equal(0, await old.TerminateAsync());
        await upgraded.UntilAsync("armar_coordinator_active", 1);
        using var worker = NodeProcess.Plain("worker", [.. join, "--workers", "1"]);

        await Tool.SucceedAsync("fetch", finished, "--cluster", upgraded.Url, "--out", _folder["after"]);
        Assert.Equal(Means(_folder["before"]), Means(_folder["after"]));
        Assert.Equal(ReleasedNumerics, Numerics(_folder["after"]));
        await Reference.AssertSameOnClusterAsync(Reference.Simulation(30), [upgraded.Url]);

        await upgraded.UntilLoggedAsync("is unfinished and cannot go on");
        await oldWorker.UntilExitAsync();
        JsonNode interrupted = await RunAsync(upgraded, running);
        Assert.Contains(
            $"version {ReleasedNumerics} of the numerics",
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

    /// <summary>Release 0.1.0 was stopped with one run finished, and one unit stored of another's 4,000.</summary>
    [Fact]
    public async Task A_released_coordinators_journal_opens_whole()
    {
        string data = Directory.CreateDirectory(_folder["data"]).FullName;
        string fixture = Repository.File("tests/fixtures/runs-format-1/coordinator");
        File.Copy($"{fixture}.sqlite", Path.Combine(data, SqliteJournal.FileName));
        using var coordinator = NodeProcess.Coordinator(NodeProcess.FreePort(), "--data", data, "--workers", "0");
        await coordinator.UntilReadyAsync();

        JsonArray runs = JsonNode.Parse(await coordinator.TryGetAsync("/api/runs")).AsArray();
        await Tool.SucceedAsync("fetch", (string)runs[0]["id"], "--cluster", coordinator.Url, "--out", _folder["run"]);

        Assert.Equal(
            [("finished", 1, 1), ("cancelled", 1, 4000)],
            runs.Select(run => ((string)run["state"], (int)run["done"], (int)run["units"]))
        );
        Assert.All(runs, run =>
            Assert.Contains("version 1 of the numerics", (string)run["warning"], StringComparison.Ordinal)
        );
        Assert.Equal(File.ReadAllText($"{fixture}.csv"), Means(_folder["run"]));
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
}

internal sealed class ReleasedFactAttribute : FactAttribute
{
    public ReleasedFactAttribute(bool needsDatabase = false)
    {
        if (string.IsNullOrEmpty(UpgradeTests.Released))
            Skip = "Needs the command of release 0.1.0 in ARMAR_RELEASED.";
        else if (needsDatabase)
            Skip = ScratchDatabase.SkipWithout;
    }
}
