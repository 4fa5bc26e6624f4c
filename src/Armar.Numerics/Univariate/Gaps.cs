using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using Armar.Numerics.Seasonality;

namespace Armar.Numerics.Univariate;

/// <summary>Fills the missing values of a history, from that history alone.</summary>
internal static class Gaps
{
    /// <summary>Each round estimates the seasonal effects around the trend of the last round's filling.</summary>
    private const int Rounds = 2;

    /// <summary>
    /// A missing value is the smoothed level of the seasonally adjusted series, plus its seasonal effects. It is not
    /// negative unless some known value is.
    /// </summary>
    /// <param name="history">It starts with a number, and NaN is missing.</param>
    /// <param name="seasons">The periods in each cycle. A cycle is used if the history holds two of it.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Filled(ReadOnlySpan<double> history, int[] seasons)
    {
        double[] filled = history.ToArray();
        if (!Array.Exists(filled, double.IsNaN))
            return filled;

        double unit = Magnitude.Unit(history);
        double[] known = Array.ConvertAll(filled, value => value / unit);
        double[][] patterns =
        [
            .. seasons.Where(season => season > 1 && known.Length >= 2 * season).Select(season => new double[season]),
        ];

        // A positive series' seasonal effects grow with its level.
        bool inLogs = patterns.Length > 0 && !Array.Exists(known, value => value < Magnitude.LeastPositive);
        double[] estimates = Estimates(inLogs ? Array.ConvertAll(known, PortableMath.Log) : known, patterns);
        double floor = Array.Exists(filled, value => value < 0) ? double.NegativeInfinity : 0;
        for (int t = 0; t < filled.Length; t++)
        {
            if (!double.IsNaN(filled[t]))
                continue;
            double estimate = inLogs ? PortableMath.Exp(estimates[t]) : estimates[t];
            filled[t] = Magnitude.Finite(unit * Math.Max(floor, estimate));
        }

        return filled;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Estimates(double[] known, double[][] patterns)
    {
        double[] estimates = [.. known];
        LocalLevel.Bridge(estimates);
        for (int round = 1; round <= Rounds; round++)
        {
            foreach (double[] pattern in patterns)
            {
                EstimatePattern(known, estimates, pattern);
                Add(pattern, -1, estimates);
            }

            for (int t = 0; t < known.Length; t++)
                estimates[t] = double.IsNaN(known[t]) ? double.NaN : estimates[t];
            if (round < Rounds)
                LocalLevel.Bridge(estimates);
            else
                LocalLevel.Fill(estimates);
            foreach (double[] pattern in patterns)
                Add(pattern, 1, estimates);
        }

        return estimates;
    }

    /// <summary>The known values' mean distance from the trend at each place, shrunk by the pattern's noise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void EstimatePattern(double[] known, double[] estimates, double[] pattern)
    {
        double[] trend = SeasonalTrend.Of(estimates, pattern.Length);
        double between = 0;
        double total = 0;
        int places = 0;
        int values = 0;
        for (int place = 0; place < pattern.Length; place++)
        {
            double sum = 0;
            int count = 0;
            for (int t = place; t < known.Length; t += pattern.Length)
            {
                if (double.IsNaN(known[t]))
                    continue;
                double deviation = estimates[t] - trend[t];
                sum += deviation;
                total += deviation * deviation;
                count++;
            }

            pattern[place] = sum / Math.Max(1, count);
            between += sum * pattern[place];
            places += Math.Min(1, count);
            values += count;
        }

        double noise = values > places ? (total - between) * places / (values - places) : between;
        Kernels.Scale(pattern, between > Math.Max(0, noise) ? 1 - (noise / between) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(double[] pattern, double sign, double[] values)
    {
        for (int first = 0; first < values.Length; first += pattern.Length)
            Kernels.AddScaled(values.AsSpan(first, Math.Min(pattern.Length, values.Length - first)), sign, pattern);
    }
}
