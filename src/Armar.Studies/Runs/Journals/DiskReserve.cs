namespace Armar.Studies.Runs.Journals;

/// <summary>A file that holds space beside a journal, for cancelling and deleting runs once the disk is full.</summary>
internal sealed class DiskReserve
{
    public const string FileName = "journal.reserve";

    private const long MostBytes = 16 << 20;

    private readonly string _path;

    public DiskReserve(string folder)
    {
        _path = Path.Combine(folder, FileName);

        // Windows tells the size of drives alone, and the folder may be on a share.
        long disk = OperatingSystem.IsWindows() ? 0 : new DriveInfo(folder).TotalSize;
        Bytes = disk > 0 ? Math.Min(MostBytes, disk / 4) : MostBytes;
        IsHeld = File.Exists(_path) && new FileInfo(_path).Length == Bytes;
    }

    public long Bytes { get; }

    public bool IsHeld { get; private set; }

    /// <summary>False if the disk lacks room for it, and for some results besides.</summary>
    public bool TryHold()
    {
        if (IsHeld)
            return true;
        try
        {
            Allocate(Bytes + (Bytes / 4));
            Allocate(Bytes);
            IsHeld = true;
        }
        catch (IOException)
        {
            Release();
        }

        return IsHeld;
    }

    public void Release()
    {
        File.Delete(_path);
        IsHeld = false;
    }

    private void Allocate(long bytes)
    {
        var options = new FileStreamOptions
        {
            Mode = FileMode.Create,
            Access = FileAccess.Write,
            PreallocationSize = bytes,
        };
        using var file = new FileStream(_path, options);
        file.SetLength(bytes);
    }
}
