using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>The methods that declare that they nest the benchmark, against it.</summary>
internal sealed class ClarkWestTest(TestOptions options) : ForecastTest(Key, "Clark–West")
{
    public const string Key = "cw";

    public override string Meaning(string benchmark) =>
        "Its further predictors carry information, though estimating them may cost more than they bring. "
        + $"This test is only for methods that nest {benchmark}.";

    public override double ForecastsNeeded(int overlap, int methods) => 5.2 + (1.5 * overlap);

    public override IEnumerable<TestResult> Run(TestSample sample) =>
        sample.Challengers.Where(sample.NestsBenchmark).Select(method => sample.Test(method, sample.Benchmark, Test));

    private AccuracyTest Test(ErrorPair pair) =>
        ClarkWest.Test(pair.Tested, pair.Other, pair.Overlap).Noted(options.Loss == Loss.Squared ? "" : "squared loss");
}
