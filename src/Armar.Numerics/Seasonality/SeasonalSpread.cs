using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;
using MathNet.Numerics;

namespace Armar.Numerics.Seasonality;

/// <summary>
/// How much a series varies at each place in its season, as wages do in January. The test goes by ranks, so that one
/// large error does not make its month a volatile one.
/// </summary>
internal static class SeasonalSpread
{
    /// <summary>Once some place is known to differ, each is judged at this level.</summary>
    private const double PlaceSignificance = 0.05;

    /// <summary>An error counts for at most this many times the median of its kind.</summary>
    private const double MostMedians = 5;

    /// <summary>No place is taken to vary less than this share of what the most volatile does.</summary>
    private const double LeastShare = 0.02;

    private const int MostLeadingRanks = 12;

    /// <summary>Each place's spread, with a mean square of one over a cycle. Null if they do not differ.</summary>
    /// <param name="sizes">The size of the one-step error in each period, or NaN.</param>
    /// <param name="seasons">Those periods' places.</param>
    /// <param name="significance">That of the test that no place has larger errors than the rest.</param>
    public static double[]? Of(double[] sizes, Seasons seasons, double significance)
    {
        if (seasons.Length < 2 || sizes.Length < SeasonalityTest.FewestCycles * seasons.Length)
            return null;
        double[] ranks = RanksFromTop(sizes);
        double[] scores = ExponentialScores(ranks.Count(rank => !double.IsNaN(rank)));
        double[] pValues = Array.ConvertAll(seasons.Split(ranks), alike => PValue(alike, scores));
        if (!(pValues.Min() * seasons.Length < significance))
            return null;

        // The places that do not stand out share one estimate, which is far less noisy than one for each.
        double[][] byPlace = seasons.Split(sizes);
        bool StandsOut(int place) => pValues[place] < PlaceSignificance;
        double usual = TypicalSize([.. byPlace.Where((_, place) => !StandsOut(place)).SelectMany(alike => alike)]);
        double[] spreads = [.. byPlace.Select((alike, place) => StandsOut(place) ? TypicalSize(alike) : usual)];

        double least = LeastShare * spreads.Max();
        spreads = Array.ConvertAll(spreads, spread => Math.Max(least, spread));
        double scale = Math.Sqrt(spreads.Take(seasons.Length).Average(spread => spread * spread));
        return scale > 0 ? Array.ConvertAll(spreads, spread => spread / scale) : null;
    }

    /// <summary>How many sizes are at least as large as each.</summary>
    private static double[] RanksFromTop(double[] sizes)
    {
        int[] order = [.. Enumerable.Range(0, sizes.Length).Where(t => !double.IsNaN(sizes[t]))];
        double[] sorted = Array.ConvertAll(order, t => sizes[t]);
        Array.Sort(sorted, order);

        double[] ranks = [.. sizes];
        for (int below = 0; below < order.Length; below++)
        {
            bool isTied = below > 0 && sorted[below] == sorted[below - 1];
            ranks[order[below]] = isTied ? ranks[order[below - 1]] : order.Length - below;
        }

        return ranks;
    }

    /// <summary>The expected values of so many standard exponential variables, the largest first.</summary>
    private static double[] ExponentialScores(int count)
    {
        double[] scores = new double[count];
        double expected = 0;
        for (int rank = count; rank >= 1; rank--)
            scores[rank - 1] = expected += 1.0 / rank;
        return scores;
    }

    /// <summary>
    /// The better of two tests. A sum of scores has nearly a gamma distribution, and finds a small difference in many
    /// cycles. The leading ranks find a large one in a few.
    /// </summary>
    private static double PValue(double[] ranks, double[] scores)
    {
        if (ranks.Length < SeasonalityTest.FewestCycles)
            return 1;
        double sum = ranks.Sum(rank => scores[(int)rank - 1]);
        double ofSum = Probability.Rounded(SpecialFunctions.GammaUpperRegularized(ranks.Length, sum));
        return 2 * Math.Min(ofSum, OfLeadingRanks(ranks, scores.Length));
    }

    /// <summary>A bound on the chance that, for some k, as many as k of a place's sizes would rank so high.</summary>
    private static double OfLeadingRanks(double[] ranks, int count)
    {
        Array.Sort(ranks);
        int tried = Math.Min(ranks.Length, MostLeadingRanks);
        double least = 1;
        for (int k = 1; k <= tried; k++)
        {
            // The ways to choose k of the place's sizes, times the chance that those all rank so high.
            double chance = 1;
            for (int chosen = 0; chosen < k; chosen++)
                chance *= (ranks.Length - chosen) / (chosen + 1.0) * (ranks[k - 1] - chosen) / (count - chosen);
            least = Math.Min(least, chance);
        }

        return tried * least;
    }

    private static double TypicalSize(double[] sizes)
    {
        double median = Quantiles.Median([.. sizes]);
        double cap = median > 0 ? MostMedians * median : double.PositiveInfinity;
        return sizes.Length == 0 ? 0 : sizes.Average(size => Math.Min(size, cap));
    }
}
