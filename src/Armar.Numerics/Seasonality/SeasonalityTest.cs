using Armar.Numerics.Algebra;
using Armar.Numerics.Robust;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Seasonality;

/// <summary>
/// The F test of seasonal dummies, in a regression of a series on its last value. That lag keeps the test's size
/// for persistent series and levels, and outliers are clipped first.
/// </summary>
internal static class SeasonalityTest
{
    /// <summary>Strict, as a panel has hundreds of series and a pattern that is not there only adds noise.</summary>
    public const double Significance = 0.001;

    public const int FewestCycles = 2;

    private const int FewestDegreesOfFreedom = 4;

    /// <summary>What the lag leaves of a series is rounding error if it is this small beside the series.</summary>
    private const double Rounding = 1e-9;

    public static bool IsSeasonal(ReadOnlySpan<double> series, Seasons seasons, SeasonalRules rules) =>
        PValue(series, seasons, rules) < Significance
        && (rules == SeasonalRules.Version1 || UsuallyMovesAtSomePlace(series, seasons));

    /// <summary>NaN values are skipped. One if the series is too short to tell, or has nothing to explain.</summary>
    public static double PValue(ReadOnlySpan<double> series, Seasons seasons, SeasonalRules rules)
    {
        if (seasons.Length < 2 || series.Length < FewestCycles * seasons.Length)
            return 1;

        using var scratch = Scratch.Open();
        Span<double> values = scratch.Vector(series.Length);
        series.CopyTo(values);
        if (rules == SeasonalRules.Version1)
            Clipping.ToQuartiles(values);
        else
            ClipAllButPeaks(values, seasons);

        int places = PlacesTaken(seasons);
        (double pooled, _) = Unexplained(values, new Seasons(1, new int[values.Length]));
        (double byPlace, int rows) = Unexplained(values, seasons);
        int freedom = rows - places - 1;
        double largest = 0;
        foreach (double value in values)
            largest = double.MaxNumber(largest, Math.Abs(value));
        bool hasVariation = Math.Sqrt(pooled) > Rounding * largest;
        if (places < 2 || freedom < FewestDegreesOfFreedom || !hasVariation || !(pooled > byPlace))
            return 1;

        double statistic = (pooled - byPlace) / (places - 1) / (byPlace / freedom);
        return double.IsFinite(statistic)
            ? Probability.Rounded(FisherSnedecor.CDF(freedom, places - 1, 1 / statistic))
            : 0;
    }

    /// <summary>Clips outliers, but for a place where most cycles have one: there the bound is its own.</summary>
    private static void ClipAllButPeaks(Span<double> values, Seasons seasons)
    {
        (double lower, double upper) = Clipping.Bounds(values);
        double reach = (upper - lower) / 2;
        double[][]? byPlace = null;
        for (int t = 0; t < values.Length; t++)
        {
            if (!(values[t] < lower || values[t] > upper))
                continue;
            byPlace ??= seasons.Split(values);
            ReadOnlySpan<double> alike = Quantiles.Sort(byPlace[seasons.Places[t]]);
            double mostReach = alike[(alike.Length - 1) / 2];
            double mostStayUnder = alike[alike.Length / 2];
            bool recurs = alike.Length >= FewestCycles;
            double floor = recurs && mostStayUnder < lower ? mostStayUnder - reach : lower;
            double ceiling = recurs && mostReach > upper ? mostReach + reach : upper;
            values[t] = Math.Clamp(values[t], floor, ceiling);
        }
    }

    /// <summary>
    /// A policy rate changes only on one weekday, but in most weeks it does not change at all. That is no pattern.
    /// </summary>
    private static bool UsuallyMovesAtSomePlace(ReadOnlySpan<double> series, Seasons seasons)
    {
        int[] movesLessStays = new int[seasons.Count];
        for (int t = 1; t < series.Length; t++)
        {
            if (!double.IsNaN(series[t] + series[t - 1]))
                movesLessStays[seasons.Places[t]] += series[t] == series[t - 1] ? -1 : 1;
        }

        return movesLessStays.AsSpan(0, seasons.Length).ContainsAnyInRange(1, int.MaxValue);
    }

    private static int PlacesTaken(Seasons seasons)
    {
        bool[] isTaken = new bool[seasons.Count];
        foreach (int place in seasons.Places)
            isTaken[place] = true;
        return isTaken.AsSpan().Count(true);
    }

    /// <summary>The RSS of the series on its lag and an intercept for each place, and the rows behind it.</summary>
    private static (double Rss, int Rows) Unexplained(ReadOnlySpan<double> values, Seasons seasons)
    {
        using var scratch = Scratch.Open();
        Span<double> current = scratch.Vector(values.Length);
        Span<double> lagged = scratch.Vector(values.Length);
        for (int t = 0; t < values.Length; t++)
        {
            bool isKnown = t > 0 && !double.IsNaN(values[t] + values[t - 1]);
            (current[t], lagged[t]) = isKnown ? (values[t], values[t - 1]) : (double.NaN, double.NaN);
        }

        seasons.Centre(current);
        seasons.Centre(lagged);
        int rows = values.Length;
        for (int t = 0; t < values.Length; t++)
        {
            if (!double.IsNaN(current[t]))
                continue;
            current[t] = lagged[t] = 0;
            rows--;
        }

        double variation = Kernels.Dot(lagged, lagged);
        if (variation > 0)
            Kernels.AddScaled(current, -Kernels.Dot(lagged, current) / variation, lagged);
        return (Kernels.Dot(current, current), rows);
    }
}
