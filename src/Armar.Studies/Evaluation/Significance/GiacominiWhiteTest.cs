using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>Each method's conditional accuracy against the benchmark's.</summary>
internal sealed class GiacominiWhiteTest(TestOptions options) : ForecastTest("gw", "Giacomini–White")
{
    public override string Meaning(string benchmark) =>
        $"One could have told in advance whether it or {benchmark} would do better.";

    public override double ForecastsNeeded(int overlap, int methods) => 9 + (13 * overlap);

    public override IEnumerable<TestResult> Run(TestSample sample) =>
        sample.Challengers.Select(method => sample.Test(method, sample.Benchmark, Test));

    private AccuracyTest Test(ErrorPair pair) =>
        GiacominiWhite.Test(pair.Tested, pair.Other, pair.Overlap, options.Loss);
}
