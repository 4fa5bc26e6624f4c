using Armar.Studies.Core;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Loads a file, or says why it cannot be loaded.</summary>
internal static class FileBytes
{
    public static byte[] Read(string path) => Explained(path, () =>
        {
            using FileStream file = Open(path);
            if (!file.CanSeek || file.Length == 0)
                return ReadToEnd(file, path);
            Limits.CheckBytes(path, file.Length);
            byte[] bytes = new byte[file.Length];
            file.ReadExactly(bytes);
            return bytes;
        });

    /// <summary>A spreadsheet may still have the file open for writing.</summary>
    public static FileStream Open(string path) =>
        Explained(path, () =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
        );

    /// <summary>Loads a stream whose length is not known beforehand.</summary>
    public static byte[] ReadToEnd(Stream stream, string source)
    {
        var chunks = new List<byte[]>();
        byte[] buffer = new byte[1 << 20];
        long length = 0;
        for (int read; (read = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false)) > 0; )
        {
            Limits.CheckBytes(source, length += read);
            chunks.Add(buffer[..read]);
        }

        byte[] bytes = new byte[length];
        for (int chunk = 0; chunk < chunks.Count; chunk++)
            chunks[chunk].CopyTo(bytes, chunk * buffer.Length);
        return bytes;
    }

    private static T Explained<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"{path}: {Explain(path, error)}");
        }
    }

    private static string Explain(string path, Exception error) =>
        error switch
        {
            _ when Directory.Exists(path) => "this is a folder. Name a file in it.",
            FileNotFoundException => $"there is no such file. {Neighbours(path)}",
            DirectoryNotFoundException or ArgumentException => "there is no such file. Check the path.",
            UnauthorizedAccessException => "you may not read this file. Check its permissions.",
            _ => $"the file cannot be read. {error.Message}",
        };

    private static string Neighbours(string path)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".";
        var listing = new EnumerationOptions { IgnoreInaccessible = true };
        string[] names =
        [
            .. new DirectoryInfo(folder)
                .EnumerateFiles("*" + Path.GetExtension(path), listing)
                .Select(file => file.Name)
                .Order(),
        ];
        return names.Length == 0 ? "Check the path." : Spelling.Advice(Path.GetFileName(path), names);
    }
}
