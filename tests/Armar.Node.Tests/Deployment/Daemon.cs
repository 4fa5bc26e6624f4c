using System.Collections.Concurrent;
using System.Diagnostics;

namespace Armar.Node.Tests.Deployment;

/// <summary>A program that runs beside a test and ends with it. It gets only the path and a home folder.</summary>
internal sealed class Daemon : IDisposable
{
    private readonly ConcurrentQueue<string> _lines = [];
    private readonly Process _process;

    public Daemon(string home, params string[] command)
    {
        var start = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = home,
        };
        start.Environment.Clear();
        start.Environment["PATH"] = Environment.GetEnvironmentVariable("PATH");
        start.Environment["HOME"] = home;
        _process = Process.Start(start);
        _process.OutputDataReceived += Keep;
        _process.ErrorDataReceived += Keep;
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public bool HasEnded => _process.HasExited;

    /// <summary>Both of its outputs.</summary>
    public string Log => string.Join('\n', _lines);

    public string LogTail => string.Join('\n', _lines.TakeLast(25));

    public async Task<int> EndAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(TimeSpan.FromMinutes(15));
        return _process.ExitCode;
    }

    public async Task<string> SucceedAsync()
    {
        Assert.True(await EndAsync() == 0, Log);
        return Log;
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private void Keep(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is not null)
            _lines.Enqueue(line.Data);
    }
}
