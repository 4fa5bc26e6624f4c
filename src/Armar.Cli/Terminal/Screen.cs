using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Armar.Studies.Documents;

namespace Armar.Cli.Terminal;

/// <summary>
/// Results go to standard output, and all else to standard error. No text can move the cursor or change colours.
/// </summary>
internal sealed class Screen(TextWriter output, TextWriter errors)
{
    private const string Gutter = "  ";

    public TextWriter Errors => errors;

    public bool IsInteractive =>
        errors == Console.Error && !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";

    public void Print(string line) => output.WriteLine(Plain(line));

    public void Status(string line) => errors.WriteLine(Plain(line));

    public void Warn(string warning) => TextLines.Wrap(warning, "warning: ").ForEach(Status);

    public int Fail(string message, int exitCode)
    {
        Status($"error: {message}");
        return exitCode;
    }

    public void Print(string title, IEnumerable<(string Label, string Value)> facts)
    {
        Print(title);
        (string Label, string Value)[] all = [.. facts];
        int labelWidth = all.Select(fact => fact.Label.Length).DefaultIfEmpty().Max();
        foreach ((string label, string value) in all)
            Print($"{Gutter}{label.PadRight(labelWidth)}{Gutter}{value}");
        Print("");
    }

    public void Print(Exhibit exhibit)
    {
        TextTable.Whole(exhibit).ForEach(Print);
        Print("");
    }

    /// <summary>JSON's own escapes keep it safe, so names reach a program as they are.</summary>
    public void Print(JsonObject json) =>
        output.WriteLine(json.ToJsonString(new JsonSerializerOptions { WriteIndented = true }));

    /// <summary>Control characters, and those that turn the direction of writing, become a visible mark.</summary>
    private static string Plain(string text) =>
        string.Concat(
            text.Select(letter =>
                char.GetUnicodeCategory(letter) is UnicodeCategory.Control or UnicodeCategory.Format ? '?' : letter
            )
        );
}
