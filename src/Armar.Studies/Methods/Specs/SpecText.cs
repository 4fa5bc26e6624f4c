using System.Buffers;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace Armar.Studies.Methods.Specs;

/// <summary>The punctuation of method specs: separators count only outside brackets and quotes.</summary>
internal static class SpecText
{
    private const int MostDepth = 8;

    private static readonly SearchValues<char> Punctuation = SearchValues.Create("()[]|,=+'\"");

    /// <summary>The parts between separators, trimmed.</summary>
    /// <exception cref="FormatException">A bracket or a quote is not closed.</exception>
    public static List<string> Split(string text, char separator)
    {
        List<string> parts = [];
        var awaited = new Stack<char>();
        int start = 0;
        for (int at = 0; at < text.Length; at++)
        {
            char letter = text[at];
            if (OpensQuote(text, at))
            {
                at = EndOfQuote(text, at);
            }
            else if (letter == separator && awaited.Count == 0)
            {
                parts.Add(text[start..at].Trim());
                start = at + 1;
            }
            else
            {
                TrackBrackets(letter, awaited);
            }
        }

        if (awaited.Count > 0)
            throw new FormatException($"a '{awaited.Peek()}' is missing");
        parts.Add(text[start..].Trim());
        return parts;
    }

    /// <summary>
    /// The bracket that opens a spec's keys, or -1. One in a script's path, as in Files (x86), opens none.
    /// </summary>
    /// <exception cref="FormatException">A bracket or a quote is not closed.</exception>
    public static int StartOfKeys(string body)
    {
        int last = body.TrimEnd().Length - Split(body, ':')[^1].Length;
        if (last < body.Length && OpensQuote(body, last))
            last = EndOfQuote(body, last);
        return body.IndexOf('(', last);
    }

    /// <summary>A list in square brackets, quoted text, a number, a switch or a word.</summary>
    public static JsonNode ParseValue(string text)
    {
        if (text is ['[', .., ']'])
            return new JsonArray([.. Split(text[1..^1], ',').Where(item => item.Length > 0).Select(ParseValue)]);
        if (text is ['"', .., '"'] or ['\'', .., '\''])
            return text[1..^1];
        if (text.Length == 0)
            throw new FormatException("a value is missing");
        return IsLiteral(text) ? JsonNode.Parse(text)! : text;
    }

    /// <summary>The text that parses to this value.</summary>
    public static string Format(JsonNode value)
    {
        if (value is JsonArray items)
            return $"[{string.Join(',', items.Select(item => Format(item!)))}]";
        string text = value.ToString();
        bool isWord =
            text.Length > 0 && text == text.Trim() && !text.AsSpan().ContainsAny(Punctuation) && !IsLiteral(text);
        if (isWord || value.GetValueKind() != JsonValueKind.String)
            return text;
        return text.Contains('"', StringComparison.Ordinal) ? $"'{text}'" : $"\"{text}\"";
    }

    /// <summary>An apostrophe within a word opens nothing.</summary>
    private static bool OpensQuote(string text, int at) =>
        text[at] is '"' or '\'' && text.AsSpan(0, at).TrimEnd() is [.., '=' or '|' or '[' or ',' or ':'];

    private static int EndOfQuote(string text, int start)
    {
        int end = text.IndexOf(text[start], start + 1);
        return end >= 0 ? end : throw new FormatException($"a closing {text[start]} is missing");
    }

    private static void TrackBrackets(char letter, Stack<char> awaited)
    {
        if (letter is '(' or '[')
            awaited.Push(letter == '(' ? ')' : ']');
        else if (letter is ')' or ']' && !(awaited.TryPop(out char closing) && closing == letter))
            throw new FormatException($"a '{letter}' closes nothing");
        if (awaited.Count > MostDepth)
            throw new FormatException($"brackets may be nested {MostDepth} deep at most");
    }

    /// <summary>Whether JSON would read it as a switch or a number.</summary>
    private static bool IsLiteral(string text)
    {
        if (text is "true" or "false")
            return true;
        try
        {
            return (char.IsAsciiDigit(text[0]) || text[0] == '-')
                && JsonNode.Parse(text)?.GetValueKind() == JsonValueKind.Number;
        }
        catch (JsonException)
        {
            return false;
        }
    }
}
