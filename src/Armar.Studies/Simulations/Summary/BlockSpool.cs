using Armar.Studies.Core;
using Microsoft.Win32.SafeHandles;

namespace Armar.Studies.Simulations.Summary;

/// <summary>Keeps results in a temporary file until their rows are written, as they may not fit in memory.</summary>
internal sealed class BlockSpool
{
    private readonly List<int> _lengths = [];
    private readonly SafeFileHandle _file;
    private long _end;

    public BlockSpool()
    {
        // The file is deleted while it is open, so that even a crash leaves nothing behind.
        string path = Path.GetTempFileName();
        _file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
        File.Delete(path);
    }

    public void Add(byte[] result)
    {
        RandomAccess.Write(_file, result, _end);
        _lengths.Add(result.Length);
        _end += result.Length;
    }

    public IEnumerable<SimulationBlock> Blocks()
    {
        long offset = 0;
        foreach (int length in _lengths)
        {
            byte[] bytes = new byte[length];
            for (int read = 0; read < length; )
            {
                int count = RandomAccess.Read(_file, bytes.AsSpan(read), offset + read);
                read += count > 0 ? count : throw new EndOfStreamException();
            }
            offset += length;
            yield return SimulationBlock.Parser.ParseFrom(bytes);
        }
    }
}
