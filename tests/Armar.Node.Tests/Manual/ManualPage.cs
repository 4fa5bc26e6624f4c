using System.Text.RegularExpressions;

namespace Armar.Node.Tests.Manual;

/// <summary>A page of the manual, or another Markdown file of the repository.</summary>
internal sealed record ManualPage(string Name)
{
    public static IEnumerable<ManualPage> All =>
        Directory
            .GetFiles(Repository.File("docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")
            .Concat(["README.md", "CONTRIBUTING.md", "examples/README.md"])
            .Order(StringComparer.Ordinal)
            .Select(name => new ManualPage(name));

    /// <summary>Whether the tests are to rewrite what the manual quotes, and not check it.</summary>
    public static bool IsUpdating => Environment.GetEnvironmentVariable("ARMAR_UPDATE_DOCS") == "1";

    public string Text => File.Exists(FullPath) ? File.ReadAllText(FullPath).ReplaceLineEndings("\n") : "";

    public string Prose => Regex.Replace(Text, "(?ms)^ *```.*?^ *```$", "");

    public string FullPath => Repository.File(Name);

    public string[] Blocks(string language) =>
        [.. Regex.Matches(Text, $"(?ms)^```{language}\n(.*?)^```$").Select(block => block.Groups[1].Value)];

    /// <summary>Requires that the page has this text, or gives it that.</summary>
    public void Expect(string text)
    {
        if (IsUpdating)
            File.WriteAllText(FullPath, text);

        string[] lost = [.. Text.Split('\n').Except(text.Split('\n')).Select(line => $"- {line}")];
        string[] gained = [.. text.Split('\n').Except(Text.Split('\n')).Select(line => $"+ {line}")];
        Assert.True(
            text == Text,
            $"{Name} is out of date. Run this test with ARMAR_UPDATE_DOCS=1, and read the text around each change.\n"
                + string.Join('\n', [.. lost, .. gained])
        );
    }
}
