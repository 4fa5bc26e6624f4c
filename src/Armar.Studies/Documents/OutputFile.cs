using System.Text;

namespace Armar.Studies.Documents;

/// <summary>A file that is yet to be written.</summary>
/// <param name="Name">Its path from the run's folder.</param>
/// <param name="Write">Writes its bytes, and leaves the stream open.</param>
internal sealed record OutputFile(string Name, Action<Stream> Write)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static OutputFile OfText(string name, Action<TextWriter> write) => new(name, stream =>
        {
            using var writer = new StreamWriter(stream, Utf8, 1 << 16, leaveOpen: true);
            write(writer);
        });

    /// <summary>A crash or a full disk leaves the old file or the new one, never a part of either.</summary>
    public void SaveIn(string folder)
    {
        string path = Path.Combine(folder, Name);
        string partial = $"{path}.partial";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        try
        {
            using (FileStream stream = File.Create(partial))
                Write(stream);
            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }
}
