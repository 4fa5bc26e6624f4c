using System.Net;
using System.Text.Json.Nodes;

namespace Armar.Node.Tests.Cluster;

/// <summary>One coordinator that also computes, for tests that leave it standing.</summary>
public sealed class SharedCoordinator : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();

    public SharedCoordinator() =>
        Node = NodeProcess.Coordinator(
            NodeProcess.FreePort(),
            "--data",
            _folder.Root,
            "--workers",
            "1",
            "--max-request-mb",
            "2"
        );

    internal NodeProcess Node { get; }

    public Task InitializeAsync() => Node.UntilReadyAsync();

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        Node.Dispose();
        _folder.Dispose();
    }
}

[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed partial class ApiTests(SharedCoordinator shared) : IClassFixture<SharedCoordinator>, IDisposable
{
    private readonly NodeProcess _node = shared.Node;
    private readonly ScratchFolder _folder = new();

    [Theory]
    [InlineData("backtest", "", "--methods=auto,ar,weighted")]
    [InlineData("forecast", "90.csv", "--transform=auto")]
    [InlineData("infer", "90.csv", "--unfiltered")]
    public async Task Releases_forecasts_and_inference_give_a_local_runs_files(
        string command,
        string file,
        string option
    )
    {
        string[] lines = [.. File.ReadLines(Tool.ExampleData).Select(line => string.Join(',', line.Split(',')[..8]))];
        for (int rows = 87; rows <= 90; rows++)
            _folder.Write($"{rows}.csv", string.Join('\n', lines[..rows]));

        await Reference.AssertSameOnClusterAsync(
            [command, _folder[file], "--target", "RPI", "--horizons", "1", option],
            [_node.Url]
        );
    }

    [Fact]
    public Task A_nowcast_from_two_frequencies_gives_a_local_runs_files() =>
        Reference.AssertSameOnClusterAsync(
            [
                "nowcast",
                Tool.ExampleData,
                Tool.ExampleGdp,
                "--target",
                "GDPC1",
                "--error-window",
                "2",
                "--window",
                "30",
            ],
            [_node.Url]
        );

    [Theory]
    [InlineData("paths.parquet", "application/vnd.apache.parquet")]
    [InlineData("outlook.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet")]
    public async Task A_binary_file_is_served_as_it_is_fetched(string name, string type)
    {
        string run = await DetachAsync(["forecast", Tool.ExampleData, "--target=UNRATE", "--methods=ar", "--paths=5"]);
        await ClientAsync("fetch", run, "--out", _folder.Root);

        using HttpResponseMessage response = await _node.Http.GetAsync($"/api/runs/{run}/files/{name}");

        Assert.Equal(type, response.Content.Headers.ContentType.ToString());
        Assert.Equal(await File.ReadAllBytesAsync(_folder[name]), await response.Content.ReadAsByteArrayAsync());
    }

    [Fact]
    public async Task A_detached_run_can_be_listed_fetched_and_deleted()
    {
        string run = await DetachAsync(Reference.Simulation(30));
        Assert.Equal(run, await DetachAsync(Reference.Simulation(30)));

        await ClientAsync("fetch", run, "--out", _folder.Root);

        await Reference.AssertSameAsync(Reference.Simulation(30), _folder.Root);
        Assert.Matches(
            $@"{run} .* finished +2 +2 +0[\s\S]*coordinator +active +1",
            (await ClientAsync("status")).Output
        );
        Assert.Matches(
            $@"{run} .* finished +20\d\d-\S+ \S+ +lasso, .*armar-lasso +2 +2 +0",
            (await ClientAsync("status", run, "--full")).Output
        );
        await ClientAsync("delete", run);
        Outcome gone = await Tool.RunAsync("status", run, "--cluster", _node.Url);
        Assert.Equal((2, true), (gone.ExitCode, gone.Errors.Contains($"no run '{run}'", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_long_run_lets_a_short_one_through_and_tells_its_client_when_it_is_cancelled()
    {
        string[] study = Reference.Simulation(1_000_000, seed: 2);
        string run = await DetachAsync(study);
        Task<Outcome> attached = Tool.RunAsync([.. study, "--cluster", _node.Url, "--out", _folder.Root]);

        await Reference.AssertSameOnClusterAsync(Reference.Brief, [_node.Url]);

        await _node.UntilAsync(async () => (await RunAsync(run))["seconds_left"] is not null);
        Assert.Contains(
            "Cancel it first",
            (await Tool.RunAsync("delete", run, "--cluster", _node.Url)).Errors,
            StringComparison.Ordinal
        );
        Assert.Equal(HttpStatusCode.Conflict, (await _node.Http.GetAsync($"/api/runs/{run}/files")).StatusCode);
        await ClientAsync("cancel", run);
        Assert.Equal(
            (1, true),
            ((await attached).ExitCode, (await attached).Errors.Contains("was cancelled", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task Cancelling_stops_a_unit_that_would_take_hours_and_the_next_run_gets_its_thread()
    {
        string forests = "--methods=forest(trees=100000,window=1000|1001|1002|1003|1004|1005|1006|1007)";
        string run = await DetachAsync([.. Reference.OneScenario, "--set=n=100", "--set=t=2000", forests]);
        string[] next = Reference.Simulation(5, seed: 4);

        // A unit is held from its grant, and has begun by the time of the worker's next report.
        await _node.UntilAsync(async () => (await ClientAsync("status", "--json")).Output.Contains("\"holding\":2"));
        await Task.Delay(TimeSpan.FromSeconds(1));
        await ClientAsync("cancel", run);

        await Reference.AssertSameOnClusterAsync(next, [_node.Url]);
        Assert.Equal(0, (int)(await RunAsync(run))["done"]);
    }

    [Fact]
    public async Task More_replications_extend_a_run_and_fewer_do_not_shorten_it()
    {
        string run = await DetachAsync(Reference.Simulation(10, seed: 3));
        Assert.Equal(run, await DetachAsync(Reference.Simulation(50, seed: 3)));

        // 45 and 50 replications make the same units.
        await Reference.AssertSameOnClusterAsync(Reference.Simulation(45, seed: 3), [_node.Url]);
        await ClientAsync("fetch", run, "--out", _folder.Root);

        await Reference.AssertSameAsync(Reference.Simulation(50, seed: 3), _folder.Root);
    }

    [Fact]
    public async Task Cancelling_an_extension_tells_its_client_and_leaves_the_finished_files()
    {
        string[] first = Reference.Simulation(10, seed: 31);
        string run = await DetachAsync(first);
        await ClientAsync("fetch", run, "--out", _folder["before"]);
        string[] longer = Reference.Simulation(1_000_000, seed: 31);
        Task<Outcome> extending = Tool.RunAsync([.. longer, "--cluster", _node.Url, "--out", _folder["longer"]]);
        await _node.UntilAsync(async () => (int)(await RunAsync(run))["done"] > 1);

        await ClientAsync("cancel", run);

        Assert.Equal(1, (await extending).ExitCode);
        Assert.Contains("extension was cancelled", (await extending).Errors, StringComparison.Ordinal);
        await ClientAsync("fetch", run, "--out", _folder["after"]);
        await Reference.AssertSameAsync(first, _folder["after"]);
        Assert.Equal(
            File.ReadAllText(_folder["before/summary.csv"]),
            await _node.Http.GetStringAsync($"/api/runs/{run}/files/summary.csv")
        );
    }

    [Fact]
    public async Task A_cancelled_runs_report_says_how_many_replications_it_has()
    {
        string run = await DetachAsync(Reference.Simulation(1_000_000, seed: 32));
        await _node.UntilAsync(async () => (int)(await RunAsync(run))["done"] > 0);
        await ClientAsync("cancel", run);

        string report = await _node.Http.GetStringAsync($"/api/runs/{run}/report");

        int units = JsonNode.Parse(await _node.Http.GetStringAsync($"/api/runs/{run}/units"))["units"].AsArray().Count;
        Assert.Contains(
            $"cancelled. Everything here rests on {25 * units} replications",
            report,
            StringComparison.Ordinal
        );
        Assert.DoesNotContain("will change", report, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Another_level_gets_its_own_run_computes_nothing_and_leaves_the_first_as_it_was()
    {
        string first = await DetachAsync(Reference.Brief);
        await _node.UntilAsync(async () => (string)(await RunAsync(first))["state"] == "finished");
        string[] other = [.. Reference.Brief, "--level", "99"];

        JsonNode second = JsonNode.Parse((await ClientAsync([.. other, "--detach", "--json"])).Output);

        Assert.Equal((int)second["units"], (int)second["done"]);
        await ClientAsync("fetch", first, "--out", _folder["first"]);
        await ClientAsync("fetch", (string)second["id"], "--out", _folder["second"]);
        await Reference.AssertSameAsync(Reference.Brief, _folder["first"]);
        await Reference.AssertSameAsync(other, _folder["second"]);
    }

    [PythonFact]
    public async Task A_study_that_runs_code_is_refused_by_a_coordinator_that_does_not_allow_it()
    {
        string script = _folder.Write("model.py", "def forecast(X, y, x_new):\n    return 0.0\n");
        Outcome refused = await Tool.RunAsync([
            .. Reference.Brief,
            $"--methods=mine=python:{script}:forecast",
            "--cluster",
            _node.Url,
            "--detach",
        ]);
        Assert.Contains("this cluster does not allow", refused.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Damaged_bytes_and_other_numerics_are_refused()
    {
        byte[] study = await _node.Http.GetByteArrayAsync($"/api/runs/{await DetachAsync(Reference.Brief)}/study");
        async Task<HttpStatusCode> PostAsync(string query, byte[] bytes) =>
            (
                await _node.Http.PostAsync(
                    $"/api/runs{query}",
                    new ByteArrayContent(bytes) { Headers = { ContentType = new("application/x-protobuf") } }
                )
            ).StatusCode;

        Assert.Equal(HttpStatusCode.OK, await PostAsync("", study));
        Assert.Equal(HttpStatusCode.BadRequest, await PostAsync("", study[..^100]));
        Assert.Equal(HttpStatusCode.Conflict, await PostAsync("?numerics=999", study));
    }

    [Theory]
    [InlineData("Origin", "http://elsewhere.example")]
    [InlineData("Host", "elsewhere.example")]
    public async Task Without_a_token_it_does_not_serve_other_sites_pages(string header, string value)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, "/api/runs") { Headers = { { header, value } } };
        Assert.Equal(HttpStatusCode.Forbidden, (await _node.Http.SendAsync(request)).StatusCode);
    }

    [Fact]
    public async Task Its_description_covers_every_route_that_the_manual_lists()
    {
        JsonObject paths = JsonNode.Parse(await _node.Http.GetStringAsync("/openapi.json"))["paths"].AsObject();
        IEnumerable<string> described = paths.SelectMany(path =>
            path.Value.AsObject().Select(operation => $"{operation.Key.ToUpperInvariant()} {path.Key}")
        );
        IEnumerable<string> listed = File.ReadLines(Repository.File("docs/cluster-reference.md"))
            .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
            .Select(line => line.Split('`')[1]);

        Assert.Equal(
            listed.Where(route => route.Contains(" /api/", StringComparison.Ordinal)).Order(),
            described.Order()
        );
        IEnumerable<string> ids = paths.SelectMany(
            path => path.Value.AsObject(),
            (_, operation) => (string)operation.Value["operationId"]
        );
        Assert.Equal(described.Count(), ids.OfType<string>().Distinct().Count());
        Assert.NotNull(paths["/api/runs"]["post"]["requestBody"]["content"]["multipart/form-data"]);
    }

    [Fact]
    public async Task The_manual_lists_every_metric()
    {
        string manual = File.ReadAllText(Repository.File("docs/cluster-reference.md"));
        string[] served =
        [
            .. from line in (await _node.TryGetAsync("/metrics")).Split('\n')
            where line.StartsWith("# TYPE ", StringComparison.Ordinal)
            select line.Split(' ')[2],
        ];

        Assert.Contains("armar_run_units", served);
        Assert.All(served, metric => Assert.Contains($"`{metric}`", manual, StringComparison.Ordinal));
    }

    public void Dispose() => _folder.Dispose();

    private Task<Outcome> ClientAsync(params string[] args) => Tool.SucceedAsync([.. args, "--cluster", _node.Url]);

    private async Task<string> DetachAsync(string[] study) => (await ClientAsync([.. study, "--detach"])).Output.Trim();

    private async Task<JsonNode> RunAsync(string run) =>
        JsonNode.Parse(await _node.Http.GetStringAsync($"/api/runs/{run}"));
}
