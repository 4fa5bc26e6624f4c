using System.Text.Json.Nodes;
using Armar.Cli.Client;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Node.Tests.Cluster;

public class StudyFileTokenTests
{
    [Theory]
    [InlineData("https://cluster.invalid", null, true)]
    [InlineData("https://cluster.invalid", "cluster", false)]
    [InlineData("https://cluster.invalid", "token-file", false)]
    [InlineData("http://127.0.0.1:8080", null, false)]
    public void A_study_file_alone_cannot_send_a_token_off_the_machine(string url, string? flag, bool refused)
    {
        SettingTable file = StudyFile.Parse($"cluster = \"{url}\"\ntoken-file = \"secret\"", "study.toml");
        var flags = new SettingTable(flag is null ? [] : new JsonObject { [flag] = file[flag] }, key => $"--{key}");

        Assert.Equal(refused, Record.Exception(() => ClusterAccess.GuardToken(file.Overlaid(flags))) is InputException);
    }
}
