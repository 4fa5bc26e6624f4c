using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Evaluation;

/// <summary>How a model confidence set is bootstrapped.</summary>
public sealed record BootstrapOptions
{
    /// <summary>How many resamples are drawn.</summary>
    public int Draws { get; init; } = 2000;

    /// <summary>The blocks' mean length. If null, the larger of the horizon and half the cube root of the number of forecasts.</summary>
    public int? Block { get; init; }

    /// <summary>With the number of forecasts and the blocks' length, it fixes every draw.</summary>
    public int Seed { get; init; } = 1;

    internal int BlockFor(int forecasts, int horizon)
    {
        // Longer blocks allow for more persistence, but make the set too small more often.
        int half = 1;
        while (8L * half * half * half < forecasts)
            half++;
        return Block ?? Math.Max(horizon, half);
    }
}

/// <summary>Hansen, Lunde and Nason's (2011) set of methods that holds the best with a given confidence, by their range statistic.</summary>
public static class ModelConfidenceSet
{
    /// <summary>
    /// A p-value for each method: the set of confidence 1 − α holds those whose p-value is at least α.
    /// A method's statistic is the range at which it was eliminated, zero for the last one left, and null if infinite.
    /// </summary>
    /// <exception cref="ArgumentException">There are no methods, the lengths differ, an error is not finite, or a count is not positive.</exception>
    public static AccuracyTest[] Test(
        IReadOnlyList<double[]> errors,
        int horizon,
        Loss loss = Loss.Squared,
        BootstrapOptions? options = null
    )
    {
        options ??= new BootstrapOptions();
        Require.Rectangular(errors);
        Require.InRange(errors.Count, 1, int.MaxValue);
        Require.InRange(horizon, 1, int.MaxValue);
        Require.InRange(options.Draws, 1, int.MaxValue);
        Require.InRange(options.Block ?? 1, 1, int.MaxValue);
        int n = errors[0].Length,
            count = errors.Count,
            block = options.BlockFor(n, horizon);
        var tests = new AccuracyTest[count];

        // Blocks nearly as long as the sample only turn it round, and would find any difference certain.
        if (n < 3L * Math.Max(horizon, block))
        {
            Array.Fill(
                tests,
                block > horizon
                    ? AccuracyTest.Undefined($"{n} forecasts are too few for blocks of {block}")
                    : AccuracyTest.TooFew(n, horizon)
            );
            return tests;
        }

        double scale = Losses.Scale([.. errors]);
        double[][] losses =
        [
            .. errors.Select(series => Array.ConvertAll(series, error => Losses.Of(scale * error, loss))),
        ];
        double[] means = Array.ConvertAll(losses, series => Kernels.Centre(series));
        double[][] resampled = StationaryBootstrap.Means(losses, block, options.Draws, Stream(options.Seed));
        double[,] spreads = Spreads(resampled);
        (int[] order, double[] ranges) = Eliminate(means, spreads);

        // The order needs no resample. So the sets are built up from the last survivor, and each pair is visited once.
        double[] largest = new double[options.Draws],
            shares = new double[count];
        for (int step = count - 1; step >= 0; step--)
        {
            foreach (int survivor in order.AsSpan(step + 1))
                Widen(largest, resampled[order[step]], resampled[survivor], spreads[order[step], survivor]);
            shares[step] = ShareAtLeast(largest, ranges[step]);
        }

        double pValue = 0;
        for (int step = 0; step < count; step++)
        {
            pValue = Math.Max(pValue, shares[step]);
            tests[order[step]] = double.IsFinite(ranges[step])
                ? new AccuracyTest(ranges[step], pValue, "")
                : new AccuracyTest(null, pValue, "its loss exceeds another's by a constant");
        }

        return tests;
    }

    internal static RandomStream Stream(int seed) => new(FormattableString.Invariant($"mcs|{seed}"));

    /// <summary>The bootstrap's standard error of each pair's mean loss difference.</summary>
    private static double[,] Spreads(double[][] resampled)
    {
        double[,] spreads = new double[resampled.Length, resampled.Length];
        double[] difference = new double[resampled[0].Length];
        for (int i = 0; i < resampled.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                resampled[i].CopyTo(difference, 0);
                Kernels.AddScaled(difference, -1, resampled[j]);
                spreads[i, j] = spreads[j, i] = Math.Sqrt(Kernels.Dot(difference, difference) / difference.Length);
            }
        }

        return spreads;
    }

    /// <summary>Removes, one by one, the method that trails some other by the most standard errors.</summary>
    private static (int[] Order, double[] Ranges) Eliminate(double[] means, double[,] spreads)
    {
        List<int> left = [.. Enumerable.Range(0, means.Length)];
        (int[] order, double[] ranges) = (new int[means.Length], new double[means.Length]);
        for (int step = 0; step < order.Length; step++)
        {
            order[step] = left[0];
            foreach (int i in left)
            {
                foreach (int j in left)
                {
                    if (
                        means[i] > means[j]
                        && (means[i] - means[j]) / spreads[i, j] is var ratio
                        && ratio > ranges[step]
                    )
                    {
                        (order[step], ranges[step]) = (i, ratio);
                    }
                }
            }

            left.Remove(order[step]);
        }

        return (order, ranges);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(double[] largest, double[] first, double[] second, double spread)
    {
        double weight = spread > 0 ? 1 / spread : 0;
        for (int draw = 0; draw < largest.Length; draw++)
            largest[draw] = double.MaxNative(largest[draw], Math.Abs(first[draw] - second[draw]) * weight);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ShareAtLeast(double[] values, double bound)
    {
        int count = 0;
        foreach (double value in values)
            count += value >= bound ? 1 : 0;
        return (double)count / values.Length;
    }
}
