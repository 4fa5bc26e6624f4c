using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Generators;
using Armar.Studies.Simulations.Summary;
using Numbers = System.Collections.Generic.Dictionary<string, double>;

namespace Armar.Studies.Tests.Simulations;

/// <summary>Summaries of estimators that fail, misname their results or work on an unusual scale.</summary>
public class EstimandTests
{
    /// <summary>The data is one uniform number.</summary>
    private readonly Generator<double> _uniform = new(
        (random, _) => (random.NextDouble(), new Numbers { ["mu"] = 0.5 })
    );

    private SimulationOptions Study =>
        new()
        {
            Study = "uniform",
            Generator = _uniform,
            Set = ["t=1,2,3,4"],
            Replications = 400,
        };

    [Fact]
    public void Quantiles_keep_a_spread_that_is_small_against_the_level()
    {
        _uniform.Estimators["high"] = (u, _) => new Numbers { ["mu"] = 1000 + (u / 100) };

        Assert.All(Rows(Simulation.Run(Study), "q25"), row =>
        {
            Assert.InRange(row.StandardError.Value, 1e-4, 4e-4);
            Assert.Equal(1000.0025, row.Value.Value, 7e-4);
        });
    }

    [Fact]
    public void An_outlier_that_comes_first_does_not_blur_the_quantiles()
    {
        var sketch = new QuantileSketch(centres: true);
        foreach (double value in new[] { 1e9, 0.1, 0.2, 0.3, 0.4 })
            sketch.Add(value);

        Assert.Equal(0.3, sketch.Quantile(0.5).Value, 1e-4);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.004)]
    [InlineData(0.03)]
    public void A_method_that_seldom_succeeds_falls_short_of_a_precision(double chance)
    {
        _uniform.Estimators["sound"] = (u, _) => new Numbers { ["mu"] = u / 100 };
        _uniform.Estimators["rare"] = (u, _) => new Numbers { ["mu"] = u < chance ? u : double.PositiveInfinity };

        SimulationResult result = Simulation.Run(Study with { Precision = 0.02 });

        Assert.Equal([400], Counts(result, "failed_fits"));
        Assert.Contains(result.Warnings, text => Has(text, "4 scenarios reached") && Has(text, "to rely on"));
        Assert.DoesNotContain(result.Conclusion, text => Has(text, "are at most"));
    }

    [Fact]
    public void A_side_number_does_not_govern_a_bare_precision()
    {
        _uniform.Estimators["counted"] = (u, _) => new Numbers { ["mu"] = u / 100, ["iters"] = 100 * u };
        _uniform.Estimators["other"] = (u, _) => new Numbers { ["tau"] = u / 100 };

        SimulationResult result = Simulation.Run(Study with { Precision = 0.02 });

        Assert.Equal([100], Counts(result, "bias"));
        Assert.Empty(result.Table("warnings.csv"));
    }

    [Fact]
    public void A_truth_that_nothing_matches_gives_a_warning()
    {
        _uniform.Estimators["typo"] = (u, _) => new Numbers { ["mean"] = u };

        Assert.Equal(
            "nothing was compared with the truth's mu, as the estimates and predictors are named mean",
            Simulation.Run(Study).Table("warnings.csv").First().Text("reason")
        );
    }

    [Fact]
    public void The_report_shows_a_small_bias_beside_a_wild_one_and_keeps_a_messages_lines()
    {
        _uniform.Estimators["close"] = (_, _) => new Numbers { ["mu"] = 0.500025 };
        _uniform.Estimators["wild"] = (u, _) =>
            u < 0.1 ? throw new InvalidOperationException("first\nsecond") : new Numbers { ["mu"] = 1e4 * u };
        using var folder = new ScratchFolder();

        string page = File.ReadAllText(Simulation.Run(Study).WriteReport(folder["report"]));

        Assert.Contains(">0.000025", page, StringComparison.Ordinal);
        Assert.Matches("first\n *second", page);
    }

    private static bool Has(string text, string words) => text.Contains(words, StringComparison.Ordinal);

    private static IEnumerable<double> Counts(SimulationResult result, string metric) =>
        result
            .Table("summary.csv")
            .Where(row => row.Text("metric") == metric)
            .Select(row => row.Number("replications").Value)
            .Distinct();

    private static SummaryRow[] Rows(SimulationResult result, string metric)
    {
        SummaryRow[] rows = [.. result.Summary.Where(row => row.Metric == metric)];
        Assert.NotEmpty(rows);
        return rows;
    }
}
