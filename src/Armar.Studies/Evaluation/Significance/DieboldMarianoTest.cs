using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>Every pair both ways, or among very many methods, each of them and the benchmark.</summary>
internal sealed class DieboldMarianoTest(TestOptions options) : ForecastTest(Key, "Diebold–Mariano")
{
    public const string Key = "dm";

    public override string Meaning(string benchmark) => $"It is more accurate than {benchmark}, taken by itself.";

    public override double ForecastsNeeded(int overlap, int methods) => 6 + (3.5 * overlap);

    public override IEnumerable<TestResult> Run(TestSample sample)
    {
        bool pairsAll = sample.Methods <= options.MostPaired;
        for (int method = 0; method < sample.Methods; method++)
        {
            for (int against = 0; against < method; against++)
            {
                if (!pairsAll && method != sample.Benchmark && against != sample.Benchmark)
                    continue;
                TestResult result = sample.Test(method, against, pair =>
                    MeanTest.Below(Losses.Differences(pair.Tested, pair.Other, options.Loss), pair.Overlap)
                );
                yield return result;
                AccuracyTest reversed = DieboldMariano.Reversed(result.Test, result.Size.Forecasts);
                yield return new TestResult(against, method, reversed, result.Size);
            }
        }
    }
}
