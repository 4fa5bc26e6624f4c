using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>The tests that every set of forecasts goes through.</summary>
internal static class ForecastTests
{
    /// <summary>
    /// In the order of their rows. Several threads run each at once. Clark–West's needs point forecasts' errors.
    /// </summary>
    public static ForecastTest[] Create(TestOptions options)
    {
        var draws = new CosineDraws(options.Draws.Draws, options.Draws.Seed);
        return
        [
            new DieboldMarianoTest(options, draws),
            .. options.Loss == Loss.Pinball ? [] : new[] { new ClarkWestTest(options) },
            new GiacominiWhiteTest(options),
            new GiacominiRossiTest(options),
            new ConfidenceSetTest(options, draws),
            new StepwiseTest(options, draws),
        ];
    }
}
