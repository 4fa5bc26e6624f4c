using System.Text;
using Armar.Studies.Backtests;
using Armar.Studies.Documents;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Tests.Backtests;

public class SpillTests
{
    [Theory]
    [InlineData("squared")]
    [InlineData("pinball")]
    public void A_fold_writes_the_same_files_from_disk_as_from_memory(string loss)
    {
        Panel panel = Samples.Monthly(Samples.Persistent(6, 100));
        var options = new BacktestOptions
        {
            Targets = [.. panel.Names],
            Horizons = [1, 3],
            Window = 40,
            YLags = 2,
            Methods = ["ar", "lasso-y", "armar-lasso", "best:ar+lasso-y", "weighted:ar+lasso-y"],
            Keys = new Dictionary<string, object>
            {
                ["loss"] = loss,
                ["quantiles"] = "0.1,0.5",
                ["level"] = "90,68",
                ["periods"] = "..2005-12,2006-01..",
                ["bounds"] = "X5=-3..3",
                ["chart-targets"] = "X1",
                ["max-p"] = 1,
                ["max-q"] = 1,
            },
        };
        var study = new BacktestStudy(options.ToSettings(), panel, ["a", "a", "b", "b", "c", "c"]);
        byte[][] results = [.. study.Plan().Select(study.Compute)];

        Dictionary<string, string> inMemory = Files(long.MaxValue);

        Assert.All(
            (string[])
                ["forecasts.csv", "picks.csv", "quantiles.csv", "selection.csv", "filters.csv", "tests-periods.csv"],
            name => Assert.Contains("X5,", inMemory[name])
        );
        Assert.Equal(inMemory, Files(0));
        Assert.Equal(inMemory, Files(20_000));

        Dictionary<string, string> Files(long budget)
        {
            BacktestSummary summary = study.StartSummary(budget);
            Array.ForEach(results, summary.Add);
            var outcome = new RunOutcome(study, summary.Conclude(), results.Length, results.Length, []);
            return outcome.Files().ToDictionary(file => file.Name, Text);
        }
    }

    private static string Text(OutputFile file)
    {
        using var stream = new MemoryStream();
        file.Write(stream);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
