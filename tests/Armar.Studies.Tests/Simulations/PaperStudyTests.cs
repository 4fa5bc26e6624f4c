using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Simulations;
using Armar.Studies.Simulations.Design;
using Armar.Studies.Simulations.Summary;

namespace Armar.Studies.Tests.Simulations;

[Trait("Category", "Slow")]
public class PaperStudyTests
{
    [Fact]
    public void The_misspecified_table_comes_out_as_printed()
    {
        SimulationSummary summary = Simulated.Run(
            BuiltInStudies.Text("paper-misspecified"),
            Simulated.Flags(200, "n=50")
        );

        Assert.Equal(99.7, summary.Of("lasso", "tp_percent").Value, 1.0);
        Assert.Equal(0.97, summary.Of("lasso-y", "coef_error_ratio").Value, 0.05);
        Assert.Equal(0.76, summary.Of("ardl-lasso", "coef_error_ratio").Value, 0.05);
    }

    [Fact]
    public void A_run_stored_before_the_signal_had_a_key_keeps_its_noise_and_the_papers_figures()
    {
        string text = BuiltInStudies.Text("paper-misspecified");
        SimulationStudy stored = Simulated.Study(text.Replace("signal = \"shocks\"", ""));
        SimulationStudy stated = Simulated.Study(text, new() { ["signal"] = "predictors" });
        double noiseRatio =
            stored.Design.Processes[0].ErrorScale / Simulated.Study(text).Design.Processes[0].ErrorScale;

        // The variance of the AR(2) with coefficients 1.2 and -0.4, for shocks of variance one.
        Assert.Equal(1.4 / (0.6 * ((1.4 * 1.4) - (1.2 * 1.2))), noiseRatio * noiseRatio, 1e-9);
        Assert.Equal(stored.Definition.Fingerprint, stated.Definition.Fingerprint);
        Assert.Equal(
            99.7,
            PublishedFigures
                .For(stored.Definition.Settings())
                .Find(stored.Design.Grid.Scenarios[0], "lasso", "tp_percent")
        );
    }

    [Fact]
    public void The_covariance_of_white_noise_has_its_known_moments()
    {
        SimulationSummary summary = Simulated.Run(
            BuiltInStudies.Text("paper-covariance"),
            Simulated.Flags(5000, "t=7")
        );
        Estimate deviation = summary.Of("simulated", "covariance_sd");
        Estimate kurtosis = summary.Of("simulated", "covariance_kurtosis");

        // It is the mean of t - 1 products of independent normals, and one such product has kurtosis 9.
        Assert.Equal(Math.Sqrt(1.0 / 6), summary.Of("normal", "covariance_sd").Value, 1e-12);
        Assert.Equal(Math.Sqrt(1.0 / 6), deviation.Value, 3 * deviation.Error);
        Assert.Equal(3 + (6.0 / 6), kurtosis.Value, 3 * kurtosis.Error);
        Assert.InRange(summary.Of("simulated", "covariance_shapiro_p").Value, 0, 1e-6);
    }

    [Fact]
    public void The_errors_of_skewness_and_kurtosis_are_the_classical_ones_for_normal_values()
    {
        var tally = new NormalityTally();
        Array.ForEach(new Draws(1).Noise(6000), tally.Add);
        Dictionary<string, Estimate> metrics = tally.Metrics().ToDictionary();

        Assert.Equal(5000, metrics["skewness"].Replications);
        Assert.Equal(1, metrics["skewness"].Error / Math.Sqrt(6.0 / 5000), 0.15);
        Assert.Equal(1, metrics["kurtosis"].Error / Math.Sqrt(24.0 / 5000), 0.35);
    }

    [Fact]
    public void Many_scenarios_give_a_first_table_of_each_methods_means()
    {
        SimulationSummary summary = Simulated.Run(Simulated.Small, Simulated.Flags(10, "snr=1,3,10"));
        Exhibit first = summary.Conclude().Exhibits[0];
        double mean = Enumerable
            .Range(0, 3)
            .Average(scenario => summary.Of("armar-lasso", "rmsfe_ratio", scenario).Value);

        Assert.Equal(6, first.Rows.Count);
        Assert.Equal(["armar-lasso", Figures.Fixed(mean, 2)], first.Rows[^1][..2].Select(entry => entry.Text));
        Assert.Contains("had the least forecast error", summary.Conclude().Page.Answer[0], StringComparison.Ordinal);
    }
}
