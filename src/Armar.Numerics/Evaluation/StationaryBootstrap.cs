using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Evaluation;

/// <summary>
/// Politis and Romano's resampling of a series in blocks of geometric length, which wrap around its end.
/// </summary>
internal static class StationaryBootstrap
{
    /// <summary>Each series' mean in each resample. All series are resampled at the same dates.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[][] Means(double[][] series, int meanBlock, int draws, RandomStream random)
    {
        int n = series[0].Length;
        int count = series.Length;

        // With running totals over two laps, a block of any length costs one subtraction.
        double[] totals = new double[((2 * n) + 1) * count];
        double[] sums = new double[count];
        double[][] means = new double[count][];
        for (int j = 0; j < count; j++)
        {
            means[j] = new double[draws];
            for (int t = 0; t < 2 * n; t++)
                totals[((t + 1) * count) + j] = totals[(t * count) + j] + series[j][t % n];
        }

        double logOfGoingOn = PortableMath.Log(1 - (1.0 / meanBlock));
        for (int draw = 0; draw < draws; draw++)
        {
            Array.Clear(sums);
            for (int left = n; left > 0; )
            {
                int start = random.Index(n);
                int length = 1 + (int)Math.Min(left - 1, PortableMath.Log(random.Uniform()) / logOfGoingOn);
                ReadOnlySpan<double> before = totals.AsSpan(start * count, count);
                ReadOnlySpan<double> after = totals.AsSpan((start + length) * count, count);
                for (int j = 0; j < sums.Length; j++)
                    sums[j] += after[j] - before[j];
                left -= length;
            }

            for (int j = 0; j < count; j++)
                means[j][draw] = sums[j] / n;
        }

        return means;
    }
}
