using Armar.Studies.Runs;
using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Generators;
using Numbers = System.Collections.Generic.Dictionary<string, double>;

namespace Armar.Studies.Tests.Simulations;

/// <summary>Simulations whose generator and estimators are C# delegates.</summary>
public class DelegateTests
{
    private int _draws;

    [Fact]
    public void The_largest_of_nine_uniforms_is_a_tenth_too_small_on_any_number_of_workers()
    {
        SimulationResult result = Simulation.Run(Study(4000, new ExecutionOptions { Workers = 1 }));
        SummaryRow bias = result.Summary.Single(row => row is { Method: "largest", Metric: "bias" });
        SummaryRow failed = result.Summary.Single(row => row is { Method: "fussy", Metric: "failed_fits" });

        Assert.Equal("top", bias.Estimand);
        Assert.Equal(Math.Sqrt(9.0 / 1100 / 4000), bias.StandardError.Value, 1e-4);
        Assert.Equal(-0.1, bias.Value.Value, 3 * bias.StandardError.Value);
        Assert.InRange(failed.Value.Value, 900, 1100);
        Assert.Equal(result.Summary, Simulation.Run(Study(4000, new ExecutionOptions { Workers = 3 })).Summary);
    }

    [Theory]
    [InlineData(true, 200)]
    [InlineData(false, 300)]
    public void A_folders_results_are_reused_only_if_the_generator_has_a_version(bool hasVersion, int draws)
    {
        string version = hasVersion ? "1" : null;
        using var folder = new ScratchFolder();
        var execution = new ExecutionOptions { Folder = folder["run"] };

        Simulation.Run(Study(100, execution, version));
        Simulation.Run(Study(200, execution, version));

        Assert.Equal(draws, _draws);
    }

    [Fact]
    public void Armars_methods_forecast_a_dictionary_of_columns()
    {
        var line = new Generator<Dictionary<string, double[]>>(
            (_, _) => (new() { ["y"] = [.. Enumerable.Range(0, 30).Select(t => 2.0 * t)] }, null)
        );

        SimulationResult result = Simulation.Run(
            new SimulationOptions
            {
                Study = "line",
                Generator = line,
                Methods = ["no-change"],
                Replications = 2,
            }
        );

        Assert.Equal(2, result.Summary.Single(row => row.Metric == "rmsfe").Value);
    }

    [Fact]
    public void A_winners_error_is_quoted_from_the_scenarios_that_it_won()
    {
        var known = new Generator<double>((_, grid) => (grid.Number("size"), new Numbers { ["zero"] = 0 }));
        known.Estimators["varying"] = (size, _) => new Numbers { ["zero"] = size };
        known.Estimators["steady"] = (_, _) => new Numbers { ["zero"] = 5 };

        SimulationResult result = Simulation.Run(
            new SimulationOptions
            {
                Study = "sizes",
                Generator = known,
                Set = ["size=1,2,9"],
                Replications = 2,
            }
        );

        Assert.Matches(
            @"varying had the least RMSE of zero in 2 of 3 scenarios\. It was from 1[.0]* to 2[.0]* there",
            string.Join(' ', result.Conclusion)
        );
    }

    private SimulationOptions Study(int replications, ExecutionOptions execution, string version = null)
    {
        var uniform = new Generator<double[]>(
            (random, grid) =>
            {
                Interlocked.Increment(ref _draws);
                double[] data = [.. Enumerable.Range(0, (int)grid.Number("t")).Select(_ => random.NextDouble())];
                return (data, new Numbers { ["top"] = 1 });
            }
        )
        {
            Version = version,
        };
        uniform.Estimators["largest"] = (data, _) => new Numbers { ["top"] = data.Max() };
        uniform.Estimators["fussy"] = (data, random) =>
            random.NextDouble() < 0.25 ? throw new InvalidOperationException("No.") : new Numbers { ["top"] = data[0] };
        return new SimulationOptions
        {
            Study = "top",
            Generator = uniform,
            Set = ["t=9"],
            Replications = replications,
            Execution = execution,
        };
    }
}
