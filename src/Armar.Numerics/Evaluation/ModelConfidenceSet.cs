using Armar.Numerics.Algebra;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Evaluation;

/// <summary>How a model confidence set is bootstrapped.</summary>
public sealed record BootstrapOptions
{
    /// <summary>How many resamples are drawn.</summary>
    public int Draws { get; init; } = 2000;

    /// <summary>
    /// The blocks' mean length. If null, the larger of the horizon and half the cube root of the number of forecasts.
    /// </summary>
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

/// <summary>
/// Hansen, Lunde and Nason's (2011) set of methods that holds the best with a given confidence, by their range
/// statistic and the stationary bootstrap. With overlapping forecasts it rules methods out too readily.
/// </summary>
public static class ModelConfidenceSet
{
    /// <summary>
    /// A p-value for each method: the set of confidence 1 − α holds those whose p-value is at least α.
    /// A method's statistic is the range at which it was eliminated, zero for the last one left, and null if infinite.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// There are no methods, the lengths differ, an error is not finite, or a count is not positive.
    /// </exception>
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
        int n = errors[0].Length;
        int block = options.BlockFor(n, horizon);

        // Blocks nearly as long as the sample only turn it round, and would find any difference certain.
        if (n < 3L * Math.Max(horizon, block))
        {
            AccuracyTest undefined =
                block > horizon
                    ? AccuracyTest.Undefined($"{n} forecasts are too few for blocks of {block}")
                    : AccuracyTest.TooFew(n, horizon);
            return [.. errors.Select(_ => undefined)];
        }

        double[][] losses = Losses.Scaled([.. errors], loss);
        double[] means = Array.ConvertAll(losses, series => Kernels.Centre(series));
        double[][] resampled = StationaryBootstrap.Means(losses, block, options.Draws, Stream(options.Seed));
        double[] difference = new double[options.Draws];
        return new MeanLossDraws(means, resampled, StandardError).ConfidenceSet();

        double StandardError(int first, int second)
        {
            resampled[first].CopyTo(difference, 0);
            Kernels.AddScaled(difference, -1, resampled[second]);
            return Math.Sqrt(Kernels.Dot(difference, difference) / difference.Length);
        }
    }

    internal static RandomStream Stream(int seed) => new(FormattableString.Invariant($"mcs|{seed}"));
}
