using System.Runtime.CompilerServices;
using Armar.Numerics.Algebra;

namespace Armar.Numerics.Univariate;

/// <summary>
/// The standard theta method (Assimakopoulos and Nikolopoulos 2000), in Hyndman and Billah's form: simple exponential
/// smoothing with half the slope of a fitted line as its drift. A seasonal series is adjusted first.
/// </summary>
internal sealed unsafe record ThetaModel : LaneModel
{
    /// <summary>The normal quantile of the test for seasonality, which is at 10% on two sides.</summary>
    private const double Critical = 1.6448536269514722;

    protected override int FewestValues => 4;

    public override double Multiple(double probability) => Probability.NormalQuantile(probability);

    protected override LanePlan Plan(int length, int[] seasons) =>
        seasons is [> 1 and int season, ..]
            ? new LanePlan(length > 2 * season ? season : 1, IsSimpler: length <= 2 * season)
            : new LanePlan(1);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Forecast<TLanes>(in SeriesLanes<TLanes> series, LanePlan plan, LaneForecast<TLanes> ahead)
    {
        using var scratch = Scratch.Open();
        TLanes one = TLanes.All(1);
        var pattern = new LanePattern<TLanes>(scratch, plan.Season);
        if (plan.Season > 1)
            Decompose(series, pattern);
        TLanes* adjusted = pattern.Remove(series, series.Values, scratch);
        var fit = SimpleSmoother<TLanes>.Fit(series, adjusted);
        TLanes drift = LaneLine<TLanes>.Fit(series, adjusted).Slope * TLanes.All(0.5);
        TLanes lag = (one - fit.StartWeight) / fit.Alpha;
        TLanes oneStep = fit.Squares / (series.Lengths - TLanes.All(2));
        for (int h = 0; h < ahead.Horizon; h++)
        {
            ahead.Points[h] = fit.Level + (drift * (TLanes.All(h) + lag));
            ahead.Variances[h] = oneStep * (one + (TLanes.All(h) * fit.Alpha * fit.Alpha));
        }

        pattern.Restore(ahead);
    }

    /// <summary>Classical decomposition of the seasonal lanes: factors for positive series, and else shifts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Decompose<TLanes>(in SeriesLanes<TLanes> series, LanePattern<TLanes> pattern)
        where TLanes : unmanaged, IComparableLanes<TLanes>
    {
        using var scratch = Scratch.Open();
        (int rows, int season, int half) = (series.Rows, pattern.Season, pattern.Season / 2);
        TLanes* factors = pattern.Factors;
        TLanes* shifts = pattern.Shifts;
        TLanes one = TLanes.All(1);
        TLanes* trend = series.CentredAverages(series.Values, season, scratch);
        TLanes factorTotal = default;
        TLanes shiftTotal = default;
        for (int last = rows - half - season; last < rows - half; last++)
        {
            TLanes ratios = default;
            TLanes differences = default;
            TLanes count = default;
            for (int t = last; t >= half; t -= season)
            {
                ratios += series.IfBegun(t - half, series.Values[t] / trend[t]);
                differences += series.IfBegun(t - half, series.Values[t] - trend[t]);
                count += series.IfBegun(t - half, one);
            }

            int place = pattern.Place(last, rows);
            factorTotal += factors[place] = ratios / count;
            shiftTotal += shifts[place] = differences / count;
        }

        TLanes evidence = SeasonalEvidence(series, season);
        for (int place = 0; place < season; place++)
        {
            TLanes factor = series.IfPositive(factors[place] * TLanes.All(season) / factorTotal, one);
            TLanes shift = series.IfPositive(default, shifts[place] - (shiftTotal / TLanes.All(season)));
            factors[place] = TLanes.IfAbove(evidence, default, factor, one);
            shifts[place] = TLanes.IfAbove(evidence, default, shift, default);
        }
    }

    /// <summary>Positive where the autocorrelation at the season's lag is significant, by Bartlett's formula.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static TLanes SeasonalEvidence<TLanes>(in SeriesLanes<TLanes> series, int season)
        where TLanes : unmanaged, IComparableLanes<TLanes>
    {
        using var scratch = Scratch.Open();
        TLanes mean = LaneLine<TLanes>.Fit(series, series.Values).Mean;
        TLanes* centred = scratch.UnclearedLanes<TLanes>(series.Rows);
        for (int t = 0; t < series.Rows; t++)
            centred[t] = series.IfBegun(t, series.Values[t] - mean);

        TLanes earlier = default;
        TLanes covariance = default;
        for (int lag = 0; lag <= season; lag++)
        {
            earlier += covariance * covariance * TLanes.All(lag == 1 ? 1 : 2);
            covariance = default;
            for (int t = lag; t < series.Rows; t++)
                covariance += centred[t] * centred[t - lag];
        }

        return (covariance * covariance * series.Lengths) - (TLanes.All(Critical * Critical) * earlier);
    }
}
