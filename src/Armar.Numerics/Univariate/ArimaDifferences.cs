using Armar.Numerics.Algebra;
using Armar.Numerics.Seasonality;

namespace Armar.Numerics.Univariate;

/// <summary>Which differences make a series stationary.</summary>
internal static class ArimaDifferences
{
    /// <summary>A stronger season is differenced away, as in Hyndman and Athanasopoulos (2021).</summary>
    private const double StrongSeason = 0.64;

    /// <summary>The 5% point of the KPSS statistic.</summary>
    private const double KpssCritical = 0.463;

    /// <summary>A seasonal effect is a weighted mean over the cycles up to this many away.</summary>
    private const int CyclesEachSide = 5;

    /// <summary>Variation below this is rounding, in a series whose size is about one.</summary>
    public const double Rounding = 1e-13;

    /// <summary>The lags of the differences, of which there is one of a season at most and two of a period.</summary>
    public static (int[] Lags, double[] Differences) Choose(double[] values, int season)
    {
        List<int> lags = [];
        if (season > 1 && SeasonalStrength(values, season) > StrongSeason)
        {
            lags.Add(season);
            values = Difference(values, season);
        }

        for (int taken = 0; taken < 2 && Kpss(values) > KpssCritical; taken++)
        {
            lags.Add(1);
            values = Difference(values, 1);
        }

        return ([.. lags], values);
    }

    /// <summary>
    /// The statistic of Kwiatkowski, Phillips, Schmidt and Shin (1992) against a stationary level, with Bartlett's
    /// weights on 3√n / 13 lags. Zero for a constant.
    /// </summary>
    public static double Kpss(ReadOnlySpan<double> values)
    {
        double[] centred = values.ToArray();
        Kernels.Centre(centred);
        int n = centred.Length;
        double longRun = Kernels.Dot(centred, centred);
        if (longRun < n * Rounding * Rounding)
            return 0;

        int lags = (int)(3 * Math.Sqrt(n) / 13);
        for (int lag = 1; lag <= lags; lag++)
            longRun += 2 * (1 - (lag / (lags + 1.0))) * Kernels.Dot(centred.AsSpan(lag), centred);
        for (int t = 1; t < n; t++)
            centred[t] += centred[t - 1];
        return Kernels.Dot(centred, centred) / (n * longRun);
    }

    /// <summary>The share of the variance around the trend that a slowly changing pattern explains.</summary>
    public static double SeasonalStrength(double[] values, int season)
    {
        double[] detrended = [.. values];
        Kernels.AddScaled(detrended, -1, SeasonalTrend.Of(values, season));
        double[] remainder = new double[values.Length];
        for (int t = 0; t < values.Length; t++)
            remainder[t] = detrended[t] - SeasonalEffect(detrended, t, season);

        Kernels.Centre(detrended);
        Kernels.Centre(remainder);
        double total = Kernels.Dot(detrended, detrended);
        return total < values.Length * Rounding * Rounding ? 0 : 1 - (Kernels.Dot(remainder, remainder) / total);
    }

    /// <summary>The mean of the same place in the nearest cycles, with tricube weights.</summary>
    private static double SeasonalEffect(double[] detrended, int t, int season)
    {
        int before = t / season;
        int after = (detrended.Length - 1 - t) / season;
        int reach = Math.Max(CyclesEachSide, (2 * CyclesEachSide) - Math.Min(before, after));
        double sum = 0;
        double weights = 0;
        for (int cycle = -Math.Min(before, reach); cycle <= Math.Min(after, reach); cycle++)
        {
            double distance = Math.Abs(cycle) / (double)reach;
            double nearness = 1 - (distance * distance * distance);
            double weight = nearness * nearness * nearness;
            sum += weight * detrended[t + (cycle * season)];
            weights += weight;
        }

        return sum / weights;
    }

    public static double[] Difference(double[] values, int lag)
    {
        double[] differences = values[lag..];
        Kernels.AddScaled(differences, -1, values.AsSpan(0, differences.Length));
        return differences;
    }
}
