using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;

namespace Armar.Studies.Panels.Reading.Typed;

/// <summary>Reads a Stata file's numbers and texts one after another, in its byte order.</summary>
internal sealed class StataBytes(byte[] bytes)
{
    public int Position { get; set; }

    public bool IsBigEndian { get; set; }

    public int Remaining => bytes.Length - Position;

    public ReadOnlySpan<byte> Take(long count)
    {
        if (count < 0 || count > Remaining)
            throw new InvalidDataException("It is cut short.");
        Position += (int)count;
        return bytes.AsSpan(Position - (int)count, (int)count);
    }

    /// <summary>An unsigned whole number of up to eight bytes.</summary>
    public long Whole(int size)
    {
        Span<byte> wide = stackalloc byte[sizeof(long)];
        Take(size).CopyTo(wide);
        if (IsBigEndian)
            wide[..size].Reverse();
        return BinaryPrimitives.ReadInt64LittleEndian(wide);
    }

    public string Text(long size) => Decode(Take(size));

    /// <summary>Passes over a tag if it comes next, and says whether it did.</summary>
    public bool Skips(ReadOnlySpan<byte> tag)
    {
        bool isNext = bytes.AsSpan(Position).StartsWith(tag);
        Position += isNext ? tag.Length : 0;
        return isNext;
    }

    public void Expect(ReadOnlySpan<byte> tag)
    {
        if (!Skips(tag))
            throw new InvalidDataException($"It lacks {Encoding.ASCII.GetString(tag)}.");
    }

    /// <summary>A text up to its first zero byte. Files from before Stata 14 do not name their encoding.</summary>
    public static string Decode(ReadOnlySpan<byte> text)
    {
        if (text.IndexOf((byte)0) is >= 0 and int end)
            text = text[..end];
        return (Utf8.IsValid(text) ? Encoding.UTF8 : Encoding.Latin1).GetString(text);
    }
}
