namespace Armar.Node.Tests.Cluster;

/// <summary>Users' Python and R on a cluster of real processes.</summary>
[Collection(nameof(NodeProcess))]
public sealed class CodeTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();

    [PythonAndRFact]
    public async Task A_race_waits_for_workers_that_allow_code_outlives_one_and_gives_a_local_runs_files()
    {
        await Tool.SucceedAsync("init", _folder.Root);
        string[] race = ["backtest", _folder["race.toml"], "--allow-code", "--origin-step", "24", "--workers", "1"];
        string[] token = ["--token-file", _folder.Write("token", "a-token-for-this-test-alone")];
        string[] options = ["--data", _folder["data"], "--workers", "1", "--allow-code", .. token];
        using var coordinator = NodeProcess.Coordinator(_port, options);
        await coordinator.UntilAsync("armar_workers", 1);

        await Reference.AssertSameOnClusterAsync(race, [coordinator.Url, .. token], async () =>
        {
            // The coordinator has a thread of its own, which must not take the units.
            await coordinator.UntilLoggedAsync("no worker allows that, so the run waits");
            double units = (await coordinator.MetricAsync("armar_units_pending")).Value;
            Assert.Equal(units, await coordinator.MetricAsync("armar_units_waiting_for_code"));
            Assert.Equal(0, await coordinator.MetricAsync("armar_units_waiting"));

            using NodeProcess killed = NodeProcess.Worker(_port, "--allow-code");
            await coordinator.UntilAsync("armar_units_done_total", 1);
            killed.Kill();
            Assert.InRange((await coordinator.MetricAsync("armar_units_pending")).Value, 1, units - 1);

            using NodeProcess survivor = NodeProcess.Worker(_port, "--allow-code");
            await coordinator.UntilAsync("armar_units_done_total", units);
        });

        Assert.True(await coordinator.MetricAsync("armar_units_retried_total") >= 1);
    }

    [PythonFact]
    public async Task A_worker_whose_interpreter_is_missing_says_so_and_fails_no_unit()
    {
        string script = _folder.Write("model.py", "def forecast(X, y, x_new):\n    return 0.0\n");
        string[] token = ["--token-file", _folder.Write("token", "a-token-for-this-test-alone")];
        string[] options = ["--data", _folder["data"], "--workers", "0", "--allow-code", .. token];
        using var coordinator = NodeProcess.Coordinator(_port, options);
        using var worker = new NodeProcess(
            ["node", "--role=worker", $"--join=127.0.0.1:{_port}", "--workers=1", "--allow-code"],
            coordinator.Url,
            new HttpClient(),
            new Dictionary<string, string> { ["ARMAR_PYTHON"] = _folder["absent"] }
        );
        await coordinator.UntilReadyAsync();
        string[] cluster = ["--cluster", coordinator.Url, .. token];

        await Tool.SucceedAsync([
            .. Reference.Brief,
            $"--methods=mine=python:{script}:forecast",
            "--detach",
            .. cluster,
        ]);

        await coordinator.UntilLoggedAsync("No worker can run the study");
        Outcome status = await Tool.SucceedAsync(["status", .. cluster]);
        Assert.Matches("so the run waits.*ARMAR_PYTHON", status.Prose);
        Assert.Equal(0, await coordinator.MetricAsync("armar_units_failed"));
    }

    public void Dispose() => _folder.Dispose();
}
