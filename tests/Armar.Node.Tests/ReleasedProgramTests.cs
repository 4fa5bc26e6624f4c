namespace Armar.Node.Tests;

/// <summary>Programs that were written against a release, with what that release made them print.</summary>
public class ReleasedProgramTests
{
    [Fact]
    public void A_program_of_0_1_builds_and_prints_what_it_did()
    {
        string source = File.ReadAllText(Repository.File("tests/fixtures/program-0.1/Program.cs.txt"));

        string printed = CSharpProgram.Run(source, Repository.Root);

        string released = File.ReadAllText(Repository.File("tests/fixtures/program-0.1/output.txt"));
        Assert.Equal(released, printed.ReplaceLineEndings("\n"));
    }
}
