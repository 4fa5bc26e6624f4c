using System.Text.RegularExpressions;

namespace Armar.Node.Tests.OwnModels;

/// <summary>Runs the example race, and the code on the manual's pages, as a reader would in the example's folder.</summary>
public sealed class ManualTests : IAsyncLifetime, IDisposable
{
    private readonly ScratchFolder _folder = new();

    public Task InitializeAsync() => Tool.SucceedAsync("init", _folder.Root);

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _folder.Dispose();

    [PythonAndRFact]
    public async Task The_example_race_scores_all_its_methods()
    {
        await Tool.SucceedAsync(
            "backtest",
            _folder["race.toml"],
            "--allow-code",
            "--origin-step",
            "12",
            "--workers",
            "1",
            "--out",
            _folder["run"]
        );

        string[] accuracy = File.ReadAllLines(_folder["run/accuracy.csv"]);
        foreach (
            string method in new[] { "\"sparse(criterion=bic,max-selected=5)\"", "best:sparse", "trees", "targeted" }
        )
            Assert.Single(accuracy, line => line.StartsWith($"CPIAUCSL,12,{method},12,", StringComparison.Ordinal));
        Assert.Contains(",targeted,", File.ReadAllText(_folder["run/selection.csv"]), StringComparison.Ordinal);
    }

    [PythonAndRFact]
    public void The_models_on_the_page_of_own_models_run()
    {
        const string Page = "own-models.md";
        foreach (string script in Blocks(Page, "python").Concat(Blocks(Page, "r")))
            _folder.Write(script.Split('\n')[0]["# ".Length..], script);

        Shell(string.Concat(Blocks(Page, "sh")));

        AssertRunsWithoutFailure(Blocks(Page, "sh").Length);
    }

    [PythonFact]
    public void The_notebook_in_python_runs()
    {
        _folder.Write("notebook.py", string.Concat(Blocks("notebooks.md", "python")));

        string output = Shell("\"$ARMAR_PYTHON\" notebook.py");

        Assert.Matches(@"(?m)^armar-lasso +\d\.\d+ +\d\.\d+$", output);
        AssertRunsWithoutFailure(2);
    }

    [RFact]
    public void The_notebook_in_r_runs()
    {
        _folder.Write("notebook.R", string.Concat(Blocks("notebooks.md", "r")));

        string output = Shell("\"$ARMAR_RSCRIPT\" notebook.R");

        Assert.Matches(@"(?m)^ +armar-lasso +\d\.\d+ +\d\.\d+$", output);
        AssertRunsWithoutFailure(2);
    }

    private static string[] Blocks(string page, string language)
    {
        string text = File.ReadAllText(Repository.File($"docs/{page}"));
        return
        [
            .. Regex
                .Matches(text, $"```{language}\n(.*?)```", RegexOptions.Singleline)
                .Select(block => block.Groups[1].Value),
        ];
    }

    private void AssertRunsWithoutFailure(int runs)
    {
        string[] records = Directory.GetFiles(_folder.Root, "run.json", SearchOption.AllDirectories);
        Assert.Equal(runs, records.Length);
        Assert.All(records, record =>
            Assert.Contains("\"failed_fits\": 0", File.ReadAllText(record), StringComparison.Ordinal)
        );
    }

    /// <summary>With the built command, and the tests' Python, on PATH.</summary>
    private string Shell(string commands)
    {
        _folder.Write(
            "armar",
            $"#!/bin/sh\nexec dotnet '{Path.Combine(AppContext.BaseDirectory, "Armar.Node.dll")}' \"$@\"\n"
        );
        const string Prepare = """cd "$1"; chmod +x armar; PATH=$1:$(dirname "${ARMAR_PYTHON:-.}"):$PATH""";
        return Programs.Run("sh", "-ec", $"{Prepare}\n{commands}", "sh", _folder.Root);
    }
}
