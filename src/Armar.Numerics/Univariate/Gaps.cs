using Armar.Numerics.Seasonality;

namespace Armar.Numerics.Univariate;

/// <summary>Fills the missing values of a history, from that history alone.</summary>
internal static class Gaps
{
    /// <summary>Each round estimates the seasonal effects around the trend of the last round's filling.</summary>
    private const int Rounds = 3;

    /// <summary>
    /// The seasonally adjusted series runs straight across a gap, and stays level after the last value.
    /// </summary>
    /// <param name="history">It starts with a number, and NaN is missing.</param>
    /// <param name="seasons">The periods in each cycle. A cycle is used if the history holds two of it.</param>
    public static double[] Filled(ReadOnlySpan<double> history, int[] seasons)
    {
        double[] filled = history.ToArray();
        if (!history.Contains(double.NaN))
            return filled;

        double unit = Magnitude.Unit(history);
        double[] known = Array.ConvertAll(filled, value => value / unit);
        double[] effects = new double[known.Length];
        int[] usable = Array.FindAll(seasons, season => season > 1 && known.Length >= 2 * season);
        double[] adjusted = Bridged(known, effects);
        for (int round = 0; round < Rounds; round++)
        {
            foreach (int season in usable)
            {
                AddEffects(known, adjusted, season, effects);
                adjusted = Bridged(known, effects);
            }
        }

        double floor = Array.Exists(known, value => value < 0) ? double.NegativeInfinity : 0;
        for (int t = 0; t < filled.Length; t++)
        {
            if (double.IsNaN(filled[t]))
                filled[t] = Magnitude.Finite(unit * Math.Max(floor, adjusted[t] + effects[t]));
        }

        return filled;
    }

    /// <summary>Adds the mean distance of the known values from the trend, at each place of a season.</summary>
    private static void AddEffects(double[] known, double[] adjusted, int season, double[] effects)
    {
        double[] trend = SeasonalTrend.Of(adjusted, season);
        for (int place = 0; place < season; place++)
        {
            double sum = 0;
            int count = 0;
            for (int t = place; t < known.Length; t += season)
            {
                if (double.IsNaN(known[t]))
                    continue;
                sum += adjusted[t] - trend[t];
                count++;
            }

            for (int t = place; t < known.Length && count > 0; t += season)
                effects[t] += sum / count;
        }
    }

    private static double[] Bridged(double[] known, double[] effects)
    {
        double[] adjusted = new double[known.Length];
        int last = 0;
        for (int t = 0; t < known.Length; t++)
        {
            if (double.IsNaN(known[t]))
                continue;
            adjusted[t] = known[t] - effects[t];
            for (int gap = last + 1; gap < t; gap++)
                adjusted[gap] = adjusted[last] + ((adjusted[t] - adjusted[last]) * (gap - last) / (t - last));
            last = t;
        }

        adjusted.AsSpan(last).Fill(adjusted[last]);
        return adjusted;
    }
}
