namespace Armar.Node.Tests.Manual;

[Trait("Category", "Slow")]
public class CSharpExampleTests
{
    /// <summary>CONTRIBUTING.md shows parts of the source, and no program.</summary>
    public static TheoryData<string> Pages =>
        [
            .. from page in ManualPage.All
            where page.Name != "CONTRIBUTING.md" && page.Blocks("csharp").Length > 0
            select page.Name,
        ];

    /// <summary>A page's blocks are one program, in which types are declared after the statements.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public async Task A_pages_csharp_compiles_and_runs(string page)
    {
        using ExampleFolder folder = await ExampleFolder.CreateAsync();
        string[] lines = new ManualPage(page)
            .Blocks("csharp")
            .OrderBy(block => block.StartsWith("sealed ", StringComparison.Ordinal))
            .SelectMany(block => block.Split('\n'))
            .ToArray();
        ILookup<bool, string> byIsImport = lines.ToLookup(line =>
            line.StartsWith("using Armar", StringComparison.Ordinal)
        );

        string output = CSharpProgram.Run(
            string.Join('\n', [.. byIsImport[true].Distinct(), .. byIsImport[false]]),
            folder.Root
        );

        Assert.Matches(@"\d", output);
    }
}
