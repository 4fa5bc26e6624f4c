using Armar.Node.Tests.Manual;

namespace Armar.Node.Tests.OwnModels;

/// <summary>
/// Runs the example race, and the code on the manual's pages, as a reader would in the example's folder.
/// </summary>
[Trait("Category", "Slow")]
public sealed class ManualTests : IAsyncLifetime
{
    private static readonly ManualPage OwnModels = new("docs/own-models.md");
    private static readonly ManualPage Notebooks = new("docs/notebooks.md");

    private ExampleFolder _folder;

    public async Task InitializeAsync() => _folder = await ExampleFolder.CreateAsync();

    public Task DisposeAsync()
    {
        _folder.Dispose();
        return Task.CompletedTask;
    }

    [PythonAndRFact]
    public void The_example_race_scores_all_its_methods()
    {
        _folder.Shell("armar backtest race.toml --allow-code --origin-step 12 --workers 1 --out run");

        string[] accuracy = File.ReadAllLines(Path.Combine(_folder.Root, "run/accuracy.csv"));
        string[] methods = ["\"sparse(criterion=bic,max-selected=5)\"", "best:sparse", "trees", "targeted"];
        foreach (string method in methods)
            Assert.Single(accuracy, line => line.StartsWith($"CPIAUCSL,12,{method},12,", StringComparison.Ordinal));
        string selection = File.ReadAllText(Path.Combine(_folder.Root, "run/selection.csv"));
        Assert.Contains(",targeted,", selection, StringComparison.Ordinal);
    }

    [PythonAndRFact]
    public void The_models_on_the_page_of_own_models_run()
    {
        _folder.WriteFilesOf(OwnModels);

        _folder.Shell(string.Concat(OwnModels.Blocks("sh")));

        AssertRunsWithoutFailure(OwnModels.Blocks("sh").Length);
    }

    [RFact]
    public void The_notebook_in_r_runs()
    {
        _folder.Write("notebook.R", string.Concat(Notebooks.Blocks("r")));

        string output = _folder.Shell(
            $"""
            mkdir library
            export R_LIBS="$PWD/library" R_USER_CACHE_DIR="$PWD/cache"
            "$ARMAR_RSCRIPT" -e 'install.packages(commandArgs(TRUE), repos = NULL)' '{Repository.File("clients/r")}'
            "$ARMAR_RSCRIPT" notebook.R
            """
        );

        Assert.Matches(@"(?m)^ +armar-lasso +\d\.\d+ +\d\.\d+$", output);
        AssertRunsWithoutFailure(2);
    }

    private void AssertRunsWithoutFailure(int runs)
    {
        string[] records = Directory.GetFiles(_folder.Root, "run.json", SearchOption.AllDirectories);
        Assert.Equal(runs, records.Length);
        Assert.All(records, record =>
            Assert.Contains("\"failed_fits\": 0", File.ReadAllText(record), StringComparison.Ordinal)
        );
    }
}
