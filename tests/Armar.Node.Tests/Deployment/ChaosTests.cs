namespace Armar.Node.Tests.Deployment;

[Trait("Category", "Slow")]
public class ChaosTests
{
    /// <summary>Faults are dealt from a shuffled deck, so the first seven are one of each kind.</summary>
    [ChaosFact]
    public async Task A_few_seeded_faults_leave_the_same_bytes()
    {
        using var home = new ScratchFolder();
        string[] settings = ["SEED=1", "FAULTS=7", $"ARMAR_BUILD={AppContext.BaseDirectory}"];
        using var chaos = new Daemon(home.Root, ["env", .. settings, Repository.File("tests/chaos/run"), "seeded"]);

        string log = await chaos.SucceedAsync();

        Assert.Contains("1 kill, 1 freeze, 1 isolate, 1 sever, 1 delay, 1 loss, 1 database", log);
    }
}
