using System.Diagnostics;

namespace Armar.Studies.Methods.External.Processes;

/// <summary>
/// Ties a process, and those that it starts, to this one. The tie is a handle that only this process holds, so the
/// system closes it however this process ends, and it works though the other is stuck in compiled code.
/// </summary>
internal sealed class ProcessGuard : IDisposable
{
    /// <summary>It waits for its input to close, ends the process and its group, and deletes their folder.</summary>
    private const string Watchdog = """
        trap '' HUP INT TERM
        read -r line
        kill -s KILL -- "-$1" "$1"
        rm -rf -- "$2" || { sleep 1; rm -rf -- "$2"; }
        """;

    private static readonly string? Setsid = Array.Find(["/usr/bin/setsid", "/bin/setsid"], File.Exists);

    private readonly string _folder;
    private readonly Process? _watchdog;
    private readonly IDisposable _tie;
    private int _kills;

    private ProcessGuard(Process process, string folder)
    {
        Process = process;
        _folder = folder;
        if (OperatingSystem.IsWindows())
        {
            _tie = WindowsJob.Around(process);
        }
        else
        {
            _watchdog = StartApart(
                new ProcessStartInfo("/bin/sh", ["-c", Watchdog, "armar-watchdog", $"{process.Id}", folder])
            );
            _tie = _watchdog.StandardInput;
        }

        // At once, before the system can give the process's id to another.
        process.Exited += (_, _) => Kill();
        process.EnableRaisingEvents = true;
    }

    public Process Process { get; }

    public bool HasKilled => Volatile.Read(ref _kills) > 0;

    /// <summary>The process runs no user's code until it is sent a request, and by then it is guarded.</summary>
    public static ProcessGuard Start(ProcessStartInfo start, string folder) => new(StartApart(start), folder);

    public void Kill()
    {
        if (Interlocked.Increment(ref _kills) > 1)
            return;

        // Without a group of its own, its children are found by their parents.
        if (Setsid is null || _watchdog is { HasExited: true })
            Process.Kill(entireProcessTree: true);
        _tie.Dispose();
    }

    public void Dispose()
    {
        Kill();
        Process.WaitForExit();
        if (_watchdog is null)
        {
            DeleteFolder();
        }
        else
        {
            _watchdog.WaitForExit();
            _watchdog.StandardOutput.Dispose();
            _watchdog.StandardError.Dispose();
            _watchdog.Dispose();
        }
        Process.Dispose();
    }

    /// <summary>
    /// In a session of its own where it can be, so that Ctrl+C reaches Armar alone and looks like no crash.
    /// </summary>
    private static Process StartApart(ProcessStartInfo start)
    {
        if (Setsid is not null)
        {
            start.ArgumentList.Insert(0, start.FileName);
            start.FileName = Setsid;
        }

        start.CreateNoWindow = true;
        start.RedirectStandardInput = true;
        start.RedirectStandardOutput = true;
        start.RedirectStandardError = true;
        start.StandardInputEncoding = System.Text.Encoding.ASCII;
        return Process.Start(start)!;
    }

    private void DeleteFolder()
    {
        try
        {
            Directory.Delete(_folder, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // A temporary file that is still open is no reason to fail a run.
        }
    }
}
