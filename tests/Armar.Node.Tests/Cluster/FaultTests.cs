using System.Text.Json.Nodes;
using Armar.Actors.Tests.Journals;

namespace Armar.Node.Tests.Cluster;

/// <summary>The quick faults. Those that need minutes, root or a clock are in tests/chaos.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class FaultTests : IDisposable
{
    private const string Done = "armar_units_done_total";

    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();

    [Fact]
    public async Task A_run_outlives_its_worker_and_then_its_coordinator()
    {
        using NodeProcess first = NodeProcess.Worker(_port),
            coordinator = NodeProcess.Coordinator(_port, "--data", _folder.Root, "--workers", "0");
        NodeProcess second = null;
        await coordinator.UntilReadyAsync();
        try
        {
            await Reference.AssertSameOnClusterAsync(Reference.Lasting, [coordinator.Url], async () =>
            {
                await coordinator.UntilAsync(Done, 3);
                first.Kill();
                second = NodeProcess.Worker(_port);
                await coordinator.UntilAsync(Done, (await coordinator.MetricAsync(Done)).Value + 5);
                Assert.True(await coordinator.MetricAsync("armar_units_pending") > 0);
                coordinator.Kill();
                coordinator.Start();
            });

            Assert.True(await second.MetricAsync("armar_rejoins_total") >= 1);
            Assert.InRange(
                (await coordinator.MetricAsync(Done)).Value,
                1,
                (int)JsonNode.Parse(await coordinator.TryGetAsync("/api/runs"))[0]["units"] - 8
            );
        }
        finally
        {
            second?.Dispose();
        }
    }

    [Fact]
    public async Task A_client_says_so_when_no_node_computes()
    {
        using var coordinator = NodeProcess.Coordinator(_port, "--data", _folder.Root, "--workers", "0");
        await coordinator.UntilReadyAsync();
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        using var errors = new Listener("No node of the cluster computes", interrupt.Cancel);

        Assert.Equal(
            130,
            await Tool.Command.RunAsync(
                [.. Reference.Brief, "--cluster", coordinator.Url, "--out", _folder["run"]],
                TextWriter.Null,
                errors,
                interrupt.Token
            )
        );

        Assert.Matches(@"No node of the cluster computes[\s\S]*The run goes on in the cluster", errors.ToString());
        Assert.Equal(1, await coordinator.MetricAsync("armar_runs_running"));
    }

    [UnixFact]
    public async Task A_terminated_worker_hands_its_units_back_and_all_that_it_logs_is_JSON()
    {
        using NodeProcess coordinator = NodeProcess.Coordinator(_port, "--data", _folder.Root, "--workers", "0"),
            worker = NodeProcess.Worker(_port);
        await worker.UntilReadyAsync();
        await Tool.SucceedAsync([.. Reference.Simulation(100_000), "--cluster", coordinator.Url, "--detach"]);
        await coordinator.UntilAsync(Done, 1);

        Assert.Equal(0, await worker.TerminateAsync());

        await coordinator.UntilLoggedAsync(" left");
        Assert.Equal(0, await coordinator.MetricAsync("armar_workers"));
        Assert.True(await coordinator.MetricAsync("armar_units_retried_total") >= 1);
        Assert.Equal(0, await coordinator.TerminateAsync());
        Assert.All(worker.Log.Concat(coordinator.Log), line => Assert.NotNull(JsonNode.Parse(line)["@m"]));
        Assert.DoesNotContain(coordinator.Log, line => line.Contains("Disassociated", StringComparison.Ordinal));
    }

    [PostgresFact]
    public async Task A_standby_relays_requests_and_takes_over()
    {
        using var database = new ScratchDatabase();
        int otherPort = NodeProcess.FreePort();
        string[] shared = ["--database", database.Address, "--join", $"127.0.0.1:{_port},127.0.0.1:{otherPort}"];
        using var active = NodeProcess.Coordinator(_port, [.. shared, "--workers", "1"]);
        await active.UntilReadyAsync();
        using var standby = NodeProcess.Coordinator(otherPort, [.. shared, "--workers", "1"]);
        await standby.UntilReadyAsync();
        Assert.Equal(0, await standby.MetricAsync("armar_coordinator_active"));

        await Reference.AssertSameOnClusterAsync(Reference.Lasting, [standby.Url], async () =>
        {
            await active.UntilAsync(Done, 3);
            active.Kill();
        });

        Assert.True(await standby.MetricAsync(Done) > 0);
    }

    public void Dispose() => _folder.Dispose();

    private sealed class Listener(string awaited, Action heard) : StringWriter
    {
        public override void WriteLine(string value)
        {
            base.WriteLine(value);
            if (value.Contains(awaited, StringComparison.Ordinal))
                heard();
        }
    }
}
