using Armar.Studies;
using Serilog;

namespace Armar.Node.Settings;

/// <summary>A secret that is read from files, and read again when they change. Any thread may read it.</summary>
/// <param name="name">What the log calls it.</param>
/// <param name="files">None if it does not come from files.</param>
/// <param name="first">Its value at the start.</param>
/// <param name="load">Reads and checks it.</param>
internal sealed class Renewable<T>(string name, string[] files, T first, Func<T> load)
    where T : class
{
    private volatile T _current = first;
    private string? _loaded;
    private string? _refused;

    public T Current => _current;

    /// <summary>Files that cannot be used, perhaps as they are only half written, leave it as it was.</summary>
    public void Renew()
    {
        if (Contents() is not { } contents || contents == _loaded)
            return;
        try
        {
            _current = load();
            if (_loaded is not null)
                Log.Information("The {Secret:l} is renewed", name);
            _loaded = contents;
        }
        catch (InputException error)
        {
            if (contents != _refused)
            {
                Log.Warning(
                    "The {Secret:l} has changed, but the earlier one stays in use. {Reason:l}",
                    name,
                    error.Message
                );
            }
            _refused = contents;
        }
    }

    /// <summary>A pipe has no length, and reading it again could wait for ever.</summary>
    private static bool HasLength(string path) =>
        (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true, Length: > 0 };

    private string? Contents()
    {
        try
        {
            return files.Length > 0 && files.All(HasLength) ? string.Concat(files.Select(File.ReadAllText)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
