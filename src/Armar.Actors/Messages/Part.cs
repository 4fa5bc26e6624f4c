namespace Armar.Actors.Messages;

/// <summary>A piece of some bytes, small enough for a message: Akka drops those over 128,000 bytes.</summary>
internal readonly record struct Part(int Offset, int Total, ReadOnlyMemory<byte> Bytes)
{
    public const int Size = 96_000;

    public int End => Offset + Bytes.Length;

    /// <summary>The offset that was asked for, or the beginning if the whole has no such offset.</summary>
    public static int Within(byte[] whole, int offset) => (uint)offset < whole.Length ? offset : 0;

    public static Part Of(byte[] whole, int offset) =>
        new(offset, whole.Length, whole.AsMemory(offset, Math.Min(Size, whole.Length - offset)));

    public static IEnumerable<Part> Split(byte[] whole, int from = 0)
    {
        for (int offset = from; offset == from || offset < whole.Length; offset += Size)
            yield return Of(whole, offset);
    }
}

/// <summary>
/// Joins parts that arrive in order. After a lost part it waits for that part, or for a new beginning.
/// </summary>
internal sealed class PartJoiner
{
    private byte[] _whole = [];

    public int Received { get; private set; }

    /// <summary>The whole once its last part is here, and null until then.</summary>
    public byte[]? Add(Part part)
    {
        if (part.Offset == 0)
            (_whole, Received) = (new byte[part.Total], 0);
        else if (part.Total != _whole.Length)
            Received = 0;
        if (part.Offset != Received || part.End > _whole.Length)
            return null;
        part.Bytes.CopyTo(_whole.AsMemory(part.Offset));
        Received = part.End;
        return Received == _whole.Length ? _whole : null;
    }
}
