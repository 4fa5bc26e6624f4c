using System.Text.RegularExpressions;

namespace Armar.Node.Tests;

/// <summary>Programs that were written against a release, with what that release made them print.</summary>
[Trait("Category", "Slow")]
public class ReleasedProgramTests
{
    [Fact]
    public void A_program_of_release_0_1_builds_and_prints_what_it_did() =>
        Assert.Equal(Fixture("0.1", "output.txt"), Run(Fixture("0.1", "Program.cs.txt")));

    /// <summary>It uses the default method, whose numbers have changed.</summary>
    [Fact]
    public void A_program_of_release_0_2_builds_and_prints_the_same_rows()
    {
        string printed = Run(Fixture("0.2", "Program.cs.txt"));

        Assert.Equal(WithoutDecimals(Fixture("0.2", "output.txt")), WithoutDecimals(printed));

        static string WithoutDecimals(string text) => Regex.Replace(text, @"-?\d+\.\d+", "#");
    }

    [Fact]
    public void A_program_of_release_0_2_prints_what_it_did_once_it_names_that_releases_auto()
    {
        const string Key = """["auto-version"] = 2""";
        string source = Fixture("0.2", "Program.cs.txt")
            .Replace("""["trees"] = 5""", $"""["trees"] = 5, {Key}""", StringComparison.Ordinal)
            .Replace(
                "new ForecastOptions {",
                $"new ForecastOptions {{ Keys = new Dictionary<string, object> {{ {Key} }},",
                StringComparison.Ordinal
            )
            .Replace(
                "new NowcastOptions {",
                $"new NowcastOptions {{ Keys = new Dictionary<string, object> {{ {Key} }},",
                StringComparison.Ordinal
            );

        Assert.Equal(Fixture("0.2", "output.txt"), Run(source));
    }

    private static string Fixture(string release, string name) =>
        File.ReadAllText(Repository.File($"tests/fixtures/program-{release}/{name}"));

    private static string Run(string source) => CSharpProgram.Run(source, Repository.Root).ReplaceLineEndings("\n");
}
