using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using Armar.Actors.Clustering;
using Armar.Studies.Runs.Journals;

namespace Armar.Engine.Benchmarks;

/// <summary>A real coordinator on loopback, with a SQLite journal unless ARMAR_DATABASE names another.</summary>
internal sealed class CoordinatorProcess : IDisposable
{
    private readonly DirectoryInfo _data = Directory.CreateTempSubdirectory("armar-");
    private readonly HttpClient _http = new() { BaseAddress = new Uri($"http://{FreeAddress()}") };
    private readonly string[] _arguments;
    private Process _process;

    public CoordinatorProcess(int stableAfter)
    {
        string[] arguments =
        [
            Path.Combine(AppContext.BaseDirectory, "Armar.Node.dll"),
            "node",
            "--role=coordinator",
            "--workers=0",
            $"--port={Address.Port}",
            $"--http-port={_http.BaseAddress.Port}",
            $"--stable-after={stableAfter}",
            "--log-format=text",
        ];
        _arguments = UsesSqlite ? [.. arguments, "--data", _data.FullName] : arguments;
        _process = Process.Start("dotnet", _arguments);
    }

    public static bool UsesSqlite => string.IsNullOrEmpty(Environment.GetEnvironmentVariable("ARMAR_DATABASE"));

    public NodeAddress Address { get; } = FreeAddress();

    public string JournalPath => Path.Combine(_data.FullName, SqliteJournal.FileName);

    public TimeSpan ProcessorTime => Refreshed().TotalProcessorTime;

    /// <summary>The processor time of its busiest thread. No further core can share it.</summary>
    public TimeSpan BusiestThreadTime => Refreshed().Threads.Cast<ProcessThread>().Max(TimeOf);

    public long PeakBytes => Refreshed().PeakWorkingSet64;

    public static NodeAddress FreeAddress()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return new NodeAddress(IPAddress.Loopback.ToString(), ((IPEndPoint)probe.LocalEndpoint).Port);
    }

    public async Task UntilWorkersAsync(int count)
    {
        while (await WorkersAsync() < count)
            await Task.Delay(500);
    }

    /// <summary>
    /// At this size a unit is one replication, and a new seed makes a new run. Returns the run's route.
    /// </summary>
    public async Task<string> SubmitAsync(int units)
    {
        string settings = $$"""
            {"coefficients":[1],"grid":{"n":2000,"t":150,"snr":10},"predictors":[{"ar":[0.7]}],
             "replications":{{units}},"seed":{{Random.Shared.Next()}}}
            """;
        using var form = new FormUrlEncodedContent([new("kind", "simulation"), new("settings", settings)]);
        using HttpResponseMessage response = await _http.PostAsync("/api/runs", form);
        string answer = await response.Content.ReadAsStringAsync();
        return $"/api/runs/{JsonNode.Parse(answer)!["id"] ?? throw new InvalidOperationException(answer)}";
    }

    public async Task<JsonNode> GetAsync(string route) => JsonNode.Parse(await _http.GetStringAsync(route))!;

    public async Task CancelAsync(string run) =>
        (await _http.PostAsync($"{run}/cancel", null)).EnsureSuccessStatusCode();

    public async Task DeleteAsync(string run) => (await _http.DeleteAsync(run)).EnsureSuccessStatusCode();

    public void Restart(Action whileStopped)
    {
        Kill();
        whileStopped();
        _process = Process.Start("dotnet", _arguments);
    }

    public void Dispose()
    {
        Kill();
        _http.Dispose();
        _data.Delete(recursive: true);
    }

    private static TimeSpan TimeOf(ProcessThread thread)
    {
        try
        {
            return thread.TotalProcessorTime;
        }
        catch (InvalidOperationException)
        {
            // The thread has ended since it was listed.
            return TimeSpan.Zero;
        }
    }

    private void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
        _process.Dispose();
    }

    private async Task<int> WorkersAsync()
    {
        try
        {
            return (await GetAsync("/api/nodes")).AsArray().Count(node => (int)node!["threads"]! > 0);
        }
        catch (HttpRequestException) when (!_process.HasExited)
        {
            return -1;
        }
    }

    private Process Refreshed()
    {
        _process.Refresh();
        return _process;
    }
}
