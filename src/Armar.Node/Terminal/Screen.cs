using System.Globalization;
using Armar.Studies.Documents;

namespace Armar.Node.Terminal;

/// <summary>Results go to standard output, and all else to standard error. No text can move the cursor or change colours.</summary>
internal sealed class Screen(TextWriter output, TextWriter errors)
{
    private const string Gutter = "  ";

    public TextWriter Errors => errors;

    public bool IsInteractive =>
        errors == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public void Print(string line) => output.WriteLine(Plain(line));

    public void Status(string line) => errors.WriteLine(Plain(line));

    public int Fail(string message, int exitCode)
    {
        Status($"error: {message}");
        return exitCode;
    }

    public void Print(string title, IEnumerable<(string Label, string Value)> facts)
    {
        Print(title);
        (string Label, string Value)[] all = [.. facts];
        foreach ((string label, string value) in all)
            Print($"{Gutter}{label.PadRight(all.Max(fact => fact.Label.Length))}{Gutter}{value}");
        Print("");
    }

    public void Print(Exhibit exhibit)
    {
        int[] widths =
        [
            .. exhibit.Columns.Select(
                (heading, i) => exhibit.Rows.Select(row => row[i].Length).Append(heading.Length).Max()
            ),
        ];
        Print(exhibit.Title);
        foreach (
            string[] row in exhibit
                .Rows.Prepend([.. widths.Select(width => new string('-', width))])
                .Prepend(exhibit.Columns)
        )
        {
            Print(
                (
                    Gutter
                    + string.Join(
                        Gutter,
                        row.Select((cell, i) => i < exhibit.Labels ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))
                    )
                ).TrimEnd()
            );
        }
        if (exhibit.Note.Length > 0)
            Print(Gutter + exhibit.Note);
        Print("");
    }

    /// <summary>Control characters, and those that turn the direction of writing, become a visible mark.</summary>
    private static string Plain(string text) =>
        string.Concat(
            text.Select(letter =>
                char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format ? '?' : letter
            )
        );
}
