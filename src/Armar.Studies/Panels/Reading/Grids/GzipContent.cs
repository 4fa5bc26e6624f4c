using System.IO.Compression;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>
/// The unpacked bytes of a gzip file. GZipStream alone takes a file that is cut short for a whole one.
/// </summary>
internal sealed class GzipContent : GZipStream
{
    private readonly uint _statedLength;
    private long _length;
    private bool _endsLine;

    /// <param name="packed">A stream that can seek.</param>
    public GzipContent(Stream packed)
        : base(packed, CompressionMode.Decompress)
    {
        // The format ends with the length of its last part, modulo 4 GiB.
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        packed.Seek(-trailer.Length, SeekOrigin.End);
        packed.ReadExactly(trailer);
        packed.Position = 0;
        _statedLength = BitConverter.ToUInt32(trailer);
    }

    // For a derived class, GZipStream reads into spans through this overload too.
    public override int Read(byte[] buffer, int offset, int count)
    {
        int read = base.Read(buffer, offset, count);
        _length += read;
        if (read > 0)
            _endsLine = buffer[offset + read - 1] == '\n';
        else if (count > 0 && !IsWhole())
            throw new InvalidDataException("It is cut short.");
        return read;
    }

    // The last of several parts is shorter than the whole, but so are most random numbers if the whole is large.
    private bool IsWhole() =>
        _statedLength == (uint)_length || (_statedLength < _length && (_endsLine || _length < 1 << 24));
}
