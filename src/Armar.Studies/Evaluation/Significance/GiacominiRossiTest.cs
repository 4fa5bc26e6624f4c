using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>Each method against the benchmark, over a rolling window.</summary>
internal sealed class GiacominiRossiTest(TestOptions options) : ForecastTest(Key, "Fluctuation")
{
    public const string Key = "gr";

    private readonly FluctuationTest _test = new(options.FluctuationShare);

    public override string Meaning(string benchmark) => $"At some time, it or {benchmark} was ahead.";

    public override double ForecastsNeeded(int overlap, int methods) => 10 + (27 * overlap);

    public override IEnumerable<TestResult> Run(TestSample sample)
    {
        foreach (int method in sample.Challengers)
        {
            Fluctuation? found = null;
            TestResult result = sample.Test(method, sample.Benchmark, pair =>
            {
                found = _test.Test(pair.Tested, pair.Other, pair.Overlap, options.Loss);
                return found.Test;
            });
            yield return result with
            {
                OverTime = found,
            };
        }
    }
}
