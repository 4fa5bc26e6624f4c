using Armar.Studies.Runs;
using NJsonSchema;

namespace Armar.Node.Tests;

/// <summary>What shells and editors are told of Armar's options.</summary>
public sealed class EditingTests
{
    [Theory]
    [InlineData("", "fo", "forecast")]
    [InlineData("forecast data.csv", "--ass", "--assume")]
    [InlineData("forecast data.csv", "--last-or", "")]
    [InlineData("backtest data.csv", "--last-or", "--last-origin --last-origins")]
    [InlineData("backtest data.csv --target-form", "", "average point")]
    [InlineData("backtest data.csv --target-form =", "p", "point")]
    [InlineData("backtest data.csv", "--target-form=p", "--target-form=point")]
    [InlineData("backtest --methods", "ar,armar-l", "ar,armar-lasso")]
    [InlineData("backtest --out", "", "")]
    [InlineData("backtest --expanding", "da", "")]
    [InlineData("simulate", "paper-gen", "paper-general-arma")]
    [InlineData("nothing", "--t", "")]
    public async Task A_word_is_completed_from_the_commands_own_options(string before, string word, string expected)
    {
        string[] words = before.Split(' ', StringSplitOptions.RemoveEmptyEntries);

        Outcome outcome = await Tool.SucceedAsync(["__complete", $":{word}", .. words]);

        Assert.Equal(expected, outcome.Prose.Trim());
    }

    [UnixFact]
    public async Task Bash_gets_its_candidates_from_the_command()
    {
        string script = $$"""
            armar() { {{string.Join(' ', Tool.UnderTest.Select(word => $"'{word}'"))}} "$@"; }
            {{(await Tool.SucceedAsync("completion", "bash")).Output}}
            COMP_WORDS=(armar nowcast data.csv --as-) COMP_CWORD=3
            _armar armar --as- data.csv
            echo "${COMPREPLY[@]}"
            """;

        Assert.Equal("--as-of", Programs.Run("bash", "-c", script).Trim());
    }

    [Fact]
    public async Task Every_study_file_of_the_project_fits_the_schema()
    {
        JsonSchema schema = await SchemaAsync();
        string[] files =
        [
            .. Directory.GetFiles(Repository.File("examples"), "*.toml"),
            .. Directory.GetFiles(Repository.File("src/Armar.Studies/Simulations/BuiltIn"), "*.toml"),
        ];

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.Empty(schema.Validate(AsJson(File.ReadAllText(file)))));
    }

    [Theory]
    [InlineData("horizons = '1-12'\ntransform = { GDPC1 = 5 }\ndata = ['a.csv', 'b.csv']\nfirst-origin = 2007", true)]
    [InlineData("generate = 'python:study.py:generate'\nlevel = 97.5\n[grid]\nt = [50, 200]", true)]
    [InlineData("targte = 'UNRATE'", false)]
    [InlineData("window = 'long'", false)]
    [InlineData("criterion = 'best'", false)]
    [InlineData("expanding = 3", false)]
    [InlineData("allow-code = true", false)]
    [InlineData("method = 'lasso'", false)]
    public async Task The_schema_tells_a_sound_file_from_a_mistake(string toml, bool isSound) =>
        Assert.Equal(isSound, (await SchemaAsync()).Validate(AsJson(toml)).Count == 0);

    private static string AsJson(string toml) => StudyFile.Parse(toml, "study.toml").ToJson().ToJsonString();

    private static async Task<JsonSchema> SchemaAsync() =>
        await JsonSchema.FromJsonAsync((await Tool.SucceedAsync("schema")).Output);
}
