using System.Text.RegularExpressions;

namespace Armar.Node.Tests.Cluster;

/// <summary>Follows the commands that open the manual's page on clusters, on free ports.</summary>
[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class WalkthroughTests : IDisposable
{
    private static readonly string[] Paths = ["example", "example/us-macro.csv", "cluster-data", "run"];

    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();
    private readonly List<NodeProcess> _nodes = [];

    [Fact]
    public async Task The_manuals_commands_run_a_study_on_two_workers_and_print_what_it_shows()
    {
        string page = File.ReadAllText(Repository.File("docs/cluster.md"));
        string block = Regex.Match(page, "(?s)```console\n(.*?)```").Groups[1].Value;

        foreach (string step in block.Split("$ armar ", StringSplitOptions.RemoveEmptyEntries))
        {
            string[] parts = step.Split('\n', 2);
            string printed = await RunAsync(parts[0].Split(" 2> ")[0].Split(' '));
            foreach (string passage in parts[1].Split("...\n"))
                Assert.Contains(Masked(passage), Masked(printed), StringComparison.Ordinal);
        }

        Assert.Equal(2, await _nodes[0].MetricAsync("armar_workers"));
    }

    public void Dispose()
    {
        _nodes.ForEach(node => node.Dispose());
        _folder.Dispose();
    }

    /// <summary>Ids, ports and each worker's share differ from run to run.</summary>
    private string Masked(string text)
    {
        text = text.Replace(_folder.Root + Path.DirectorySeparatorChar, "", StringComparison.Ordinal)
            .Replace('\\', '/');
        text = Regex.Replace(text, @"\b[0-9a-f]{16}\b|:\d+", "#");
        text = Regex.Replace(text, @"(?<=worker +up +1) .*", "");
        return Regex.Replace(text, @"[\s-]+", " ").Trim();
    }

    private async Task<string> RunAsync(string[] words)
    {
        string[] arguments = [.. words.Select(Local)];
        switch (arguments)
        {
            case ["node", "--role", "coordinator", .. var options]:
                _nodes.Add(NodeProcess.Coordinator(_port, options));
                return "";
            case ["node", "--role", var role, .. var options]:
                _nodes.Add(NodeProcess.Plain(role, ["--join", $"127.0.0.1:{_port}", .. options]));
                return "";
        }

        await Task.WhenAll(_nodes.Select(node => node.UntilReadyAsync()));
        string[] cluster = arguments[0] == "status" ? ["--cluster", _nodes[0].Url] : [];
        return (await Tool.SucceedAsync([.. arguments, .. cluster])).Output;
    }

    private string Local(string word)
    {
        if (word == "http://127.0.0.1:8080")
            return _nodes[0].Url;
        return Paths.Contains(word) ? _folder[word] : word;
    }
}
