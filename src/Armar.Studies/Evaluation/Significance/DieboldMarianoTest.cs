using Armar.Numerics.Evaluation;

namespace Armar.Studies.Evaluation.Significance;

/// <summary>Every pair both ways, or among very many methods, each of them and the benchmark.</summary>
internal sealed class DieboldMarianoTest(TestOptions options, CosineDraws cosines)
    : ForecastTest(Key, "Diebold–Mariano")
{
    public const string Key = "dm";

    /// <summary>With fewer forecasts for each that overlaps, the 5% test rejects in 6% to 11% of trials.</summary>
    private const int FewestPerOverlap = 20;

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
                (TestResult first, TestResult second) = BothWays(sample, method, against);
                yield return first;
                yield return second;
            }
        }
    }

    private (TestResult, TestResult) BothWays(TestSample sample, int method, int against)
    {
        TestResult first = sample.Test(method, against, pair =>
            MeanTest.Below(Losses.Differences(pair.Tested, pair.Other, options.Loss), pair.Overlap)
        );
        (int forecasts, int overlap) = first.Size;
        var second = new TestResult(against, method, DieboldMariano.Reversed(first.Test, forecasts), first.Size);

        // A test that is defined has a note only if its estimate of the variance is unsound.
        bool isShort = overlap > 1 && forecasts < FewestPerOverlap * overlap;
        if (first.Test.PValue is null || !(isShort || first.Test.Note.Length > 0))
            return (first, second);

        string cause = isShort ? $"oversized as {forecasts} forecasts are few when {overlap} overlap; " : "";
        ErrorPair errors = sample.Pair(method, against);
        (double? forFirst, double? forSecond) = cosines.PValues(errors.Tested, errors.Other, overlap, options.Loss);
        return (Corrected(first, forFirst), Corrected(second, forSecond));

        TestResult Corrected(TestResult result, double? pValue) =>
            result with
            {
                Test = result.Test.Noted($"{cause}reports use a variance from cosine waves instead"),
                StarsPValue = pValue,
                IsOversized = true,
            };
    }
}
