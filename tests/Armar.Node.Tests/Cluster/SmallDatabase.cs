using Armar.Node.Tests.Deployment;

namespace Armar.Node.Tests.Cluster;

/// <summary>A PostgreSQL server on loopback, whose tables lie on a small disk and whose own log has room.</summary>
internal sealed class SmallDatabase : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public SmallDatabase(int megabytes)
    {
        int port = NodeProcess.FreePort();
        Url = $"postgresql://postgres@127.0.0.1:{port}/postgres";
        Directory.CreateDirectory(_folder["disk"]);
        Programs.Run("mount", "-t", "tmpfs", "-o", $"size={megabytes}m", "armar-test", _folder["disk"]);
        Programs.Run("chown", "-R", "postgres", _folder.Root);
        Run("initdb", "-A", "trust", "--no-sync", "--waldir", _folder["wal"]);
        Run("pg_ctl", "-l", "log", "-o", $"-F -h 127.0.0.1 -p {port} -k ''", "start");
    }

    public string Url { get; }

    public void Dispose()
    {
        Run("pg_ctl", "-m", "immediate", "stop");
        Programs.Run("umount", "--lazy", _folder["disk"]);
        _folder.Dispose();
    }

    private void Run(string program, params string[] args)
    {
        string[] asPostgres =
        [
            "--chdir",
            _folder.Root,
            "setpriv",
            "--reuid=postgres",
            "--regid=postgres",
            "--clear-groups",
        ];
        Programs.Run("env", [.. asPostgres, $"{Needs.PostgresPrograms}/{program}", "-D", "disk/data", .. args]);
    }
}
