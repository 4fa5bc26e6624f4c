using Armar.Numerics.Algebra;
using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>The model confidence set, on the dates that all methods share.</summary>
internal sealed class ConfidenceSetTest(TestOptions options, CosineDraws draws) : ForecastTest(Key, "Confidence set")
{
    public const string Key = "mcs";

    public override double Level => (100 - options.Confidence) / 100.0;

    public override string Meaning(string benchmark) =>
        "It is not the best. Erratic errors can keep a poor method in the set.";

    public override double ForecastsNeeded(int overlap, int methods) =>
        (overlap + 1.6) * (1 + (5.2 * PortableMath.Log(methods)));

    public override IEnumerable<TestResult> Run(TestSample sample)
    {
        int overlap = sample.CommonSize.Overlap;
        return sample.Methods == 1 ? [] : sample.TestTogether(TestResult.NoRival, Test);

        AccuracyTest[]? Test(double[][] errors) =>
            options.Mcs == McsDrawing.Bootstrap
                ? ModelConfidenceSet.Test(errors, overlap, options.Loss, options.Draws)
                : sample.MeanLosses(draws, options.Loss)?.ConfidenceSet();
    }
}
