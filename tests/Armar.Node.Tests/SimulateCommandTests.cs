namespace Armar.Node.Tests;

public sealed class SimulateCommandTests : IDisposable
{
    private static readonly string[] Narrow = ["--set", "n=20", "--set", "snr=1,10", "--set", "factor=0"];
    private static readonly string[] Study = ["simulate", "paper-general-arma", .. Narrow, "--per-replication"];

    private readonly ScratchFolder _folder = new();

    [Fact]
    public async Task Raising_the_replications_computes_only_the_new_ones_and_gives_a_fresh_runs_bytes()
    {
        await Tool.SucceedAsync([.. Study, "--replications", "30", "--out", _folder["raised"]]);
        Outcome raised = await Tool.SucceedAsync([.. Study, "--replications", "70", "--out", _folder["raised"]]);
        await Tool.SucceedAsync([.. Study, "--replications", "70", "--out", _folder["fresh"]]);

        Assert.Matches(@"Computed 2 units in .*; 2 were done already", raised.Errors);
        Assert.Equal(Tool.Tables(_folder["fresh"]), Tool.Tables(_folder["raised"]));
        Assert.Equal(1 + (70 * 2 * 6), File.ReadLines(_folder["raised/replications.csv"]).Count());
        Assert.StartsWith(
            "study,n,t,snr,factor,phi,method,metric,value,mc_se,",
            File.ReadAllText(_folder["raised/summary.csv"]),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public async Task A_replay_gives_that_replications_rows_and_data_that_Armar_reads()
    {
        await Tool.SucceedAsync([.. Study, "--replications", "20", "--out", _folder["run"]]);
        await Tool.SucceedAsync([.. Study, "--replay", "17", "--out", _folder["run"]]);

        Assert.Equal(
            File.ReadLines(_folder["run/replications.csv"]).Where(line => line.Split(',')[6] == "17"),
            File.ReadLines(_folder["run/replication-17.csv"]).Skip(1)
        );
        Studies.Panels.Panel data = Studies.Panels.Panel.Read(_folder["run/replication-17-n20_t150_snr10_factor0.csv"]);
        Assert.Equal((151, 21), (data.Length, data.Names.Count));
    }

    [Fact]
    public async Task A_replay_of_many_scenarios_fits_a_screen()
    {
        Outcome outcome = await Tool.SucceedAsync(
            "simulate",
            "paper-general-arma",
            "--set",
            "n=12,20",
            "--replay",
            "1",
            "--out",
            _folder["run"]
        );

        string[] lines = (outcome.Output + outcome.Errors).TrimEnd().Split('\n');
        Assert.InRange(lines.Length, 20, 40);
        Assert.StartsWith("Replayed replication 1 of 8 scenarios", lines[0], StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_copy_of_a_built_in_study_gives_its_numbers()
    {
        string copy = _folder.Write(
            "paper-general-arma.toml",
            (await Tool.SucceedAsync("simulate", "paper-general-arma", "--show")).Output
        );
        await Tool.SucceedAsync(["simulate", copy, .. Narrow, "--replications", "3", "--out", _folder["copy"]]);
        await Tool.SucceedAsync([
            "simulate",
            "paper-general-arma",
            .. Narrow,
            "--replications",
            "3",
            "--out",
            _folder["original"],
        ]);

        Assert.Equal(Tool.Tables(_folder["original"]), Tool.Tables(_folder["copy"]));
        Assert.Contains(
            "paper-ten-series",
            (await Tool.SucceedAsync("simulate", "--list")).Output,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("paper-general-arm", "Did you mean 'paper-general-arma'?")]
    [InlineData("paper-general-arma --set nn=3", "--set: 'nn' is not known. Did you mean 'n'?")]
    [InlineData("paper-general-arma --set n=", "--set n: the list is empty")]
    [InlineData("paper-common-ar1 --set phi=1", "is not stationary")]
    [InlineData("paper-common-ar1 --replications 0", "--replications: '0' is not a whole number")]
    public async Task Bad_usage_is_refused_and_leaves_no_folder(string arguments, string message)
    {
        Outcome outcome = await Tool.RunAsync(["simulate", .. arguments.Split(' '), "--out", _folder["run"]]);

        Assert.Equal((2, false), (outcome.ExitCode, Directory.Exists(_folder["run"])));
        Assert.Contains(message, outcome.Errors, StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();
}

[Trait("Category", "Slow")]
public class SimulationSameBytesTests : SameBytesTests
{
    protected override string[] Study =>
        [
            "simulate",
            "paper-general-arma",
            "--set",
            "n=75",
            "--set",
            "snr=1",
            "--replications",
            "125",
            "--per-replication",
        ];

    protected override string[] Brief => ["simulate", Repository.File("tests/fixtures/brief-simulation.toml")];
}
