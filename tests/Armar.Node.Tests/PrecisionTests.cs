using System.Globalization;
using Armar.Node.Tests.Cluster;
using Armar.Studies.Simulations;

namespace Armar.Node.Tests;

public sealed class PrecisionTests : IDisposable
{
    private const string Text = """
        experiment = "least-squares"
        replications = 5000
        coefficients = [1]
        methods = ["ols"]
        [grid]
        n = 2
        t = [30, 400]
        snr = 1
        [[predictors]]
        ar = [0.5]
        """;

    private readonly ScratchFolder _folder = new();

    private string[] Study => ["simulate", _folder.Write("study.toml", Text)];

    [Fact]
    public async Task Each_scenario_stops_at_its_own_count_with_the_figures_of_a_plain_run()
    {
        Outcome outcome = await Tool.SucceedAsync([.. Study, "--precision=0.005", "--out", _folder["run"]]);
        Dictionary<string, string>[] rows = Metric("run", "rmse");
        string count = rows[0]["replications"];
        await Tool.SucceedAsync([.. Study, "--set=t=30", "--replications", count, "--out", _folder["plain"]]);

        Assert.InRange(Number(rows[0], "replications"), 200, 4900);
        Assert.Equal("100", rows[1]["replications"]);
        Assert.All(rows, row => Assert.InRange(Number(row, "mc_se"), 0, 0.005));
        Assert.Equal(Metric("plain", "rmse").Single(), rows[0]);
        Assert.Contains("at most 0.005 for rmse", outcome.Output.ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_that_met_its_limit_warns_and_goes_on_to_a_fresh_runs_files()
    {
        string[] precise = [.. Study, "--precision=estimate=0.005"];

        Outcome capped = await Tool.SucceedAsync([.. precise, "--replications=150", "--out", _folder["run"]]);
        Assert.Equal(["150", "100"], Metric("run", "estimate").Select(row => row["replications"]));
        await Tool.SucceedAsync([.. precise, "--workers=1", "--out", _folder["run"]]);
        await Tool.SucceedAsync("report", _folder["run"], "--out", _folder["report"]);

        Assert.Contains("reached the limit of 150", capped.Errors + capped.Output, StringComparison.Ordinal);
        await Reference.AssertSameAsync(precise, _folder["run"]);
        await Reference.AssertSameAsync(precise, _folder["report"]);
    }

    [Fact]
    public async Task A_program_without_a_folder_gets_the_commands_figures()
    {
        await Tool.SucceedAsync([.. Study, "--precision=0.005", "--out", _folder["run"]]);

        SimulationResult result = Simulation.Run(new SimulationOptions { Study = Study[1], Precision = 0.005 });

        Assert.Equal(
            Metric("run", "rmse").Select(row => Number(row, "replications")),
            result.Table("summary.csv").Where(row => row.Text("metric") == "rmse").Select(Count)
        );

        static double Count(Studies.Runs.ResultRow row) => row.Number("replications").Value;
    }

    [Fact]
    public async Task A_standard_error_of_zero_does_not_stop_the_first_round()
    {
        // The baseline's ratio is 1 in every replication.
        await Tool.SucceedAsync([.. Study, "--set=t=30", "--precision=rmse_ratio=0.002", "--out", _folder["run"]]);

        Dictionary<string, string> row = Metric("run", "rmse_ratio").Single();
        Assert.Equal((0, 600), (Number(row, "mc_se"), Number(row, "replications")));
    }

    [PythonFact]
    public async Task A_bare_value_governs_an_estimators_bias_and_a_tests_rejection_rate()
    {
        const string Script = """
            def generate(rng):
                return {"data": rng.standard_normal(), "truth": {"mu": 0}}
            def both(data):
                return {"mu": data / 10, "sign": {"p_value": float(data > 0)}}
            """;
        string script = $"python:{_folder.Write("study.py", Script)}";
        string[] study = ["simulate", $"--generate={script}:generate", $"--methods=both={script}:both"];

        await Tool.SucceedAsync([.. study, "--precision=0.02", "--workers=1", "--out", _folder["run"]]);

        // A rate of a half needs 625 replications, and the bias 25.
        Assert.Equal("700", Metric("run", "rejection").Single()["replications"]);
        Assert.InRange(Number(Metric("run", "bias").Single(), "mc_se"), 0, 0.005);
    }

    [Theory]
    [InlineData("not a positive number", "--precision=0")]
    [InlineData("two values for rmse", "--precision=rmse=0.1,rmse=0.2")]
    [InlineData("Did you mean 'rmse'?", "--precision=rmsee=0.1")]
    public async Task A_precision_that_cannot_be_pursued_is_refused(string advice, string flag)
    {
        Outcome outcome = await Tool.RunAsync([.. Study, flag, "--out", _folder["run"]]);

        Assert.Equal(2, outcome.ExitCode);
        Assert.Contains(advice, outcome.Errors.ReplaceLineEndings(" "), StringComparison.Ordinal);
    }

    public void Dispose() => _folder.Dispose();

    private static double Number(Dictionary<string, string> row, string column) =>
        double.Parse(row[column], CultureInfo.InvariantCulture);

    private Dictionary<string, string>[] Metric(string run, string metric) =>
        Array.FindAll(Tool.Rows(_folder[$"{run}/summary.csv"]), row => row["metric"] == metric);
}
