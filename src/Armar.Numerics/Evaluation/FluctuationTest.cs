using System.Runtime.CompilerServices;
using Armar.Numerics.Processes;

namespace Armar.Numerics.Evaluation;

/// <summary>How two methods' relative accuracy moved over time.</summary>
/// <param name="Test">The largest absolute value of the path, and its two-sided p-value.</param>
/// <param name="Path">
/// One value for each window, the last ending at the last forecast; negative where the first method led. Empty if the
/// test is undefined.
/// </param>
/// <param name="Window">The forecasts in a window.</param>
/// <param name="CriticalValue">A path that leaves ± this rejects at 5%.</param>
public sealed record Fluctuation(AccuracyTest Test, IReadOnlyList<double> Path, int Window, double CriticalValue);

/// <summary>
/// Giacomini and Rossi's (2010) test that two methods were equally accurate at every moment. Its null distribution
/// is simulated from a fixed seed, and an instance remembers it for the next test, on any thread.
/// </summary>
public sealed class FluctuationTest
{
    /// <summary>The share of the forecasts in a window, unless another is given.</summary>
    public const double UsualShare = 0.3;

    private const int Draws = 4000;
    private const int MostSteps = 400;
    private const int ShortestWindow = 3;

    private readonly double _share;
    private readonly Dictionary<int, double[]> _nulls = [];

    /// <summary>A test whose rolling window holds this share of the forecasts.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The share is not from 0.05 to 0.95.</exception>
    public FluctuationTest(double share = UsualShare) =>
        _share = IsAllowed(share)
            ? share
            : throw new ArgumentOutOfRangeException(nameof(share), share, "The share must be from 0.05 to 0.95.");

    /// <summary>Tests two methods' errors on the same dates.</summary>
    /// <exception cref="ArgumentException">
    /// The lengths differ, an error is not finite, or the horizon is not positive.
    /// </exception>
    public Fluctuation Test(double[] firstErrors, double[] secondErrors, int horizon, Loss loss = Loss.Squared)
    {
        Require.Errors(firstErrors, secondErrors, horizon);
        int n = firstErrors.Length;
        int window = Window(n);
        if (window < Math.Max(horizon, ShortestWindow))
            return new Fluctuation(AccuracyTest.TooFew(n, horizon), [], window, double.NaN);
        double[] differences = Losses.Differences(firstErrors, secondErrors, loss);
        if (Array.TrueForAll(differences, d => d == differences[0]))
            return new Fluctuation(AccuracyTest.Unvarying(differences[0]), [], window, double.NaN);

        double[] path = new double[n - window + 1];
        double statistic = Roll(differences, Math.Sqrt(window * LongRunVariance.Bartlett(differences, horizon)), path);
        double[] sorted = Null(Math.Min(n, MostSteps));
        int found = Array.BinarySearch(sorted, statistic);
        int below = found < 0 ? ~found : found;
        return new Fluctuation(
            new AccuracyTest(statistic, (double)(Draws - below) / Draws, ""),
            path,
            window,
            sorted[Draws - (Draws / 20)]
        );
    }

    internal static bool IsAllowed(double share) => share is >= 0.05 and <= 0.95;

    private int Window(int forecasts) => (int)((_share * forecasts) + 0.5);

    private double[] Null(int steps)
    {
        lock (_nulls)
            return _nulls.GetValueOrDefault(steps) ?? (_nulls[steps] = Simulate(steps));
    }

    /// <summary>
    /// The statistic's sorted draws for white noise of known variance: the limiting Brownian motion, seen at this many
    /// steps.
    /// </summary>
    private double[] Simulate(int steps)
    {
        int window = Window(steps);
        var random = new RandomStream("fluctuation");
        var normal = new Shocks(ShockDistribution.Normal);
        double[] draws = new double[Draws];
        double[] noise = new double[steps];
        double[] path = new double[steps - window + 1];
        for (int draw = 0; draw < Draws; draw++)
        {
            normal.FillIndependent(random, noise);
            draws[draw] = Roll(noise, Math.Sqrt(window), path);
        }

        Array.Sort(draws);
        return draws;
    }

    /// <summary>Fills the path with rolling sums over the divisor, and returns its largest absolute value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Roll(double[] values, double divisor, double[] path)
    {
        int window = values.Length - path.Length + 1;
        double sum = 0;
        double largest = 0;
        for (int t = 0; t < window - 1; t++)
            sum += values[t];
        for (int start = 0; start < path.Length; start++)
        {
            sum += values[start + window - 1];
            path[start] = sum / divisor;
            largest = double.MaxNative(largest, Math.Abs(path[start]));
            sum -= values[start];
        }

        return largest;
    }
}
