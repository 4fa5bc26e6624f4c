using System.Text.RegularExpressions;

namespace Armar.Node.Tests.Manual;

/// <summary>Runs the commands that the manual quotes, and requires the output that it shows.</summary>
[Trait("Category", "Slow")]
public class TranscriptTests
{
    /// <summary>Their commands start servers, and the cluster's tests cover those.</summary>
    private static readonly string[] OnServers = ["docs/cluster.md", "docs/kubernetes.md"];

    public static TheoryData<string> PagesOnTheExample => Pages(withCode: false);

    public static TheoryData<string> PagesWithCode => Pages(withCode: true);

    [ShellTheory]
    [MemberData(nameof(PagesOnTheExample))]
    public Task A_page_shows_what_its_commands_print(string page) => ReplayAsync(new ManualPage(page));

    [PythonAndRTheory]
    [MemberData(nameof(PagesWithCode))]
    public Task So_does_a_page_on_python_and_r(string page) => ReplayAsync(new ManualPage(page));

    [Theory]
    [InlineData("$ x\na\nb\n", "$ x\na\nb\n")]
    [InlineData("$ x\n...\nc\n...\ne\n", "$ x\n...\nc\n...\ne\n")]
    [InlineData("$ x\na\nwrong\n", "$ x\na\nb\nc\nd\ne\n")]
    [InlineData("$ x\nb\n...\nc\nwrong\n", "$ x\na\n...\nc\nd\n")]
    public void A_quotation_stands_only_if_it_is_true(string block, string expected) =>
        Assert.Equal(expected, Transcript.Replay(block, _ => "a\nb\nc\nd\ne\n"));

    private static TheoryData<string> Pages(bool withCode) =>
        [
            .. from page in ManualPage.All
            let commands = string.Concat(page.Blocks("console"))
            where commands.Length > 0 && !OnServers.Contains(page.Name) && RunsCode(commands) == withCode
            select page.Name,
        ];

    private static bool RunsCode(string commands) => Regex.IsMatch(commands, @"--allow-code|\b(python|r):");

    private static async Task ReplayAsync(ManualPage page)
    {
        using ExampleFolder folder = await ExampleFolder.CreateAsync();
        folder.WriteFilesOf(page);

        // A page may show a refusal, and then quotes its message.
        string Run(string command) =>
            folder.Shell(
                $"{command} 2>&1 || test $? = "
                    + $"{(page.Text.Contains($"{command}\nerror: ", StringComparison.Ordinal) ? 2 : 0)}"
            );

        page.Expect(
            Regex.Replace(page.Text, "(?ms)(?<=^```console\n).*?(?=^```$)", block =>
                Transcript.Replay(block.Value, Run)
            )
        );
    }
}

internal sealed class ShellTheoryAttribute : TheoryAttribute
{
    public ShellTheoryAttribute() => Skip = OperatingSystem.IsWindows() ? "Needs a POSIX shell." : null;
}

internal sealed class PythonAndRTheoryAttribute : TheoryAttribute
{
    public PythonAndRTheoryAttribute() => Skip = Programs.SkipWithoutPython ?? Programs.SkipWithoutR;
}
