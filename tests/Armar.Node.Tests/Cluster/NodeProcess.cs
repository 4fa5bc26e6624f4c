using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace Armar.Node.Tests.Cluster;

/// <summary>A real node, which takes no option from the tester's environment and ends with its test.</summary>
internal sealed class NodeProcess : IDisposable
{
    /// <summary>A port that was given out is still free until its node starts, and must not be given again.</summary>
    private static readonly ConcurrentDictionary<int, bool> GivenPorts = [];

    private readonly ProcessStartInfo _start;
    private readonly ConcurrentQueue<string> _log = [];
    private Process _process;

    public NodeProcess(
        IEnumerable<string> args,
        string url,
        HttpClient http,
        IReadOnlyDictionary<string, string> environment = null,
        string program = null
    )
    {
        string[] command = program is null
            ? ["dotnet", Path.Combine(AppContext.BaseDirectory, "Armar.Node.dll"), .. args]
            : [program, .. args];
        _start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardError = true,
            RedirectStandardOutput = true,
        };
        _start
            .Environment.Keys.Where(name => name.StartsWith("ARMAR_", StringComparison.Ordinal))
            .Except(["ARMAR_PYTHON", "ARMAR_RSCRIPT"])
            .ToList()
            .ForEach(name => _start.Environment.Remove(name));
        foreach ((string name, string value) in environment ?? new Dictionary<string, string>())
            _start.Environment[name] = value;
        (Url, Http) = (url, http);
        http.BaseAddress = new Uri(url);
        Start();
    }

    public string Url { get; }

    public HttpClient Http { get; }

    public IReadOnlyCollection<string> Log => _log;

    public static int FreePort()
    {
        // Below the ports that the system gives to outgoing connections, so that it is still free at a restart.
        for (; ; )
        {
            int port = Random.Shared.Next(15_000, 30_000);
            if (!GivenPorts.TryAdd(port, true))
                continue;
            try
            {
                using var probe = new TcpListener(IPAddress.Loopback, port);
                probe.Start();
                return port;
            }
            catch (SocketException error)
                when (error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied) { }
        }
    }

    public static NodeProcess Coordinator(int port, params string[] options) =>
        Plain("coordinator", ["--port", $"{port}", .. options]);

    public static NodeProcess Worker(int coordinatorPort, params string[] options) =>
        Plain("worker", ["--join", $"localhost:{coordinatorPort}", "--workers", "1", .. options]);

    public void Start()
    {
        _process?.Dispose();
        _process = Process.Start(_start);
        _process.ErrorDataReceived += Keep;
        _process.OutputDataReceived += Keep;
        _process.BeginErrorReadLine();
        _process.BeginOutputReadLine();
    }

    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public async Task<int> TerminateAsync()
    {
        await Process.Start("sh", ["-c", $"kill -s TERM {_process.Id}"]).WaitForExitAsync();
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));
        return _process.ExitCode;
    }

    public Task UntilExitAsync() => _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(2));

    /// <summary>Null unless it answers with success.</summary>
    public async Task<string> TryGetAsync(string path)
    {
        try
        {
            return await Http.GetStringAsync(path);
        }
        catch (HttpRequestException)
        {
            return null;
        }
    }

    public async Task<double?> MetricAsync(string name) =>
        (await TryGetAsync("/metrics"))
            ?.Split('\n')
            .FirstOrDefault(line => line.StartsWith($"{name} ", StringComparison.Ordinal))
            is { } found
            ? double.Parse(found[name.Length..], CultureInfo.InvariantCulture)
            : null;

    public Task UntilAsync(string metric, double least) => UntilAsync(async () => await MetricAsync(metric) >= least);

    public Task UntilReadyAsync() => UntilAsync(async () => await TryGetAsync("/health/ready") is not null);

    public Task UntilLoggedAsync(string text) =>
        UntilAsync(() => Task.FromResult(_log.Any(line => line.Contains(text, StringComparison.Ordinal))));

    public async Task UntilAsync(Func<Task<bool>> condition)
    {
        for (var clock = Stopwatch.StartNew(); !await condition(); await Task.Delay(100))
        {
            if (_process.HasExited || clock.Elapsed > TimeSpan.FromMinutes(3))
                Assert.Fail($"The awaited condition never came. The node's log:\n{string.Join('\n', _log)}");
        }
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        Http.Dispose();
    }

    /// <param name="role">coordinator or worker.</param>
    /// <param name="options">Any but the HTTP port.</param>
    /// <param name="heapBytes">A limit on its heap.</param>
    /// <param name="program">Another build of the command.</param>
    public static NodeProcess Plain(string role, string[] options, long? heapBytes = null, string program = null)
    {
        int httpPort = FreePort();
        return new NodeProcess(
            ["node", "--role", role, "--http-port", $"{httpPort}", .. options],
            $"http://127.0.0.1:{httpPort}",
            new HttpClient(),
            heapBytes is null ? null : new Dictionary<string, string> { ["DOTNET_GCHeapHardLimit"] = $"{heapBytes:X}" },
            program
        );
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
            _log.Enqueue(line.Data);
    }
}
