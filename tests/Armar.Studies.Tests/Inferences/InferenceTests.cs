using Armar.Studies.Inference;
using Armar.Studies.Panels;
using Armar.Studies.Tests.Backtests;

namespace Armar.Studies.Tests.Inferences;

public class InferenceTests
{
    private static readonly InferenceOptions Options = new()
    {
        Targets = ["Y"],
        Window = 120,
        YLags = 1,
    };

    [Fact]
    public void The_rows_and_the_answer_name_the_predictor_that_matters()
    {
        InferenceResult result = Inference.Inference.Run(
            Led(),
            Options with
            {
                Groups = new Dictionary<string, string> { ["X3"] = "leading" },
            }
        );

        EstimateRow first = result.Estimates[0];
        Assert.Equal(("X3", "leading", "2012-06"), (first.Predictor, first.Group, first.Origin));
        Assert.InRange(-2, first.Lower.Value, first.Upper.Value);
        Assert.InRange(first.Lasso.Value, -2.5, -1);
        Assert.Equal(
            Math.Min(1, 7 * result.Estimates[1].PValue.Value),
            result.Estimates[1].AdjustedPValue.Value,
            1e-12
        );
        Assert.Equal(
            "Of 8 predictors, 1 has an effect on Y at h = 1 that is significant at 5% after Holm's adjustment: "
                + "X3 (lowers it).",
            Assert.Single(result.Conclusion)
        );
    }

    [Fact]
    public void Many_regressions_are_counted_and_the_one_that_found_most_is_told()
    {
        InferenceResult result = Inference.Inference.Run(Led(), Options with { Targets = ["all"], Level = 99 });

        Assert.Contains("in 1 of the 9 regressions", result.Conclusion[0], StringComparison.Ordinal);
        Assert.EndsWith("X3 (lowers it).", result.Conclusion[1], StringComparison.Ordinal);
    }

    [Fact]
    public void No_estimate_uses_what_came_after_the_origin()
    {
        InferenceOptions options = Options with { Origin = "2010-10", Seasonal = true, Outliers = ["2008-03", "2011"] };
        Panel panel = Led().Changed((_, row, level) => level + (row % 12));

        Assert.Equal(
            Inference.Inference.Run(panel, options).Estimates,
            Inference.Inference.Run(panel.Changed((_, row, level) => row > 129 ? row : level), options).Estimates
        );
    }

    /// <summary>Y is −2 times the last value of X3, plus noise.</summary>
    private static Panel Led()
    {
        var draws = new Draws(1);
        double[][] predictors = [.. Enumerable.Range(0, 8).Select(_ => draws.Noise(151))];
        double[] target = Array.ConvertAll(predictors[2][..^1], value => draws.Normal() - (2 * value));
        return Samples.Monthly([target, .. predictors.Select(series => series[1..])]);
    }
}
