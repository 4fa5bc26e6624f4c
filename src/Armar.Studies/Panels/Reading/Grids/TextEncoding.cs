using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Armar.Studies.Core;

namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Finds how a text file's bytes stand for characters.</summary>
internal static class TextEncoding
{
    private const int Sample = 4096;

    public static Encoding Of(ReadOnlySpan<byte> bytes, string source, string? named, ReadingNotes readingNotes)
    {
        Encoding encoding = Marked(bytes) ?? (named is null ? Guess(bytes, source, readingNotes) : Named(named));
        readingNotes.Describe("encoding", encoding.WebName);
        return encoding;
    }

    private static Encoding? Marked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };

    private static Encoding Guess(ReadOnlySpan<byte> bytes, string source, ReadingNotes readingNotes)
    {
        ReadOnlySpan<byte> start = bytes[..Math.Min(bytes.Length, Sample)];
        if (start.IndexOf("\0"u8) >= 0 && 50 * start.Count((byte)0) > start.Length)
            return Utf16(start) ?? throw NotATable(source);
        if (Utf8.IsValid(bytes))
            return Encoding.UTF8;
        if (StrayByte(bytes) is { } stray)
        {
            int line = bytes[..stray].Count((byte)'\n') + 1;
            readingNotes.Notes.Add(
                $"The file is UTF-8 but for a few bytes, first in line {line}. They were read as '\uFFFD'."
            );
            return Encoding.UTF8;
        }

        if (start.ContainsAnyInRange((byte)1, (byte)8))
            throw NotATable(source);
        readingNotes.Notes.Add(
            "The file is not UTF-8 and was read as Windows-1252. "
                + "If names look wrong, give --encoding, such as windows-1250."
        );
        return Named("windows-1252");
    }

    private static InputException NotATable(string source) =>
        new($"{source}: this is not a CSV, Excel, Parquet, Arrow or Stata file. Save the data as one of those.");

    // The first invalid byte of a text whose other letters are clearly UTF-8, as after an edit in an old program.
    private static int? StrayByte(ReadOnlySpan<byte> bytes)
    {
        int valid = 0;
        int invalid = 0;
        int first = 0;
        for (int at = 0; bytes[at..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int skipped; )
        {
            at += skipped;
            if (Rune.DecodeFromUtf8(bytes[at..], out _, out int length) == OperationStatus.Done)
                valid++;
            else if (invalid++ == 0)
                first = at;
            at += length;
        }

        return valid > 4L * invalid ? first : null;
    }

    // Digits and separators have a zero byte each in UTF-16, always on the same side.
    private static Encoding? Utf16(ReadOnlySpan<byte> start)
    {
        int even = 0;
        int odd = 0;
        for (int at = 0; at + 1 < start.Length; at += 2)
        {
            even += start[at] == 0 ? 1 : 0;
            odd += start[at + 1] == 0 ? 1 : 0;
        }

        if (Math.Max(even, odd) < start.Length / 4 || Math.Min(even, odd) > start.Length / 50)
            return null;
        return odd > even ? Encoding.Unicode : Encoding.BigEndianUnicode;
    }

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            string[] usual =
            [
                "utf-8",
                "utf-16",
                "windows-1250",
                "windows-1251",
                "windows-1252",
                "shift_jis",
                "gb18030",
            ];
            throw new InputException($"--encoding: '{name}' is not an encoding. {Spelling.Advice(name, usual)}");
        }
    }
}
