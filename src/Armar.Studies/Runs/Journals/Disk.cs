namespace Armar.Studies.Runs.Journals;

/// <summary>What a journal must know of the file system that holds its folder.</summary>
internal static class Disk
{
    private const int TrialBytes = 1 << 20;

    /// <summary>
    /// Shared among machines, though .NET may not say so. Those of FUSE include sshfs and cloud drives.
    /// </summary>
    private static readonly string[] SharedFormats =
    [
        "nfs",
        "cifs",
        "smb",
        "9p",
        "v9fs",
        "virtiofs",
        "vboxsf",
        "lustre",
        "gpfs",
        "beegfs",
        "wekafs",
        "panfs",
        "ceph",
        "fuse",
    ];

    /// <summary>Whether other machines may have the folder's files open too.</summary>
    public static bool IsOnNetwork(string folder)
    {
        if (folder.StartsWith(@"\\", StringComparison.Ordinal))
            return true;
        try
        {
            var drive = new DriveInfo(folder);
            return IsOnNetwork(drive.DriveType, drive.DriveFormat);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static bool IsOnNetwork(DriveType type, string format) =>
        type == DriveType.Network
        || (format != "fuseblk" && SharedFormats.Any(shared => format.StartsWith(shared, StringComparison.Ordinal)));

    /// <summary>Found by writing, since a quota does not show in the disk's free space.</summary>
    public static bool IsFull(string folder)
    {
        try
        {
            string path = Path.Combine(folder, $".{Path.GetRandomFileName()}");
            using FileStream trial = File.Create(path, bufferSize: 1, FileOptions.DeleteOnClose);
            trial.Write(new byte[TrialBytes]);
            trial.Flush(flushToDisk: true);
            return false;
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // ENOSPC and EDQUOT on Linux and macOS, and their kin on Windows.
            int code = error.HResult & 0xFFFF;
            return OperatingSystem.IsWindows() ? code is 39 or 112 or 1295 : code is 28 or 69 or 122;
        }
    }
}
