using System.Text;

namespace Armar.Fuzz;

/// <summary>Makes a new input from those that are known, by a few small changes.</summary>
internal static class Mutator
{
    private const int MostBytes = 8192;

    private static readonly byte[][] Words = Array.ConvertAll(
        (
            ",~;~\t~ "
            + "~\n~\n\n~\r~\"~'~-~.~:~/~(~)~[~]~|~=~+~%~,,~0~1~4~9~00~12~13~31~1200~2008~2300~200801~39448~99999999~"
            + "2147483647~-1~1e308~5.02K~e~p~Q~Q1~M~W53~T~Z~+01:00~ 24:00~ 23:00Z~ "
            + "00:01~Jan~Jan-Mar~IV~FY~NA~Total~date~"
            + "year~month~value~series~transform~description~all~auto~é~\0~\uFEFF"
        ).Split('~'),
        Encoding.UTF8.GetBytes
    );

    /// <summary>Each flag, and then its values.</summary>
    private static readonly string[][] Flags = Array.ConvertAll(
        [
            "target a b y a,b",
            "table 1 2 3 a",
            "dates-run down across",
            "date-column 1 2 3 1,2 1,2,3 none",
            "key-columns 1 2 1,2 none",
            "value-column 2 3",
            "skip-columns 1 2 3 1,2",
            "date-order day-first month-first year-first",
            "time-zone UTC Europe/Berlin -11:00",
            "decimal-mark point comma",
            "missing-markers 1 2008",
            "dash zero",
            "repeated-dates first last mean",
            "missing-periods blank skip",
        ],
        (string flag) => flag.Split(' ')
    );

    public static Input Mutate(List<Input> known, Random random)
    {
        Input parent = known[random.Next(known.Count)];
        byte[] bytes = parent.Bytes;
        for (int edits = 1 << random.Next(3); edits > 0; edits--)
            bytes = Edit(bytes, known[random.Next(known.Count)].Bytes, random);
        string flags = random.Next(5) == 0 ? SomeFlags(random) : parent.Flags;
        return new Input(bytes[..Math.Min(bytes.Length, MostBytes)], flags);
    }

    private static byte[] Edit(byte[] bytes, byte[] other, Random random)
    {
        (int start, int end) = Stretch(bytes, random);
        (int from, int to) = Stretch(other, random);
        byte[] own = bytes[start..end];
        byte[] replacement = random.Next(9) switch
        {
            0 => [],
            1 => [.. Enumerable.Repeat(own, random.Next(2, 14)).SelectMany(copy => copy)],
            2 => other[from..to],
            3 => [.. own, .. other[from..to]],
            4 => [.. own, .. Words[random.Next(Words.Length)]],
            5 => Array.ConvertAll(own, letter =>
                char.IsAsciiDigit((char)letter) ? (byte)random.Next('0', '9' + 1) : letter
            ),
            6 => Array.ConvertAll(own, _ => (byte)(random.Next(2) == 0 ? byte.MaxValue : random.Next(256))),
            _ => Words[random.Next(Words.Length)],
        };
        return [.. bytes[..start], .. replacement, .. bytes[end..]];
    }

    /// <summary>A few bytes, a cell or a line.</summary>
    private static (int Start, int End) Stretch(byte[] bytes, Random random)
    {
        int at = random.Next(bytes.Length + 1);
        int kind = random.Next(3);
        if (kind == 0)
            return (at, Math.Min(bytes.Length, at + random.Next(4)));
        ReadOnlySpan<byte> marks = kind == 1 ? ",;\t\n\"="u8 : "\n"u8;
        int start = bytes.AsSpan(0, at).LastIndexOfAny(marks) + 1;
        int length = bytes.AsSpan(at).IndexOfAny(marks);
        return (start, length < 0 ? bytes.Length : at + length + (kind == 1 ? 0 : 1));
    }

    private static string SomeFlags(Random random) =>
        string.Concat(
            random.GetItems(Flags, random.Next(3)).Select(flag => $" --{flag[0]} {flag[random.Next(1, flag.Length)]}")
        );
}
