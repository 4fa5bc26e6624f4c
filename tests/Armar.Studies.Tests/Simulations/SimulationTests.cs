using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Summary;
using MathNet.Numerics.Statistics;

namespace Armar.Studies.Tests.Simulations;

public class SimulationTests
{
    [Fact]
    public void A_scenarios_numbers_depend_on_neither_the_other_scenarios_nor_the_other_methods()
    {
        SimulationSummary all = Simulated.Run(Simulated.Small);
        SimulationSummary one = Simulated.Run(
            Simulated.Small,
            new() { ["set"] = "snr=10.0", ["methods"] = "lasso,armar-lasso" }
        );

        Assert.Equal(
            all.Rows.Where(row => row is { Scenario: 1, Method: "lasso" or "armar-lasso" })
                .Select(row => row with { Scenario = 0 }),
            one.Rows
        );
        Assert.NotEqual(
            all.Of("lasso", "rmsfe", 1),
            Simulated.Run(Simulated.Small, new() { ["seed"] = 2 }).Of("lasso", "rmsfe", 1)
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Standard_errors_match_the_spread_between_seeds()
    {
        const string Study =
            "experiment = \"least-squares\"\nreplications = 250\ncoefficients = [1]\nmethods = [\"ols\", "
            + "\"ols-y\"]\n[grid]\nn = 1\nt = 30\n[[predictors]]\n[errors]\nar = [0.5]";
        SimulationSummary[] runs =
        [
            .. Enumerable.Range(1, 60).Select(seed => Simulated.Run(Study, new() { ["seed"] = seed })),
        ];

        // A standard deviation from 60 runs has a relative error of 0.09.
        Assert.All(new[] { "estimate", "estimate_sd", "estimate_median", "rmse", "rmse_ratio" }, metric =>
            Assert.InRange(
                runs.Select(run => run.Of("ols-y", metric).Value).StandardDeviation()
                    / runs.Average(run => run.Of("ols-y", metric).Error),
                0.7,
                1.3
            )
        );
    }

    [Fact]
    public void With_almost_no_noise_the_true_predictors_are_found_and_the_next_period_is_forecast()
    {
        SimulationSummary summary = Simulated.Run(Simulated.Small, Simulated.Flags(20, "snr=1e8"));

        Assert.Equal(100, summary.Of("lasso", "tp_percent").Value);
        Assert.InRange(summary.Of("lasso", "coef_error").Value, 0, 0.06);
        Assert.InRange(summary.Of("lasso", "rmsfe").Value, 0, 0.08);
    }

    [Fact]
    public void The_simulated_tails_of_white_noise_are_the_classical_ones()
    {
        SimulationSummary summary = Simulated.Run(
            BuiltInStudies.Text("paper-correlation"),
            Simulated.Flags(5000, "t=50", "phi=0")
        );
        Estimate simulated = summary.Of("simulated", "exceeds_0.3");

        Assert.Equal(summary.Of("proposition-1", "exceeds_0.3").Value, simulated.Value, 3 * simulated.Error);
        Assert.Equal(1, summary.Densities.Single().Density.Sum(bin => bin.Value) * 2 / MeasureTally.Bins, 1e-12);
    }

    [Fact]
    public void The_proposition_is_shown_only_where_its_assumptions_hold() =>
        Assert.Null(
            Simulated
                .Run(BuiltInStudies.Text("paper-correlation-shocks"), Simulated.Flags(1, "phi=0.3", "rho=0.2"))
                .Densities.Single()
                .Theory
        );

    [Fact]
    public void A_filter_that_is_too_short_leaves_an_error_that_a_long_one_does_not()
    {
        SimulationSummary summary = Simulated.Run(
            BuiltInStudies.Text("paper-residuals"),
            Simulated.Flags(10, "n=8", "t=1500")
        );

        Assert.InRange(summary.Of("ar3", "rms_error").Value, 0, 0.07);
        Assert.InRange(summary.Of("ar1", "rms_error").Value, 0.3, 0.4);
    }

    [Fact]
    public void Filtering_lifts_the_smallest_eigenvalue_to_that_of_the_shocks()
    {
        SimulationSummary summary = Simulated.Run(
            BuiltInStudies.Text("paper-ten-series"),
            new()
            {
                ["replications"] = 250,
                ["set"] = "phi=0.9",
                ["methods"] = "lasso,armar-lasso,working-model",
            }
        );

        Assert.Equal(
            summary.Of("working-model", "min_eigenvalue", 2).Value,
            summary.Of("armar-lasso", "min_eigenvalue", 2).Value,
            0.01
        );
        Assert.True(
            summary.Of("lasso", "min_eigenvalue", 2).Value < 0.6 * summary.Of("armar-lasso", "min_eigenvalue", 2).Value
        );
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void One_scenario_of_Table_2_comes_out_as_printed()
    {
        SimulationSummary summary = Simulated.Run(
            BuiltInStudies.Text("paper-general-arma"),
            Simulated.Flags(300, "n=75", "snr=10", "factor=0")
        );

        Assert.All(new[] { ("coef_error_ratio", 0.05), ("tp_percent", 4), ("fp_percent", 2.5) }, cell =>
            Assert.All(new[] { "ardl-lasso", "armar-lasso" }, method =>
                Assert.Equal(
                    summary.Paper.Find(summary.Design.Grid.Scenarios[0], method, cell.Item1).Value,
                    summary.Of(method, cell.Item1).Value,
                    cell.Item2
                )
            )
        );
    }

    [Fact]
    public void A_changed_copy_of_a_built_in_study_shows_no_figures_of_the_paper()
    {
        SimulationStudy copy = Simulated.Study(
            BuiltInStudies.Text("paper-general-arma").Replace("[0.7, 0.2]", "[0.7]")
        );

        Assert.Null(
            PublishedFigures
                .For(copy.Definition.Settings())
                .Find(copy.Design.Grid.Scenarios[0], "armar-lasso", "rmsfe_ratio")
        );
    }

    [SharedFact]
    [Trait("Category", "Slow")]
    public void Every_figure_of_the_papers_tables_is_quoted_correctly()
    {
        foreach (
            var study in File.ReadLines(Repository.Shared("paper/tables.csv"))
                .Skip(1)
                .Select(line => line.Split(','))
                .GroupBy(row => row[0])
        )
        {
            var ours = new SimulationStudy(BuiltInStudies.Settings(study.Key));
            var figures = PublishedFigures.For(ours.Definition.Settings());
            Assert.All(study, row =>
                Assert.Equal(
                    Scenario.AsNumber(row[8]),
                    figures.Find(
                        ours.Design.Grid.Scenarios.Single(scenario =>
                            ScenarioGrid.Columns.Select(name => scenario.Text(name) ?? "").SequenceEqual(row[1..6])
                        ),
                        row[6],
                        row[7]
                    )
                )
            );
        }
    }

    [Fact]
    public void Quantiles_are_right_to_four_digits()
    {
        double[] values = new Draws(1).Noise(10_001);
        var sketch = new QuantileSketch();
        Array.ForEach(values, sketch.Add);

        Assert.All(new[] { 0.05, 0.5, 0.75 }, p =>
            Assert.Equal(1, sketch.Quantile(p).Value / values.Order().ElementAt((int)(p * 10_000)), 2e-4)
        );
    }
}
