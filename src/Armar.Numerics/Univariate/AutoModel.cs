using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Univariate;

/// <summary>
/// The mean of <see cref="FourMembers{TLanes}"/>. Where the season is long, or too little of it has been seen to
/// estimate a pattern, that is mixed with <see cref="CycleSmoother{TLanes}"/>.
/// </summary>
internal sealed unsafe record AutoModel : LaneModel
{
    /// <summary>The values that the four members use. Older ones would hold them to a trend that has ended.</summary>
    private const int Window = 240;

    /// <summary>From this season on, as for hours and weeks, each place is also smoothed from cycle to cycle.</summary>
    private const int ManyPlaces = 24;

    /// <summary>The cycles that are used of such a season, and those of a second season.</summary>
    private const int Cycles = 10;
    private const int LongCycles = 6;

    /// <summary>
    /// The two forecasts weigh the same when the cycles' one-step variance is this many times the members'. It is
    /// above one since only the cycles' weights are chosen for longer horizons.
    /// </summary>
    private const double EvenRatio = 1.5;

    /// <summary>The variance of the mixed forecast's errors, as a share of its parts'.</summary>
    private const double AveragingGain = 0.8;

    protected override int FewestValues => 3;

    public override double Multiple(double probability) =>
        Probability.Rounded(0.8 * StudentT.InvCDF(0, 1, 5, probability));

    protected override LanePlan Plan(int length, int[] seasons)
    {
        int season = seasons.Length > 0 ? seasons[0] : 1;
        int longSeason = seasons.Length > 1 ? seasons[1] : 1;
        if (length < season)
            return new LanePlan(1, Window: Window, IsSimpler: true);
        if (season > 1 && length < (2 * season) + 2)
            return new LanePlan(season, Window: length, IsSimpler: true);

        if (season >= ManyPlaces)
        {
            // Cycles are smoothed in histories of one length, and cutting them to whole cycles lets more share it.
            int usable = length < 4 * season ? length : length - (length % season);
            return longSeason % season == 0 && length >= longSeason + (3 * season)
                ? new LanePlan(season, longSeason, Math.Min(usable, LongCycles * longSeason))
                : new LanePlan(season, Window: Math.Min(usable, Cycles * season));
        }

        // A pattern's noise is measured on what the history holds beyond two cycles.
        return longSeason > 1 && length >= (2.25 * longSeason) + 2
            ? new LanePlan(season, longSeason, LongCycles * longSeason)
            : new LanePlan(season, Window: Window);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Forecast<TLanes>(in SeriesLanes<TLanes> series, LanePlan plan, LaneForecast<TLanes> ahead)
    {
        using var scratch = Scratch.Open();
        TLanes* logs = LogScale<TLanes>.Of(series, scratch);
        if (plan.Season >= ManyPlaces || (plan.IsSimpler && plan.Season > 1))
            MixWithCycles(series, logs, plan, ahead);
        else if (plan.LongSeason > 1)
            ForecastAroundLongSeason(series, logs, plan, ahead);
        else
            FourMembers<TLanes>.Forecast(series, logs, plan, ahead);
        HoldConstants(series, ahead);
    }

    /// <summary>The two forecasts weigh by the fourth powers of their one-step precisions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MixWithCycles<TLanes>(
        in SeriesLanes<TLanes> series,
        TLanes* logs,
        LanePlan plan,
        LaneForecast<TLanes> ahead
    )
        where TLanes : unmanaged, IComparableLanes<TLanes>
    {
        using var scratch = Scratch.Open();
        TLanes one = TLanes.All(1);
        TLanes least = TLanes.All(Magnitude.LeastVariance);
        var cycles = new LaneForecast<TLanes>(scratch, ahead.Horizon);
        TLanes membersVariance = FourMembers<TLanes>.Forecast(series, logs, plan, ahead) + least;
        TLanes cyclesVariance = CycleSmoother<TLanes>.Forecast(series, logs, plan, membersVariance, cycles);
        TLanes ratio = cyclesVariance / (TLanes.All(EvenRatio) * membersVariance);
        TLanes share = one / (one + (ratio * ratio * ratio * ratio));
        for (int h = 0; h < ahead.Horizon; h++)
        {
            TLanes gap = cycles.Points[h] - ahead.Points[h];
            TLanes ofCycles = cycles.Variances[h] + least;
            TLanes ofMembers = ahead.Variances[h] + least;
            ahead.Points[h] += share * gap;

            // A short history leaves open which model holds, which gives a mixture's variance. In a long one both
            // hold in part, and their precisions are averaged.
            ahead.Variances[h] = plan.IsSimpler
                ? (share * ofCycles) + ((one - share) * (ofMembers + (share * gap * gap)))
                : TLanes.All(AveragingGain) / ((share / ofCycles) + ((one - share) / ofMembers));
        }
    }

    /// <summary>Takes a smooth pattern out first, as the year's out of daily data.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ForecastAroundLongSeason<TLanes>(
        in SeriesLanes<TLanes> series,
        TLanes* logs,
        LanePlan plan,
        LaneForecast<TLanes> ahead
    )
        where TLanes : unmanaged, IComparableLanes<TLanes>
    {
        using var scratch = Scratch.Open();

        // About a twelfth of the long season, in whole short seasons so that their pattern cancels.
        int smoothing = plan.Season * Math.Max(1, plan.LongSeason / (12 * plan.Season));
        LanePattern<TLanes> pattern = ShrunkenPattern<TLanes>.Of(series, logs, plan.LongSeason, scratch, smoothing);
        pattern.UndoLogs(series);
        SeriesLanes<TLanes> adjusted = series.Latest(pattern.Remove(series, series.Values, scratch), Window);
        FourMembers<TLanes>.Forecast(adjusted, LogScale<TLanes>.Of(adjusted, scratch), plan, ahead);
        pattern.Restore(ahead);
    }

    /// <summary>A series that has never changed may yet, though less probably the longer it is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void HoldConstants<TLanes>(in SeriesLanes<TLanes> series, LaneForecast<TLanes> ahead)
        where TLanes : unmanaged, IComparableLanes<TLanes>
    {
        TLanes change = TLanes.All(SeasonalNaiveModel.AssumedChange) * series.Lowest / series.Lengths;
        for (int h = 0; h < ahead.Horizon; h++)
        {
            TLanes variance = TLanes.All(h + 1) * change * change;
            ahead.Points[h] = TLanes.IfAbove(series.Highest, series.Lowest, ahead.Points[h], series.Lowest);
            ahead.Variances[h] = TLanes.IfAbove(series.Highest, series.Lowest, ahead.Variances[h], variance);
        }
    }
}
