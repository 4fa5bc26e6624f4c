using Armar.Numerics.Univariate;

namespace Armar.Numerics.Tests.Univariate;

/// <summary>Series and batches that tests make.</summary>
internal static class Made
{
    public static SeriesBatch Batch(IEnumerable<double[]> histories, int[] seasons, int horizon) =>
        new([.. histories.Select(history => new ReadOnlyMemory<double>(history))], seasons, horizon);

    public static double[] Series(int length, Func<int, double> value) =>
        [.. Enumerable.Range(0, length).Select(value)];

    /// <summary>A level that wanders from a start, a fixed pattern for each season, and noise.</summary>
    public static double[] Seasonal(Draws draws, int length, int[] seasons, double level = 200)
    {
        double[][] patterns = [.. seasons.Select(draws.Noise)];
        return Series(length, t =>
            (level += draws.Normal()) + patterns.Sum(pattern => 10 * pattern[t % pattern.Length]) + draws.Normal()
        );
    }

    /// <summary>The root mean square of the differences.</summary>
    public static double Distance(IEnumerable<double> left, IEnumerable<double> right) =>
        Math.Sqrt(left.Zip(right, (a, b) => (a - b) * (a - b)).Average());
}
