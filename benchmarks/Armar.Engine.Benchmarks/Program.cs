using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Akka.Actor;
using Armar.Actors.Clustering;
using Armar.Engine.Benchmarks;

int units = args.Length > 0 ? int.Parse(args[0], CultureInfo.InvariantCulture) : 200_000;
byte[] result = new byte[args.Length > 1 ? int.Parse(args[1], CultureInfo.InvariantCulture) : 1000];
Random.Shared.NextBytes(result);

bool sqlite = string.IsNullOrEmpty(Environment.GetEnvironmentVariable("ARMAR_DATABASE"));
DirectoryInfo data = Directory.CreateTempSubdirectory("armar-");
(NodeAddress address, int httpPort) = (FreeAddress(), FreeAddress().Port);
using var bytes = new SocketBytes();
using var http = new HttpClient { BaseAddress = new Uri($"http://127.0.0.1:{httpPort}") };
using Process coordinator = Process.Start(
    new ProcessStartInfo(
        "dotnet",
        [
            Path.Combine(AppContext.BaseDirectory, "Armar.Node.dll"),
            "node",
            "--role=coordinator",
            "--workers=0",
            $"--port={address.Port}",
            $"--http-port={httpPort}",
            "--log-format=text",
            .. sqlite ? (string[])["--data", data.FullName] : [],
        ]
    )
)!;
try
{
    ActorSystem home = ActorSystem.Create("home");
    StartWorker(home);
    StartWorker(home);
    while (await GetAsync("/api/nodes") is not JsonArray nodes || nodes.Count(node => (int)node!["threads"]! > 0) < 2)
        await Task.Delay(200);

    // At this size a unit is one replication, and a new seed makes a new run.
    double bytesBefore = await bytes.TotalAsync();
    string settings =
        $$"""{"coefficients":[1],"grid":{"n":2000,"t":150,"snr":10},"predictors":[{"ar":[0.7]}],"replications":{{units}},"seed":{{Random.Shared.Next()}}}""";
    using HttpResponseMessage submitted = await http.PostAsync(
        "/api/runs",
        new FormUrlEncodedContent([new("kind", "simulation"), new("settings", settings)])
    );
    JsonNode run = JsonNode.Parse(await submitted.Content.ReadAsStringAsync())!;
    string path = $"/api/runs/{run["id"] ?? throw new InvalidOperationException(run.ToJsonString())}";

    (Stopwatch clock, TimeSpan processorBefore) = (Stopwatch.StartNew(), coordinator.TotalProcessorTime);
    for (; (string?)run["state"] == "running"; run = (await GetAsync(path))!)
        await Task.Delay(100);
    (double seconds, int done) = (clock.Elapsed.TotalSeconds, (int)run["done"]!);
    coordinator.Refresh();
    double processor = (coordinator.TotalProcessorTime - processorBefore).TotalMicroseconds / done,
        wire = (await bytes.TotalAsync() - bytesBefore) / done;
    Console.WriteLine(
        $"{done:N0} units of {result.Length:N0} bytes journalled in {(sqlite ? "SQLite" : "PostgreSQL")} in {seconds:F1} s, {run["retried"]} retried"
    );
    Console.WriteLine(
        $"{done / seconds:N0} units a second, and {processor:F0} microseconds of the coordinator's CPU for each"
    );
    Console.WriteLine($"{wire:N0} bytes on the wire for each, {wire - result.Length:N0} more than its result");
    if (sqlite)
        Console.WriteLine($"{data.EnumerateFiles().Sum(file => file.Length) / done:N0} bytes in the journal for each");
    (await http.DeleteAsync(path)).EnsureSuccessStatusCode();
}
finally
{
    coordinator.Kill();
    await coordinator.WaitForExitAsync();
    data.Delete(recursive: true);
}

static NodeAddress FreeAddress()
{
    using var probe = new TcpListener(IPAddress.Loopback, 0);
    probe.Start();
    return new NodeAddress(IPAddress.Loopback.ToString(), ((IPEndPoint)probe.LocalEndpoint).Port);
}

void StartWorker(ActorSystem home)
{
    var settings = new NodeSettings(FreeAddress(), IPAddress.Loopback, [address], Threads: 0, OpenStudy: null!);
    IActorRef worker = home.ActorOf(Props.Create<IdleWorker>($"{settings.Address}/idle00", settings.Numerics, result));
    worker.Tell(new NodeLife(settings, worker).Link);
}

async Task<JsonNode?> GetAsync(string path)
{
    try
    {
        return JsonNode.Parse(await http.GetStringAsync(path));
    }
    catch (HttpRequestException) when (!coordinator.HasExited)
    {
        return null;
    }
}
