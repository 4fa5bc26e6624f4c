using System.Text.RegularExpressions;

namespace Armar.Node.Tests.Manual;

/// <summary>
/// A console block: commands after a dollar sign, each with its output, where "..." stands for lines left out.
/// </summary>
internal static class Transcript
{
    private const string Gap = "...";

    /// <summary>The block as it should read, given a way to run its commands.</summary>
    public static string Replay(string block, Func<string, string> run) =>
        Regex.Replace(block, @"(?m)^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", step =>
        {
            string command = step.Groups[1].Value;
            string[] printed =
            [
                .. Lines(run(command)).Where(line => !Regex.IsMatch(line, @"^[\d,]+ of [\d,]+ units done")),
            ];
            IEnumerable<string> quoted = Quote(Lines(step.Groups[2].Value), printed);
            return string.Concat(quoted.Prepend($"$ {command}").Select(line => $"{line}\n"));
        });

    private static string[] Lines(string text) =>
        text.Trim().Length == 0 ? [] : [.. text.TrimEnd().Split('\n').Select(line => line.TrimEnd())];

    /// <summary>For each passage between gaps, the printed lines that are most like it.</summary>
    private static IEnumerable<string> Quote(string[] quoted, string[] printed)
    {
        if (quoted.Length == 0 || Matches(quoted, printed) == quoted.Length)
            return quoted;
        if (!quoted.Any(IsGap))
            return printed.Where(line => !IsAboutWork(line));

        List<string> lines = [];
        int next = 0;
        for (int start = 0; start < quoted.Length; )
        {
            string[] passage = [.. quoted.Skip(start).TakeWhile(line => !IsGap(line))];
            int length = Math.Min(passage.Length, printed.Length - next);
            int first = Enumerable
                .Range(next, start == 0 ? 1 : printed.Length - length - next + 1)
                .MaxBy(place => Matches(passage, printed[place..]));
            lines.AddRange(
                Matches(passage, printed[first..]) == passage.Length ? passage : printed[first..(first + length)]
            );
            lines.AddRange(quoted.Skip(start + passage.Length).Take(1));
            next = first + length;
            start += passage.Length + 1;
        }

        return lines;
    }

    private static bool IsGap(string line) => line.Trim() == Gap;

    private static bool IsAboutWork(string line) => line.StartsWith("Computed ", StringComparison.Ordinal);

    private static int Matches(string[] quoted, string[] printed) =>
        quoted.Zip(printed).Count(pair => Timeless(pair.First) == Timeless(pair.Second));

    private static string Timeless(string line) => Regex.Replace(line, @" in [\d.]+ (s|min)\b", "");
}
