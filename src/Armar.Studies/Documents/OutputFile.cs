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
}
