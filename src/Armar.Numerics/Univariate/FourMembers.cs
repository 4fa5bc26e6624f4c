using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// The mean of four forecasts. Three smooth the seasonally adjusted series: in logarithms with half its drift, in
/// levels without drift, and around its trend line. The fourth is the airline model, or for short and
/// intermittent series the second again.
/// </summary>
internal static unsafe class FourMembers<TLanes>
    where TLanes : unmanaged, IComparableLanes<TLanes>
{
    /// <summary>Above this share of zeros, the airline model would only repeat past spikes.</summary>
    private const double Intermittent = 0.3;

    /// <summary>Returns the variance of the first member's one-step errors, on the scale of the logarithms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static TLanes Forecast(
        in SeriesLanes<TLanes> series,
        TLanes* logs,
        LanePlan plan,
        LaneForecast<TLanes> ahead
    )
    {
        using var scratch = Scratch.Open();

        // In under two seasons, a trend cannot be told from the season, and neither is followed.
        int season = plan.IsSimpler ? 1 : plan.Season;
        TLanes trendShare = TLanes.All(plan.IsSimpler ? 0 : 1);
        LanePattern<TLanes> pattern = ShrunkenPattern<TLanes>.Of(series, logs, season, scratch);
        TLanes* adjustedLogs = pattern.Remove(series, logs, scratch);
        var drifting = new LaneForecast<TLanes>(scratch, ahead.Horizon);
        var line = LaneLine<TLanes>.Fit(series, adjustedLogs);
        TLanes drift = line.Slope * trendShare * TLanes.All(0.5);
        DampedSmoother<TLanes>.Trending(series, adjustedLogs, line with { Slope = drift }, drifting);
        pattern.Restore(drifting);
        LogScale<TLanes>.Undo(series, drifting.Points, ahead.Horizon);

        pattern.UndoLogs(series);
        TLanes* adjusted = pattern.Remove(series, series.Values, scratch);
        var level = new LaneForecast<TLanes>(scratch, ahead.Horizon);
        line = LaneLine<TLanes>.Fit(series, adjusted);
        DampedSmoother<TLanes>.Trending(series, adjusted, line with { Slope = default }, level);
        pattern.Restore(level);

        var reverting = new LaneForecast<TLanes>(scratch, ahead.Horizon);
        DampedSmoother<TLanes>.Reverting(series, adjusted, line with { Slope = line.Slope * trendShare }, reverting);
        pattern.Restore(reverting);

        TLanes* airline = level.Points;
        if (!plan.IsSimpler)
        {
            airline = scratch.UnclearedLanes<TLanes>(ahead.Horizon);
            Airline<TLanes>.Forecast(series, season, airline, ahead.Horizon);
            TLanes zeros = ShareOfZeros(series);
            for (int h = 0; h < ahead.Horizon; h++)
                airline[h] = TLanes.IfAbove(zeros, TLanes.All(Intermittent), level.Points[h], airline[h]);
        }

        Average(series, drifting, level, reverting.Points, airline, ahead);
        return drifting.Variances[0];
    }

    /// <summary>
    /// The variance is the mean of the first two members'. It grows with the horizon's share of the history, for the
    /// error in what was estimated, and with the members' disagreement.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Average(
        in SeriesLanes<TLanes> series,
        LaneForecast<TLanes> drifting,
        LaneForecast<TLanes> level,
        TLanes* reverting,
        TLanes* airline,
        LaneForecast<TLanes> ahead
    )
    {
        TLanes floor = TLanes.IfAtLeast(series.Lowest, default, default, TLanes.All(double.NegativeInfinity));
        TLanes growth = TLanes.All(1) / series.Lengths;
        for (int h = 0; h < ahead.Horizon; h++)
        {
            TLanes first = TLanes.Larger(drifting.Points[h], floor);
            TLanes second = TLanes.Larger(level.Points[h], floor);
            TLanes third = TLanes.Larger(reverting[h], floor);
            TLanes fourth = TLanes.Larger(airline[h], floor);
            TLanes mean = (first + second + third + fourth) * TLanes.All(0.25);
            TLanes squares =
                Square(first - mean) + Square(second - mean) + Square(third - mean) + Square(fourth - mean);
            TLanes variances = LogScale<TLanes>.UndoVariance(series, drifting.Variances[h], mean) + level.Variances[h];
            TLanes inflation = TLanes.All(1) + (TLanes.All(h + 1) * growth);
            ahead.Points[h] = mean;
            ahead.Variances[h] = (variances * TLanes.All(0.5) * inflation) + (squares * TLanes.All(0.25));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TLanes ShareOfZeros(in SeriesLanes<TLanes> series)
    {
        TLanes zeros = default;
        for (int t = 0; t < series.Rows; t++)
            zeros += TLanes.IfAbove(Square(series.Values[t]), default, default, series.IfBegun(t, TLanes.All(1)));
        return zeros / series.Lengths;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Square(TLanes value) => value * value;
}
