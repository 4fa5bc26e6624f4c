namespace Armar.Studies.Evaluation.Significance;

/// <summary>The tests that every set of forecasts goes through.</summary>
internal static class ForecastTests
{
    /// <summary>In the order of their rows. They may remember their draws, so they serve one thread.</summary>
    public static ForecastTest[] Create(TestOptions options) =>
        [
            new DieboldMarianoTest(options),
            new ClarkWestTest(options),
            new GiacominiWhiteTest(options),
            new GiacominiRossiTest(options),
            new ConfidenceSetTest(options),
            new StepwiseTest(options),
        ];
}
