using System.CommandLine;
using System.Net;
using Armar.Cli.Client;
using Armar.Cli.Commands;
using Armar.Node.Settings;
using Armar.Studies;
using Armar.Studies.Core;

namespace Armar.Node.Tests.Cluster;

[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class ProtectionTests : IDisposable
{
    private readonly Credentials _ours = new(),
        _theirs = new();
    private readonly int _port = NodeProcess.FreePort();

    [Fact]
    public async Task Only_the_right_certificate_joins_and_only_the_right_token_is_served()
    {
        using NodeProcess coordinator = _ours.Start(
            "--role",
            "coordinator",
            "--port",
            $"{_port}",
            "--workers",
            "0",
            "--data",
            _ours["data"],
            "--token-file",
            _ours["token"]
        );

        // The stranger trusts the coordinator, so any refusal is the coordinator's.
        File.AppendAllText(_theirs["ca.crt"], File.ReadAllText(_ours["ca.crt"]));
        using (
            NodeProcess stranger = _theirs.Start("--role", "worker", "--join", $"127.0.0.1:{_port}"),
                plain = NodeProcess.Worker(_port)
        )
        {
            await coordinator.UntilLoggedAsync("is refused");
            await stranger.UntilLoggedAsync("No coordinator answers");
            await plain.UntilLoggedAsync("No coordinator answers");
            Assert.Equal(1, await coordinator.MetricAsync("armar_nodes"));
            Assert.Equal(HttpStatusCode.ServiceUnavailable, (await stranger.Http.GetAsync("/health/ready")).StatusCode);
        }

        string[] submit = [.. Reference.Brief, "--detach", "--cluster", coordinator.Url],
            trust = ["--tls-ca", _ours["ca.crt"]];
        await AssertRefusedAsync("asks for a token", [.. submit, .. trust]);
        await AssertRefusedAsync("The token is wrong", [.. submit, .. trust, "--token-file", _theirs["token"]]);
        await AssertRefusedAsync("No trusted connection", [.. submit, "--token-file", _ours["token"]]);
        Assert.Equal(HttpStatusCode.Unauthorized, (await coordinator.Http.GetAsync("/API/Runs")).StatusCode);

        using NodeProcess worker = _ours.Start("--role", "worker", "--join", $"127.0.0.1:{_port}");
        await Reference.AssertSameOnClusterAsync(
            Reference.Brief,
            [coordinator.Url, .. trust, "--token-file", _ours["token"]]
        );
        Assert.All([_ours.Token, _theirs.Token, File.ReadAllLines(_ours["tls.key"])[1]], secret =>
            Assert.DoesNotContain(secret, string.Concat(coordinator.Log), StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_database_that_is_away_leaves_the_node_live_but_not_ready_and_its_password_unlogged()
    {
        using var node = NodeProcess.Coordinator(
            _port,
            "--workers",
            "0",
            "--database",
            $"postgresql://armar:hunter2@127.0.0.1:{NodeProcess.FreePort()}/armar"
        );
        await node.UntilLoggedAsync("the database armar at 127.0.0.1");

        Assert.Equal(
            ("live\n", null),
            (await node.TryGetAsync("/health/live"), await node.TryGetAsync("/health/ready"))
        );
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await node.Http.GetAsync("/api/runs")).StatusCode);
        Assert.Contains(
            "the database armar",
            await (await node.Http.GetAsync("/api/runs")).Content.ReadAsStringAsync(),
            StringComparison.Ordinal
        );
        Assert.True(await node.MetricAsync("armar_journal_errors_total") >= 1);
        Assert.DoesNotContain("hunter2", string.Concat(node.Log), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "--role coordinator or --role worker")]
    [InlineData("--role wroker", "worker")]
    [InlineData("--role coordinator", "needs a journal")]
    [InlineData("--role coordinator --data d --database Host=h", "one journal")]
    [InlineData("--role coordinator --data d --join 127.0.0.1:1", "SQLite journal cannot be shared")]
    [InlineData("--role coordinator --host armar.example", "would let anyone who can reach it join")]
    [InlineData("--role worker --host 127.0.0.1 --bind 0.0.0.0", "would let anyone who can reach it join")]
    [InlineData("--role coordinator --host armar.example TLS", "Anyone who can reach the API")]
    [InlineData("--role coordinator --behind-proxy", "Anyone who can reach the API")]
    [InlineData("--role coordinator --http-bind 0.0.0.0 --token-file @token", "in the clear")]
    [InlineData("--role coordinator --token-file @ca.crt", "a token is one word")]
    [InlineData("--role worker --tls-cert @tls.crt", "--tls-key is missing")]
    [InlineData("--role worker TLS --tls-key @tls.crt", "its own unencrypted key")]
    [InlineData("--role worker TLS --tls-ca THEIRS", "other nodes would refuse this certificate")]
    [InlineData("--role worker --join armar.example", "could not reach this node")]
    [InlineData("--role worker --join http://127.0.0.1:1", "is not a coordinator's --host and --port")]
    [InlineData("--role worker --data d", "a coordinator's option")]
    [InlineData("--role worker --workers 0", "from 1 to")]
    [InlineData("--role worker --retention 1", "a coordinator's option")]
    [InlineData("--role coordinator --data d --retention 0", "a positive number of days")]
    [InlineData("--role coordinator --data d --metrics-port 8080", "already uses 8080")]
    [InlineData("--role coordinator --data d --allow-code --insecure", "could run code on the workers")]
    [InlineData("--role worker --allow-code --token-file @token", "could read --token-file")]
    [InlineData("--role worker --allow-code --database Host=h", "could read --database")]
    [InlineData("--role worker --host :: --insecure", "other nodes cannot connect")]
    public void The_options_of_an_unsafe_or_useless_node_are_refused(string options, string cause)
    {
        SettingTable settings = Parse(
            NodeKeys.All,
            [
                .. options
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .SelectMany(word =>
                        word switch
                        {
                            "TLS" => _ours.Tls,
                            "THEIRS" => [_theirs["ca.crt"]],
                            ['@', .. var file] => [_ours[file]],
                            _ => [word],
                        }
                    ),
            ]
        );
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => new NodeOptions(settings)).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("[FD00:0::5]:7", "[fd00::5]:7")]
    [InlineData("[fd00::5]", "[fd00::5]:4053")]
    [InlineData("fd00::5", "[fd00::5]:4053")]
    [InlineData("Head.example:7", "head.example:7")]
    public void A_coordinators_address_has_one_spelling(string given, string spelled) =>
        Assert.Equal(spelled, $"{Assert.Single(Addresses.Coordinators(Parse(NodeKeys.All, "--join", given)))}");

    [Fact]
    public void The_split_brain_resolver_waits_as_long_as_it_is_told()
    {
        var options = new NodeOptions(Parse(NodeKeys.All, "--role", "worker", "--stable-after", "13"));
        using Akka.Actor.ActorSystem system = Actors.Clustering.ClusterConfig.Start(options.Node);
        Akka.Configuration.Config resolver = system.Settings.Config.GetConfig("akka.cluster.split-brain-resolver");

        Assert.Equal(13, resolver.GetTimeSpan("stable-after").TotalSeconds);
        Assert.Equal("keep-majority", resolver.GetString("active-strategy"));
        Assert.Equal("coordinator", resolver.GetString("keep-majority.role"));
    }

    [Fact]
    public void A_node_keeps_to_loopback_unless_it_is_told_otherwise()
    {
        var options = new NodeOptions(Parse(NodeKeys.All, "--role", "worker"));
        Assert.Equal((IPAddress.Loopback, IPAddress.Loopback), (options.Node.Bind, options.Http.Address));
    }

    [Theory]
    [InlineData("armar.example:8080", "give the URL")]
    [InlineData("http://armar.example", "Use https")]
    public void A_client_refuses_a_URL_that_is_malformed_or_unprotected(string url, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<InputException>(() => ClusterAccess.Urls(Parse(StudyRunner.Keys, "--cluster", url))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public Task Only_a_run_on_a_cluster_can_be_detached() =>
        AssertRefusedAsync("Add --cluster URL", [.. Reference.Brief, "--detach"]);

    [LinuxFact]
    public async Task A_local_run_opens_no_port_and_loads_nothing_of_the_cluster()
    {
        using var process = new ToolProcess(
            [.. Reference.Simulation(100_000), "--workers", "1", "--out", _ours["run"]],
            command: Tool.OnDotnet
        );
        await Tool.UntilAsync(() => Tool.UnitsStored(_ours["run"]) > 0);

        string mapped = File.ReadAllText($"/proc/{process.Id}/maps");
        string[] files =
        [
            .. Directory.GetFiles($"/proc/{process.Id}/fd").Select(file => new FileInfo(file).LinkTarget),
        ];
        Assert.Contains("Armar.Studies.dll", mapped, StringComparison.Ordinal);
        Assert.DoesNotMatch(@"(AspNetCore[\w.]*|Akka[\w.]*|Npgsql)\.dll", mapped);
        Assert.DoesNotContain(
            Directory.GetFiles($"/proc/{process.Id}/net", "tcp*").SelectMany(File.ReadLines),
            socket => files.Contains($"socket:[{socket.Split(' ', StringSplitOptions.RemoveEmptyEntries)[9]}]")
        );
    }

    public void Dispose()
    {
        _ours.Dispose();
        _theirs.Dispose();
    }

    /// <summary>
    /// Options are judged without running their command, so a guard that breaks starts no node and sends nothing.
    /// </summary>
    private static SettingTable Parse(IEnumerable<SettingKey> keys, params string[] args)
    {
        var command = new Command("armar");
        return new KeyFlags(command, keys).Read(command.Parse(args));
    }

    private static async Task AssertRefusedAsync(string cause, string[] args)
    {
        Outcome outcome = await Tool.RunAsync(args).WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Contains(cause, outcome.Errors, StringComparison.Ordinal);
        Assert.Equal(2, outcome.ExitCode);
    }
}

internal sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux.";
}
