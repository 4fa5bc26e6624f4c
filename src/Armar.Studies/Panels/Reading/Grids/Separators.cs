namespace Armar.Studies.Panels.Reading.Grids;

/// <summary>Finds the character between a text file's cells.</summary>
internal static class Separators
{
    private const int MostLines = 100;
    private const int LineStart = 200;

    // Commas and spaces also occur inside numbers and dates, so they count only when the others are absent.
    private const string Candidates = "\t;|, ";

    public static char Find(string sample)
    {
        if (
            sample.TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared, ..]
            && Candidates.Contains(declared)
        )
        {
            return declared;
        }

        List<string> lines = UnquotedLines(sample);
        if (IsPlainCsv(lines))
            return ',';

        // Titles and footnotes are prose, and their punctuation says nothing about the table.
        List<string> data = lines.FindAll(line => IsMostlyDigits(line));
        if (data.Count < 2)
            data = lines;
        foreach (char candidate in Candidates)
        {
            if (
                2 * data.FindAll(line => (candidate == ' ' ? line.Trim() : line).Contains(candidate)).Count
                > data.Count
            )
            {
                return candidate;
            }
        }

        return ',';
    }

    public static string Name(char separator) =>
        separator switch
        {
            '\t' => "tab",
            ';' => "semicolon",
            '|' => "vertical bar",
            ' ' => "spaces",
            _ => "comma",
        };

    public static bool IsMostlyDigits(ReadOnlySpan<char> line)
    {
        int digits = 0,
            letters = 0;
        foreach (char c in line[..Math.Min(line.Length, LineStart)])
        {
            digits += char.IsAsciiDigit(c) ? 1 : 0;
            letters += char.IsLetter(c) ? 1 : 0;
        }

        return digits > letters;
    }

    private static bool IsPlainCsv(List<string> lines)
    {
        if (lines.Count == 0 || lines[0].AsSpan().ContainsAny("\t;|"))
            return false;
        int commas = lines[0].AsSpan().Count(',');

        // The sample may end in the middle of its last line.
        for (int line = 1; line < Math.Max(lines.Count - 1, Math.Min(lines.Count, 2)); line++)
        {
            if (lines[line].AsSpan().Count(',') != commas)
                return false;
        }

        return commas > 0;
    }

    // What stands in quotes is kept for its digits, but loses its separators.
    private static List<string> UnquotedLines(string sample)
    {
        var lines = new List<string>();
        using var text = new StringReader(sample);
        while (lines.Count < MostLines && text.ReadLine() is { } line)
        {
            string[] parts = line.Split('"');
            for (int quoted = 1; quoted < parts.Length; quoted += 2)
                parts[quoted] = string.Concat(parts[quoted].Split(Candidates.ToCharArray()));
            if (!string.IsNullOrWhiteSpace(line))
                lines.Add(string.Concat(parts));
        }

        return lines;
    }
}
