namespace Armar.Studies.Documents;

/// <summary>
/// Saves files as one change to a folder. All are written aside and every old one is checked before any is replaced,
/// so that neither a full disk nor a table that is open in Excel leaves some old and some new.
/// </summary>
internal static class FolderSave
{
    /// <summary>A virus scanner or an indexer holds a new file for a moment, so a refusal is tried again.</summary>
    private const int Attempts = 10;

    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(100);

    /// <param name="folder">It is made if need be.</param>
    /// <param name="files">They replace any of the same names, in this order.</param>
    /// <param name="stale">The names of files to delete.</param>
    /// <exception cref="IOException">A file cannot be written or replaced. The message names it.</exception>
    public static void Save(string folder, IReadOnlyList<OutputFile> files, IReadOnlyList<string>? stale = null)
    {
        string[] paths = [.. files.Select(file => PathOf(folder, file.Name))];
        string[] stalePaths = [.. (stale ?? []).Select(name => PathOf(folder, name))];
        List<string> partials = [];
        try
        {
            foreach ((OutputFile file, string path) in files.Zip(paths))
            {
                Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
                using FileStream stream = File.Create(Partial(path));
                partials.Add(Partial(path));
                file.Write(stream);
            }

            CheckReplaceable([.. paths, .. stalePaths]);
            foreach (string path in paths)
                Change(path, () => File.Move(Partial(path), path, overwrite: true));
            partials.Clear();
            foreach (string path in stalePaths)
                Change(path, () => File.Delete(path));
        }
        finally
        {
            partials.ForEach(File.Delete);
        }
    }

    /// <exception cref="IOException">One of these files could not be replaced, moved or deleted.</exception>
    public static void CheckReplaceable(IEnumerable<string> paths)
    {
        foreach (string path in paths)
        {
            if (Directory.Exists(path))
                throw new IOException($"{path} is a folder, where a file is to go. Move it away. No file was changed.");
            if (File.Exists(path) && Refusal(() => Probe(path)) is { } refusal)
                throw new IOException($"{Advice(path, refusal)} No file was changed.", refusal);
        }
    }

    private static string Advice(string path, Exception refusal) =>
        IsInUse(refusal)
            ? $"{path} is open in another program, such as Excel. Close it there."
            : $"{path} cannot be replaced. {refusal.Message.TrimEnd('.')}. Close it if it is open in another program.";

    /// <summary>EWOULDBLOCK on Linux and on macOS, and Windows' sharing violation.</summary>
    public static bool IsInUse(Exception error) => error is IOException && (error.HResult & 0xFFFF) is 11 or 35 or 32;

    private static string PathOf(string folder, string name) =>
        Path.Combine(folder, name.Replace('/', Path.DirectorySeparatorChar));

    private static string Partial(string path) => $"{path}.partial";

    /// <summary>
    /// Windows replaces no file that is open or read-only. Elsewhere neither matters, and only a lock is heeded.
    /// </summary>
    private static void Probe(string path)
    {
        if (OperatingSystem.IsWindows())
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None).Dispose();
            return;
        }

        try
        {
            File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
        }
        catch (Exception error) when (error is UnauthorizedAccessException or FileNotFoundException)
        {
            // A file that cannot be read, or a link to nothing, can still be replaced.
        }
    }

    /// <summary>This fails only if a program opens the file after it was checked.</summary>
    private static void Change(string path, Action change)
    {
        if (Refusal(change) is { } refusal)
            throw new IOException($"{Advice(path, refusal)} Some files are new and some old until then.", refusal);
    }

    /// <summary>Null once it is done, or else the last error.</summary>
    private static Exception? Refusal(Action action)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                action();
                return null;
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException)
            {
                if (attempt == Attempts)
                    return error;
                Thread.Sleep(Pause);
            }
        }
    }
}
