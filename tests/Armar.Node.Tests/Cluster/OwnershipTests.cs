using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Armar.Actors.Tests.Journals;

namespace Armar.Node.Tests.Cluster;

/// <summary>A coordinator with named tokens.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class OwnershipTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();
    private NodeProcess _node;

    [Fact]
    public async Task No_route_gives_a_run_to_anyone_but_its_owner_and_an_administrator()
    {
        await StartAsync("--data", _folder["data"], "--workers", "1");
        string finished = await SubmitAsync("ann", Reference.Simulation(5));
        await AsAsync("ann", "fetch", finished, "--out", _folder["run"]);
        string running = await SubmitAsync("ann", Reference.Simulation(1_000_000, seed: 2));

        // The routes come from the API's own description, so that a new one cannot be overlooked.
        JsonObject paths = JsonNode.Parse(await _node.Http.GetStringAsync("/openapi.json"))["paths"].AsObject();
        (string Method, string Path)[] routes =
        [
            .. from path in paths
            where path.Key.Contains("{id}", StringComparison.Ordinal)
            from operation in path.Value.AsObject()
            orderby operation.Key == "delete"
            select (operation.Key, path.Key.Replace("{id}", finished).Replace("{name}", "summary.csv")),
        ];
        Assert.True(routes.Length >= 9);
        foreach ((string method, string path) in routes)
        {
            Assert.Equal(HttpStatusCode.NotFound, (await SendAsync("bob", method, path)).StatusCode);
            Assert.True((await SendAsync("ann", method, path)).IsSuccessStatusCode, path);
        }

        Assert.Empty(await RunsAsync("bob"));
        Assert.Equal("ann", (string)Assert.Single(await RunsAsync("root"))["owners"][0]);
        Assert.DoesNotContain(running, await _node.Http.GetStringAsync("/metrics"), StringComparison.Ordinal);
        Assert.DoesNotContain(running, await TextAsync("bob", "/metrics"), StringComparison.Ordinal);
        Assert.Contains(running, await TextAsync("ann", "/metrics"), StringComparison.Ordinal);
        Assert.Equal(1, await _node.MetricAsync("armar_runs_running"));
        await AsAsync("root", "cancel", running);
        await AsAsync("root", "delete", running);
        Assert.Empty(await RunsAsync("ann"));
        Assert.DoesNotContain(_node.Log, line => line.Contains(TokenOf("ann"), StringComparison.Ordinal));
    }

    [Fact]
    public Task Neither_of_two_owners_takes_a_run_from_the_other() => ShareAsync("--data", _folder["data"]);

    [PostgresFact]
    public async Task Nor_do_they_on_PostgreSQL()
    {
        using var database = new ScratchDatabase();
        await ShareAsync("--database", database.Address);
        _node.Kill();
    }

    [Fact]
    public async Task A_released_journals_runs_are_the_administrators_alone()
    {
        StoredRunTests.CopyJournal("runs-0.2/coordinator", Directory.CreateDirectory(_folder["data"]).FullName);
        await StartAsync("--data", _folder["data"], "--workers", "0");

        JsonArray runs = await RunsAsync("root");
        await AsAsync("root", "fetch", (string)runs[0]["id"], "--out", _folder["run"]);

        Assert.Equal(2, runs.Count);
        StoredRunTests.AssertTablesOf("runs-0.2/coordinator", _folder["run"]);
        Assert.Empty(await RunsAsync("ann"));
    }

    [PythonFact]
    public async Task Running_code_is_a_right_of_the_token()
    {
        await StartAsync("--data", _folder["data"], "--workers", "0", "--allow-code");
        string script = _folder.Write("model.py", "def forecast(X, y, x_new):\n    return 0.0\n");
        string[] study = [.. Reference.Brief, "--methods", $"python:{script}:forecast", "--allow-code"];

        await SubmitAsync("ann", study);
        Outcome refused = await Tool.RunAsync([.. study, "--detach", .. Access("bob")]);

        Assert.Equal(2, refused.ExitCode);
        Assert.Contains("does not have that right", refused.Errors, StringComparison.Ordinal);
        Assert.Empty(await RunsAsync("bob"));
    }

    public void Dispose()
    {
        _node?.Dispose();
        _folder.Dispose();
    }

    private static string TokenOf(string name) => $"{name}-has-this-token-in-this-test";

    private async Task ShareAsync(params string[] journal)
    {
        await StartAsync([.. journal, "--workers", "0"]);
        string run = await SubmitAsync("ann", Reference.Simulation(30));
        Assert.Equal(run, await SubmitAsync("bob", Reference.Simulation(30)));
        Assert.Equal(HttpStatusCode.Conflict, (await SendAsync("ann", "delete", $"/api/runs/{run}")).StatusCode);

        Assert.Contains(
            "goes on for someone else",
            (await AsAsync("ann", "cancel", run)).Prose,
            StringComparison.Ordinal
        );
        await _node.TerminateAsync();
        _node.Start();
        await _node.UntilReadyAsync();

        Assert.Equal("cancelled", (string)(await RunsAsync("ann"))[0]["state"]);
        Assert.Equal("running", (string)(await RunsAsync("bob"))[0]["state"]);
        Assert.Equal(["bob"], (await RunsAsync("bob"))[0]["owners"].AsArray().GetValues<string>());
        Assert.Contains("belongs to ann, bob", (await AsAsync("root", "status", run)).Prose, StringComparison.Ordinal);
        Assert.Contains("the 1 run that you can see", (await AsAsync("ann", "status")).Prose, StringComparison.Ordinal);
        await AsAsync("ann", "delete", run);
        Assert.Empty(await RunsAsync("ann"));
        Assert.Contains("no run of yours", (await AsAsync("ann", "status")).Prose, StringComparison.Ordinal);
        using var worker = NodeProcess.Worker(_port);
        await AsAsync("bob", "fetch", run, "--out", _folder["run"]);
        await Reference.AssertSameAsync(Reference.Simulation(30), _folder["run"]);

        await AsAsync("bob", "cancel", await SubmitAsync("bob", Reference.Simulation(1_000_000)));
        await AsAsync("bob", "fetch", run, "--out", _folder["again"]);
        await Reference.AssertSameAsync(Reference.Simulation(30), _folder["again"]);
        await AsAsync("bob", "delete", run);
        Assert.Empty(await RunsAsync("root"));
    }

    private Task StartAsync(params string[] options)
    {
        string lines =
            $"# The department\nann {TokenOf("ann")} code\nbob {TokenOf("bob")}\nroot {TokenOf("root")} admin\n";
        _node = NodeProcess.Coordinator(_port, [.. options, "--token-file", _folder.Write("tokens", lines)]);
        return _node.UntilReadyAsync();
    }

    private string[] Access(string name) =>
        ["--cluster", _node.Url, "--token-file", _folder.Write(name, TokenOf(name))];

    private Task<Outcome> AsAsync(string name, params string[] args) => Tool.SucceedAsync([.. args, .. Access(name)]);

    private async Task<string> SubmitAsync(string name, string[] study) =>
        (await AsAsync(name, [.. study, "--detach"])).Output.Trim();

    private async Task<HttpResponseMessage> SendAsync(string name, string method, string path)
    {
        using var request = new HttpRequestMessage(HttpMethod.Parse(method), path);
        request.Headers.Authorization = new("Bearer", TokenOf(name));
        if (method == "post")
            request.Content = JsonContent.Create(Array.Empty<string>());
        return await _node.Http.SendAsync(request);
    }

    private async Task<string> TextAsync(string name, string path) =>
        await (await SendAsync(name, "get", path)).Content.ReadAsStringAsync();

    private async Task<JsonArray> RunsAsync(string name) =>
        JsonNode.Parse(await TextAsync(name, "/api/runs")).AsArray();
}
