namespace Armar.Numerics.Evaluation;

/// <summary>What the out-of-sample errors known at an origin say about the next forecast.</summary>
internal static class PastErrors
{
    private const int Fewest = 20;

    /// <summary>Errors within a horizon of each other overlap, so a longer horizon needs more of them.</summary>
    public static int NeededForInterval(int horizon) => Math.Max(Fewest, 3 * horizon);

    /// <summary>
    /// The conformal half-width: of n exchangeable sizes, the next is at most the ⌈(n + 1) × level⌉-th
    /// with at least that probability. NaN if there are too few. It overwrites the sizes.
    /// </summary>
    public static double HalfWidth(Span<double> sizes, int horizon, int percent)
    {
        int rank = (((sizes.Length + 1) * percent) + 99) / 100;
        if (sizes.Length < NeededForInterval(horizon) || rank > sizes.Length)
            return double.NaN;

        // Only the few largest matter, so they are kept in order at the front, and the rest are passed over.
        Span<double> largest = sizes[..(sizes.Length - rank + 1)];
        largest.Sort();
        foreach (double size in sizes[largest.Length..])
        {
            int at = 0;
            for (; at + 1 < largest.Length && largest[at + 1] < size; at++)
                largest[at] = largest[at + 1];
            largest[at] = Math.Max(largest[at], size);
        }

        return largest[0];
    }

    /// <summary>Bates and Granger's weights, inverse to each method's sum of squared errors. Those with none share all the weight.</summary>
    public static double[] Weights(double[] sumsOfSquares)
    {
        double least = sumsOfSquares.Min();
        double[] weights = Array.ConvertAll(sumsOfSquares, sum => sum == least ? 1 : least / sum);
        double total = 0;
        foreach (double weight in weights)
            total += weight;
        return Array.ConvertAll(weights, weight => weight / total);
    }
}
