namespace Armar.Node.Tests;

public class ReadmeTests
{
    [Fact]
    public async Task Its_CSharp_example_is_a_program_that_compiles_and_runs()
    {
        using var example = new ToolProcess([], assembly: "Example.dll");

        Assert.Contains(
            $"```csharp\n{File.ReadAllText(Repository.File("examples/csharp/Program.cs"))}```",
            File.ReadAllText(Repository.File("README.md")),
            StringComparison.Ordinal
        );
        Assert.Matches(@"^ar: 1\.00\s+armar-lasso: \d\.\d\d\s+$", (await example.EndAsync()).Output);
    }
}
