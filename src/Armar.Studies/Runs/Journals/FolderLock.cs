using Armar.Studies.Documents;

namespace Armar.Studies.Runs.Journals;

/// <summary>
/// Keeps a second process out of a folder. The system lets go of it when its holder dies, however that happens.
/// </summary>
internal static class FolderLock
{
    public static IDisposable Take(string folder)
    {
        string path = Path.Combine(folder, ".lock");
        try
        {
            Directory.CreateDirectory(folder);
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error)
            when (error.GetType() == typeof(IOException) && File.Exists(path) && FolderSave.IsInUse(error))
        {
            throw new InputException(
                $"Another armar process is using {folder}. Wait for it to end, or use another folder."
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                File.Exists(folder)
                    ? $"{folder} is a file, where a folder is needed."
                    : $"{folder} cannot be written to. {error.Message}"
            );
        }
    }
}
