namespace Armar.Node.Tests;

/// <summary>Programs that were written against a release, with what that release made them print.</summary>
[Trait("Category", "Slow")]
public class ReleasedProgramTests
{
    [Theory]
    [InlineData("0.1")]
    [InlineData("0.2")]
    public void A_program_of_a_release_builds_and_prints_what_it_did(string release)
    {
        string source = File.ReadAllText(Repository.File($"tests/fixtures/program-{release}/Program.cs.txt"));

        string printed = CSharpProgram.Run(source, Repository.Root);

        string released = File.ReadAllText(Repository.File($"tests/fixtures/program-{release}/output.txt"));
        Assert.Equal(released, printed.ReplaceLineEndings("\n"));
    }
}
