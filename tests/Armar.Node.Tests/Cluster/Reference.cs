using System.Collections.Concurrent;

namespace Armar.Node.Tests.Cluster;

/// <summary>Studies for a cluster, and the files that they give on one machine.</summary>
internal static class Reference
{
    private static readonly ConcurrentDictionary<string, Lazy<Task<SortedDictionary<string, string>>>> Known = [];

    public static string[] Brief { get; } =
    ["backtest", Tool.ExampleData, "--target", "CPIAUCSL", "--first-origin", "2008-09", "--last-origin", "2008-12"];

    /// <summary>Long enough to interrupt more than once.</summary>
    public static string[] Lasting { get; } =
    ["backtest", Tool.ExampleData, "--target", "CPIAUCSL", "--first-origin", "2012-01"];

    public static string[] OneScenario { get; } = ["simulate", "paper-general-arma", "--set=snr=1", "--set=factor=0"];

    public static string[] Simulation(int replications, int seed = 1) =>
        [
            "simulate",
            "paper-general-arma",
            "--set",
            "n=50",
            "--set",
            "snr=10",
            "--set",
            "factor=0",
            "--replications",
            $"{replications}",
            "--seed",
            $"{seed}",
        ];

    public static async Task AssertSameAsync(string[] study, string folder) =>
        Assert.Equal(
            await Known.GetOrAdd(string.Join(' ', study), _ => new(() => RunAsync(study))).Value,
            Files(folder)
        );

    /// <summary>
    /// Runs the study on a cluster, lets <paramref name="meanwhile"/> do its worst, and checks the files.
    /// </summary>
    public static async Task AssertSameOnClusterAsync(string[] study, string[] access, Func<Task> meanwhile = null)
    {
        using var folder = new ScratchFolder();
        using var client = new ToolProcess([.. study, "--cluster", .. access, "--out", folder.Root]);
        await (meanwhile?.Invoke() ?? Task.CompletedTask);
        Outcome outcome = await client.EndAsync();
        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        await AssertSameAsync(study, folder.Root);
    }

    private static SortedDictionary<string, string> Files(string folder) =>
        new(
            Directory
                .GetFiles(folder)
                .Where(path => !Path.GetFileName(path).StartsWith("journal.", StringComparison.Ordinal))
                .ToDictionary(Path.GetFileName, File.ReadAllText)
        );

    private static async Task<SortedDictionary<string, string>> RunAsync(string[] study)
    {
        using var folder = new ScratchFolder();
        await Tool.SucceedAsync([.. study, "--out", folder.Root]);
        return Files(folder.Root);
    }
}
