using Armar.Numerics.Algebra;
using MathNet.Numerics;

namespace Armar.Numerics.Evaluation;

/// <summary>The two-sided binomial test that intervals hold the outcome as often as they claim.</summary>
internal static class CoverageTest
{
    /// <summary>
    /// How many overlapping forecasts count for one, as they miss together. Misses k apart are correlated by about
    /// (1 − k/h)³ when errors are sums of h normal shocks, and those correlations sum to (h² + 1)/2h.
    /// </summary>
    public static double Inflation(int overlap) => (((double)overlap * overlap) + 1) / (2 * overlap);

    public static double PValue(int covered, int intervals, double level, int overlap)
    {
        double inflation = Inflation(overlap);
        double hits = covered / inflation;
        double misses = (intervals - covered) / inflation;
        double atMost = misses == 0 ? 1 : SpecialFunctions.BetaRegularized(misses, hits + 1, 1 - level);
        double atLeast = hits == 0 ? 1 : SpecialFunctions.BetaRegularized(hits, misses + 1, level);
        return Probability.Rounded(Math.Min(1, 2 * Math.Min(atMost, atLeast)));
    }
}
