using System.Text;

namespace Armar.Studies.Documents;

internal static class AtomicFile
{
    /// <summary>A crash or a full disk leaves the old file or the new one, never a part of either.</summary>
    public static void Write(string path, Action<TextWriter> write)
    {
        string partial = $"{path}.partial";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using (var writer = new StreamWriter(partial, append: false, new UTF8Encoding(false), 1 << 16))
                write(writer);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
