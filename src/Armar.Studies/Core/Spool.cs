using Microsoft.Win32.SafeHandles;

namespace Armar.Studies.Core;

/// <summary>
/// A list of byte strings in a temporary file, for what may not fit in memory. One thread adds to it, and once that
/// is done any may read.
/// </summary>
internal sealed class Spool
{
    private readonly List<long> _ends = [0];
    private readonly SafeFileHandle _file;

    public Spool()
    {
        // The file is deleted while it is open, so that even a crash leaves nothing behind.
        string path = Path.GetTempFileName();
        _file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
    }

    public int Count => _ends.Count - 1;

    public void Add(ReadOnlySpan<byte> bytes)
    {
        RandomAccess.Write(_file, bytes, _ends[^1]);
        _ends.Add(_ends[^1] + bytes.Length);
    }

    public byte[] Read(int place)
    {
        long offset = _ends[place];
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)(_ends[place + 1] - offset));
        for (int read = 0; read < bytes.Length; )
        {
            int count = RandomAccess.Read(_file, bytes.AsSpan(read), offset + read);
            read += count > 0 ? count : throw new EndOfStreamException();
        }

        return bytes;
    }

    public IEnumerable<byte[]> All() => Enumerable.Range(0, Count).Select(Read);

    /// <summary>Frees the disk at once. Otherwise it is freed when the spool is collected.</summary>
    public void Delete() => _file.Dispose();
}
