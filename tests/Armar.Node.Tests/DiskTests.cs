using Armar.Node.Tests.Cluster;
using Armar.Studies.Runs.Journals;

namespace Armar.Node.Tests;

/// <summary>Run folders that cannot be written.</summary>
[Trait("Category", "Slow")]
public sealed class DiskTests : IDisposable
{
    private const string Archive = "an archive #1?";

    private static readonly string[] Study = [.. Reference.Brief, "--methods", "ar,lasso"];

    private readonly ScratchFolder _folder = new();

    /// <summary>The command, in a mount namespace of its own where the archive is read-only even for root.</summary>
    private string[] WithReadOnlyArchive =>
        [
            "unshare",
            "--mount",
            "sh",
            "-c",
            "mount --bind -o ro \"$0\" \"$0\" && exec \"$@\"",
            _folder[Archive],
            .. Tool.UnderTest,
        ];

    [MountFact]
    public async Task A_read_only_folder_is_reported_and_reused()
    {
        await Tool.SucceedAsync([.. Study, "--out", _folder[Archive]]);

        Outcome report = await Tool.RunAsync(
            WithReadOnlyArchive,
            ["report", _folder[Archive], "--out", _folder["report"]]
        );
        Outcome reuse = await Tool.RunAsync(
            WithReadOnlyArchive,
            [.. Study, "--reuse", _folder[Archive], "--out", _folder["reuse"]]
        );
        Outcome inPlace = await Tool.RunAsync(WithReadOnlyArchive, ["report", _folder[Archive]]);

        Assert.True(report.ExitCode == 0, report.Errors);
        Assert.Equal(Tool.Tables(_folder[Archive]), Tool.Tables(_folder["report"]));
        Assert.Contains("Reused", reuse.Errors, StringComparison.Ordinal);
        Assert.Equal(
            File.ReadAllText(_folder[$"{Archive}/forecasts.csv"]),
            File.ReadAllText(_folder["reuse/forecasts.csv"])
        );
        Assert.Matches("cannot be written to.*--out DIR", inPlace.Errors);
    }

    [MountFact]
    public async Task Results_that_a_killed_run_left_in_the_log_are_read_too()
    {
        await Tool.SucceedAsync([.. Study, "--out", _folder["run"]]);
        Directory.CreateDirectory(_folder[Archive]);
        using (var finished = SqliteJournal.Open(_folder[$"run/{SqliteJournal.FileName}"]))
        using (var open = SqliteJournal.Open(_folder[SqliteJournal.FileName]))
        {
            RunRecord run = finished.Runs()[0];
            open.Admit(run, finished.Study(run.Id));
            open.Store(finished.Read(run.Id, [.. finished.Units(run.Id).Keys]));
            Programs.Run(
                "cp",
                _folder[SqliteJournal.FileName],
                _folder[$"{SqliteJournal.FileName}-wal"],
                _folder[Archive]
            );
        }

        Outcome report = await Tool.RunAsync(
            WithReadOnlyArchive,
            ["report", _folder[Archive], "--out", _folder["report"]]
        );

        Assert.True(report.ExitCode == 0, report.Errors);
        Assert.Equal(Tool.Tables(_folder["run"]), Tool.Tables(_folder["report"]));
    }

    [LinuxFact]
    public async Task A_write_that_fails_on_a_disk_with_room_is_not_called_a_full_disk()
    {
        // The runtime maps its code through a large file, unless it is told not to.
        const string Limited = "trap '' XFSZ; ulimit -f 100; DOTNET_EnableWriteXorExecute=0 exec \"$@\"";

        Outcome outcome = await Tool.RunAsync(
            ["sh", "-c", Limited, "sh", .. Tool.UnderTest],
            [.. Study, "--out", _folder.Root]
        );

        Assert.Equal(1, outcome.ExitCode);
        Assert.Contains("though its disk has room", outcome.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();
}
