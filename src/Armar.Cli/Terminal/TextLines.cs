namespace Armar.Cli.Terminal;

/// <summary>Fits prose to the width of a terminal.</summary>
internal static class TextLines
{
    public const int Width = 100;

    private const string Ellipsis = "...";

    /// <summary>Breaks at spaces. The first line starts with the prefix, and the others are indented as far.</summary>
    public static List<string> Wrap(string text, string prefix = "")
    {
        int room = Width - prefix.Length;
        List<string> lines = [];
        ReadOnlySpan<char> rest = text.AsSpan().Trim();
        do
        {
            int length = FirstLineLength(rest, room);
            string start = lines.Count == 0 ? prefix : new string(' ', prefix.Length);
            lines.Add($"{start}{rest[..length]}".TrimEnd());
            rest = rest[length..].TrimStart();
        } while (!rest.IsEmpty);
        return lines;
    }

    /// <summary>The first lines, with a mark at the end if there were more.</summary>
    public static List<string> First(List<string> lines, int most)
    {
        if (lines.Count <= most)
            return lines;
        string last = lines[most - 1];
        return [.. lines.Take(most - 1), last[..Math.Min(last.Length, Width - Ellipsis.Length)] + Ellipsis];
    }

    /// <summary>Cuts out the middle, as the members of a grid differ at their ends.</summary>
    public static string Shorten(string text, int most)
    {
        if (text.Length <= most)
            return text;
        int head = (most - Ellipsis.Length) / 3;
        int tail = most - Ellipsis.Length - head;
        return $"{text[..head]}{Ellipsis}{text[^tail..]}";
    }

    private static int FirstLineLength(ReadOnlySpan<char> text, int room)
    {
        if (text.Length <= room)
            return text.Length;
        int space = text[..(room + 1)].LastIndexOf(' ');
        while (space > 0 && IsBesideSign(text, space))
            space = text[..space].LastIndexOf(' ');
        return space > 0 ? space : room;
    }

    /// <summary>A phrase such as "p = 0.04" stays on one line, with any stars before it.</summary>
    private static bool IsBesideSign(ReadOnlySpan<char> text, int space) =>
        text[space..] is [_, '=' or '<', ' ', ..] || text[..space] is [.., ' ', '=' or '<'] or [.., '*'];
}
