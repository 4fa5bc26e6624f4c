using System.Net;
using System.Text.Json.Nodes;
using Armar.Node.Tests.Deployment;

namespace Armar.Node.Tests.Cluster;

/// <summary>Real nodes that are short of memory or of disk.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class CapacityTests : IDisposable
{
    private static readonly string[] Endless =
    [
        .. Reference.OneScenario,
        "--set=n=12",
        "--set=t=40",
        "--replications=10000000",
        "--methods=lasso",
    ];

    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();

    [Fact]
    public async Task A_worker_that_runs_out_of_memory_is_set_aside_and_fails_no_unit()
    {
        string[] join = ["--join", $"127.0.0.1:{_port}", "--workers", "1"];
        using NodeProcess coordinator = NodeProcess.Coordinator(_port, "--data", _folder["data"], "--workers", "1"),
            sick = NodeProcess.Plain("worker", join, heapBytes: 96 << 20);
        await coordinator.UntilAsync("armar_workers", 2);
        string[] study =
        [
            .. Reference.OneScenario,
            "--set=n=100",
            "--set=t=50000",
            "--replications=4",
            "--methods=lasso(max-selected=2)",
        ];

        await Tool.SucceedAsync([.. study, "--cluster", coordinator.Url, "--out", _folder["run"]]);

        Assert.Equal(1, await coordinator.MetricAsync("armar_workers_set_aside"));
        Outcome status = await Tool.SucceedAsync("status", "--cluster", coordinator.Url);
        Assert.Matches(@"worker +set-aside[\s\S]*OutOfMemoryException", status.Output);
    }

    [Fact]
    public async Task Runs_of_millions_of_units_fit_a_small_heap_before_and_after_a_restart()
    {
        string[] options = ["--port", $"{_port}", "--data", _folder.Root, "--workers", "0"];
        using NodeProcess coordinator = NodeProcess.Plain("coordinator", options, heapBytes: 128 << 20);
        await coordinator.UntilReadyAsync();
        string run = null;
        for (int seed = 1; seed <= 45; seed++)
        {
            string[] study = [.. Reference.OneScenario, "--set=n=2000", "--replications=10000000", $"--seed={seed}"];
            run = (await Tool.SucceedAsync([.. study, "--cluster", coordinator.Url, "--detach"])).Output.Trim();
        }

        coordinator.Kill();
        coordinator.Start();
        await coordinator.UntilReadyAsync();

        Assert.Equal(450e6, await coordinator.MetricAsync("armar_units_waiting"));
        Assert.Equal(10e6, await coordinator.MetricAsync($"armar_run_units{{run=\"{run}\"}}"));
        string[] lines = (await Tool.SucceedAsync("status", "--cluster", coordinator.Url)).Output.TrimEnd().Split('\n');
        Assert.InRange(lines.Length, 30, 40);
        Assert.All(lines, line => Assert.InRange(line.TrimEnd().Length, 0, 100));
        Outcome cancelled = await Tool.SucceedAsync("cancel", run, "--json", "--cluster", coordinator.Url);
        Assert.Equal("cancelled", (string)JsonNode.Parse(cancelled.Output)["state"]);
    }

    [MountFact]
    public async Task On_a_full_disk_runs_can_be_cancelled_and_deleted_and_the_space_comes_back()
    {
        string disk = Directory.CreateDirectory(_folder["disk"]).FullName;
        Programs.Run("mount", "-t", "tmpfs", "-o", "size=8m", "armar-test", disk);
        try
        {
            await FillAndEmptyAsync(disk);
        }
        finally
        {
            Programs.Run("umount", disk);
        }
    }

    [MountFact(needsPostgresServer: true)]
    public async Task A_full_PostgreSQL_disk_is_named_and_deleting_a_run_makes_room()
    {
        using var database = new SmallDatabase(megabytes: 28);
        using var coordinator = NodeProcess.Coordinator(_port, "--database", database.Url, "--workers", "1");
        string[] cluster = ["--cluster", coordinator.Url];
        await coordinator.UntilReadyAsync();
        string run = (await Tool.SucceedAsync([.. Endless, .. cluster, "--detach"])).Output.Trim();
        await coordinator.UntilAsync("armar_journal_full", 1);

        Assert.Matches(@"paused\. The disk of .* is\s+full", (await Tool.SucceedAsync(["status", .. cluster])).Prose);
        await Tool.SucceedAsync(["cancel", run, .. cluster]);
        await Tool.SucceedAsync(["delete", run, .. cluster]);

        await Reference.AssertSameOnClusterAsync(Reference.Simulation(5), [coordinator.Url]);
        Assert.DoesNotContain(coordinator.Log, line => line.Contains("will start again", StringComparison.Ordinal));
    }

    public void Dispose() => _folder.Dispose();

    private async Task FillAndEmptyAsync(string disk)
    {
        using var coordinator = NodeProcess.Coordinator(_port, "--data", disk, "--workers", "1");
        string[] cluster = ["--cluster", coordinator.Url];
        await coordinator.UntilReadyAsync();
        string run = (await Tool.SucceedAsync([.. Endless, .. cluster, "--detach"])).Output.Trim();
        await coordinator.UntilAsync("armar_journal_full", 1);

        Assert.Contains(
            "disk is full",
            (await Tool.SucceedAsync(["status", .. cluster])).Prose,
            StringComparison.Ordinal
        );
        Outcome refused = await Tool.RunAsync([.. Reference.Brief, .. cluster, "--detach"]);
        Assert.Equal((1, true), (refused.ExitCode, refused.Errors.Contains("disk is full", StringComparison.Ordinal)));
        Assert.Equal(HttpStatusCode.OK, (await coordinator.Http.GetAsync($"/api/runs/{run}/report")).StatusCode);

        coordinator.Kill();
        coordinator.Start();
        await coordinator.UntilReadyAsync();
        await Tool.SucceedAsync(["cancel", run, .. cluster]);
        await Tool.SucceedAsync(["delete", run, .. cluster]);

        Assert.InRange(new DriveInfo(disk).AvailableFreeSpace, 5 << 20, 8 << 20);
        await Reference.AssertSameOnClusterAsync(Reference.Brief, [coordinator.Url]);
    }
}

internal sealed class MountFactAttribute : FactAttribute
{
    private const int AdministratorCapability = 21;

    public MountFactAttribute(bool needsPostgresServer = false) =>
        Skip = (OperatingSystem.IsLinux() && CanMount() ? null : "Needs the right to mount.")
            ?? (needsPostgresServer ? Needs.PostgresServer : null);

    private static bool CanMount()
    {
        string line = File.ReadLines("/proc/self/status")
            .First(line => line.StartsWith("CapEff:", StringComparison.Ordinal));
        return ((Convert.ToUInt64(line.Split('\t')[1], 16) >> AdministratorCapability) & 1) == 1;
    }
}
