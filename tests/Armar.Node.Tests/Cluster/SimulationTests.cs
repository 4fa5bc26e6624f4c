namespace Armar.Node.Tests.Cluster;

[Collection(nameof(NodeProcess))]
[Trait("Category", "Slow")]
public sealed class SimulationTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly int _port = NodeProcess.FreePort();

    [Fact]
    public async Task A_precision_is_reached_in_a_local_runs_rounds_but_not_by_a_detached_run()
    {
        string[] study = [.. Reference.OneScenario, "--set=n=12,20", "--methods=lasso", "--precision=coef_error=0.02"];
        using var coordinator = NodeProcess.Coordinator(_port, "--data", _folder["cluster"], "--workers", "1");
        await coordinator.UntilReadyAsync();

        Outcome detached = await Tool.RunAsync([.. study, "--cluster", coordinator.Url, "--detach"]);
        Outcome attended = await Tool.SucceedAsync([.. study, "--cluster", coordinator.Url, "--out", _folder["run"]]);

        Assert.Contains("Leave out --detach", detached.Errors.ReplaceLineEndings(" "), StringComparison.Ordinal);
        Assert.Contains("needs more replications", attended.Errors, StringComparison.Ordinal);
        await Reference.AssertSameAsync(study, _folder["run"]);
    }

    public void Dispose() => _folder.Dispose();
}
