namespace Armar.Node.Tests.Cluster;

/// <summary>Users' Python and R on a cluster of real processes.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class CodeTests : IDisposable
{
    private const string Secret = "a-token-for-this-test-alone";

    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();

    private string[] Token => field ??= ["--token-file", _folder.Write("token", Secret)];

    [PythonAndRFact]
    public async Task A_race_waits_for_workers_that_allow_code_outlives_one_and_gives_a_local_runs_files()
    {
        await Tool.SucceedAsync("init", _folder.Root);
        string[] race = ["backtest", _folder["race.toml"], "--allow-code", "--origin-step", "24", "--workers", "1"];
        using NodeProcess coordinator = StartCoordinator(threads: 1);
        await coordinator.UntilAsync("armar_workers", 1);

        await Reference.AssertSameOnClusterAsync(race, [coordinator.Url, .. Token], async () =>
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
    public async Task A_generators_simulation_outlives_a_worker_and_the_coordinator_and_gives_a_local_runs_files()
    {
        const string Script = """
            import random, time
            def generate(rng):
                time.sleep(0.02)
                return {"data": rng.standard_normal(5), "truth": {"mu": 0}}
            def mean(data):
                return data.mean() + random.random()
            """;
        string script = $"python:{_folder.Write("study.py", Script)}";
        string[] study =
        [
            "simulate",
            $"--generate={script}:generate",
            $"--methods=mean={script}:mean",
            "--replications=300",
            "--block-size=10",
            "--per-replication",
        ];
        using NodeProcess coordinator = StartCoordinator(threads: 0);
        await coordinator.UntilReadyAsync();

        await Reference.AssertSameOnClusterAsync(study, [coordinator.Url, .. Token], async () =>
        {
            using NodeProcess killed = NodeProcess.Worker(_port, "--allow-code");
            await coordinator.UntilAsync("armar_units_done_total", 3);
            killed.Kill();
            Assert.InRange((await coordinator.MetricAsync("armar_units_pending")).Value, 1, 29);
            coordinator.Kill();
            coordinator.Start();

            using NodeProcess survivor = NodeProcess.Worker(_port, "--allow-code");
            await coordinator.UntilLoggedAsync("30 of 30 units done");
        });
    }

    [PythonFact]
    public async Task A_worker_whose_interpreter_is_missing_says_so_and_fails_no_unit()
    {
        string script = _folder.Write("model.py", "def forecast(X, y, x_new):\n    return 0.0\n");
        using NodeProcess coordinator = StartCoordinator(threads: 0);
        using var worker = new NodeProcess(
            ["node", "--role=worker", $"--join=127.0.0.1:{_port}", "--workers=1", "--allow-code"],
            coordinator.Url,
            new HttpClient(),
            new Dictionary<string, string> { ["ARMAR_PYTHON"] = _folder["absent"] }
        );
        await coordinator.UntilReadyAsync();
        string[] cluster = ["--cluster", coordinator.Url, .. Token];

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

    [PythonFact]
    public async Task Neither_the_coordinator_nor_a_fetch_runs_a_stored_script()
    {
        // Whoever loads the script leaves a mark.
        string mark = _folder["loaded"];
        string script = _folder.Write(
            "model.py",
            $"open(r'{mark}', 'w').close()\ndef forecast(X, y, x_new):\n    return 0.0\n"
        );
        using NodeProcess coordinator = StartCoordinator(threads: 1);
        await coordinator.UntilReadyAsync();
        string[] cluster = ["--cluster", coordinator.Url, .. Token];
        string[] study = [.. Reference.Brief, $"--methods=mine=python:{script}:forecast", .. cluster, "--detach"];
        string run = (await Tool.SucceedAsync(study)).Output.Trim();
        using (NodeProcess.Worker(_port, "--allow-code"))
            await coordinator.UntilLoggedAsync("4 of 4 units done");
        Assert.True(File.Exists(mark));
        File.Delete(mark);

        coordinator.Http.DefaultRequestHeaders.Authorization = new("Bearer", Secret);
        using var definition = new ByteArrayContent(await coordinator.Http.GetByteArrayAsync($"/api/runs/{run}/study"));
        definition.Headers.ContentType = new("application/x-protobuf");
        (await coordinator.Http.PostAsync("/api/runs", definition)).EnsureSuccessStatusCode();
        await Tool.SucceedAsync(["fetch", run, .. cluster, "--out", _folder["run"]]);
        string served = await coordinator.Http.GetStringAsync($"/api/runs/{run}/files/accuracy.csv");

        Assert.Contains(",mine,", served, StringComparison.Ordinal);
        Assert.False(File.Exists(mark));
    }

    [PythonFact]
    public async Task Code_that_is_loaded_late_has_one_version_in_a_run_and_is_loaded_afresh_for_the_next()
    {
        const string Script = """
            import os, runpy, time
            known = {}
            def forecast(X, y, x_new):
                time.sleep(0.2)
                known.update(known or runpy.run_path(os.environ["PLACE"] + "/deep.py"))
                return known["V"]
            """;
        using NodeProcess coordinator = StartCoordinator(threads: 0);
        using NodeProcess first = StartWorker(coordinator, "a");
        using NodeProcess second = StartWorker(coordinator, "b");
        await coordinator.UntilAsync("armar_workers", 2);

        _folder.Write("a/deep.py", "V = 1");
        _folder.Write("b/deep.py", "V = 2");
        await Tool.SucceedAsync(Study(coordinator, Script));
        Assert.Single(Forecasts().Distinct());

        _folder.Write("a/deep.py", "V = 3");
        _folder.Write("b/deep.py", "V = 3");
        await Tool.SucceedAsync(Study(coordinator, Script));
        Assert.Equal(Enumerable.Repeat("3", 12), Forecasts());
    }

    [PythonTheory]
    [InlineData("MemoryError")]
    [InlineData("RuntimeError")]
    public async Task A_sick_worker_fails_no_fit_and_is_set_aside(string error)
    {
        string script = $"""
            import os, time
            def forecast(X, y, x_new):
                if os.environ["PLACE"].endswith("sick"): raise {error}()
                time.sleep(0.7)
                return 1
            """;
        using NodeProcess coordinator = StartCoordinator(threads: 0);
        using NodeProcess sick = StartWorker(coordinator, "sick");
        using NodeProcess sound = StartWorker(coordinator, "sound");
        await coordinator.UntilAsync("armar_workers", 2);

        await Tool.SucceedAsync(Study(coordinator, script));

        Assert.Equal(Enumerable.Repeat("1", 12), Forecasts());
        Outcome status = await Tool.SucceedAsync(["status", "--cluster", coordinator.Url, .. Token]);
        Assert.Matches($"is set aside.*raised +{error}", status.Prose);
    }

    [PythonFact]
    public async Task A_method_is_stopped_as_in_a_local_run_and_its_fits_can_be_retried()
    {
        string script = $"""
            import os
            def forecast(X, y, x_new):
                assert os.path.exists(r'{_folder["mended"]}')
                return 1
            """;
        using NodeProcess coordinator = StartCoordinator(threads: 0);
        using NodeProcess worker = StartWorker(coordinator, "a");
        await coordinator.UntilAsync("armar_workers", 1);
        string[] study = Study(coordinator, script);

        Outcome local = await Tool.RunAsync([.. study[..^4], "--out", _folder["local"]]);
        Outcome remote = await Tool.RunAsync(study);
        Outcome status = await Tool.SucceedAsync(["status", "--cluster", coordinator.Url, .. Token]);

        Assert.Equal((1, 1), (local.ExitCode, remote.ExitCode));
        Assert.Contains("The run goes on without mine", local.Errors, StringComparison.Ordinal);
        Assert.Contains("8 fits failed", status.Prose, StringComparison.Ordinal);
        Assert.Equal(Tool.Tables(_folder["local"]), Tool.Tables(_folder["run"]));

        _folder.Write("mended", "");
        Assert.Equal(1, (await Tool.RunAsync(study)).ExitCode);
        await Tool.SucceedAsync([.. study, "--retry-failed"]);
        Assert.Equal(Enumerable.Repeat("1", 12), Forecasts());
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>Its code finds a folder of its own in the variable PLACE.</summary>
    private NodeProcess StartWorker(NodeProcess coordinator, string place) =>
        new(
            ["node", "--role=worker", $"--join=127.0.0.1:{_port}", "--workers=1", "--allow-code"],
            coordinator.Url,
            new HttpClient(),
            new Dictionary<string, string> { ["PLACE"] = Directory.CreateDirectory(_folder[place]).FullName }
        );

    /// <summary>A backtest of this script from twelve origins.</summary>
    private string[] Study(NodeProcess coordinator, string script) =>
        [
            "backtest",
            Tool.ExampleData,
            .. "--target UNRATE --horizons 1 --first-origin 2008-01 --last-origin 2008-12".Split(' '),
            $"--methods=mine=python:{_folder.Write("model.py", script)}:forecast",
            $"--out={_folder["run"]}",
            $"--cluster={coordinator.Url}",
            .. Token,
        ];

    private IEnumerable<string> Forecasts() =>
        Tool.Rows(_folder["run/forecasts.csv"]).Where(row => row["method"] == "mine").Select(row => row["forecast"]);

    private NodeProcess StartCoordinator(int threads) =>
        NodeProcess.Coordinator(
            _port,
            ["--data", _folder["data"], "--workers", $"{threads}", "--allow-code", .. Token]
        );
}
