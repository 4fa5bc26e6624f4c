using Armar.Numerics.Algebra;
using MathNet.Numerics.Distributions;

namespace Armar.Numerics.Univariate;

/// <summary>The mean of four small recursions, after a seasonal adjustment that shrinks a weak pattern away.</summary>
internal sealed unsafe record AutoModel : LaneModel
{
    protected override int FewestValues => 5;

    public override double Multiple(double probability) =>
        Probability.Rounded(0.8 * StudentT.InvCDF(0, 1, 5, probability));

    protected override LanePlan Plan(int length, int[] seasons)
    {
        int season = seasons.Length > 0 && length >= (2 * seasons[0]) + 2 ? seasons[0] : 1;
        return new LanePlan(season);
    }

    protected override void Forecast<TLanes>(in SeriesLanes<TLanes> series, LanePlan plan, LaneForecast<TLanes> ahead)
    {
        using var scratch = Scratch.Open();
        (int rows, int season, int horizon) = (series.Rows, plan.Season, ahead.Horizon);
        TLanes one = TLanes.All(1);
        TLanes IfLogs(TLanes lowest, TLanes then, TLanes otherwise) =>
            TLanes.IfAbove(lowest, TLanes.All(1e-9), then, otherwise);
        TLanes* x = scratch.UnclearedLanes<TLanes>(rows);
        TLanes* z = scratch.UnclearedLanes<TLanes>(rows);
        for (int t = 0; t < rows; t++)
            x[t] = IfLogs(series.Lowest, series.Values[t], one);
        Logarithms.Apply(new Span<double>(x, rows * TLanes.Count));
        for (int t = 0; t < rows; t++)
            x[t] = IfLogs(series.Lowest, x[t], series.Values[t]);
        TLanes* pattern = scratch.Lanes<TLanes>(season);
        TLanes* gain = scratch.Lanes<TLanes>(season);
        if (season > 1)
            LaneSeasons<TLanes>.Shrunken(series, x, season, pattern);
        for (int p = 0; p < season; p++)
            gain[p] = IfLogs(series.Lowest, pattern[p], default);
        Exponentials.Apply(new Span<double>(gain, season * TLanes.Count));
        for (int t = 0; t < rows; t++)
        {
            int p = LaneSeasons<TLanes>.Place(t, rows, season);
            x[t] -= pattern[p];
            z[t] = IfLogs(series.Lowest, series.Values[t] / gain[p], x[t]);
        }
        LaneSeasons<TLanes>.Pad(series, x);
        LaneSeasons<TLanes>.Pad(series, z);
        var a = new LaneForecast<TLanes>(scratch, horizon);
        var b = new LaneForecast<TLanes>(scratch, horizon);
        var c = new LaneForecast<TLanes>(scratch, horizon);
        var d = new LaneForecast<TLanes>(scratch, horizon);
        var line = LaneLine<TLanes>.Fit(series, x);
        DampedSmoother<TLanes>.Trending(series, x, line with { Slope = line.Slope * TLanes.All(0.5) }, a);
        line = LaneLine<TLanes>.Fit(series, z);
        DampedSmoother<TLanes>.Trending(series, z, line with { Slope = default }, b);
        DampedSmoother<TLanes>.Reverting(series, z, line, c);
        Airline<TLanes>.Forecast(series, season, d);
        for (int h = 0; h < horizon; h++)
            ahead.Points[h] = -TLanes.Larger(-a.Points[h], TLanes.All(-50));
        Exponentials.Apply(new Span<double>(ahead.Points, horizon * TLanes.Count));
        TLanes floor = TLanes.IfAtLeast(series.Lowest, default, default, TLanes.All(double.NegativeInfinity));
        for (int h = 0; h < horizon; h++)
        {
            TLanes g = gain[h % season];
            TLanes shift = IfLogs(series.Lowest, default, pattern[h % season]);
            TLanes ma = TLanes.Larger((IfLogs(series.Lowest, ahead.Points[h], a.Points[h]) * g) + shift, floor);
            TLanes mb = TLanes.Larger((b.Points[h] * g) + shift, floor);
            TLanes mc = TLanes.Larger((c.Points[h] * g) + shift, floor);
            TLanes md = TLanes.Larger(d.Points[h], floor);
            TLanes mean = ahead.Points[h] = (ma + mb + mc + md) * TLanes.All(0.25);
            (ma, mb, mc, md) = (ma - mean, mb - mean, mc - mean, md - mean);
            TLanes model = (a.Variances[h] * IfLogs(series.Lowest, mean * mean, one)) + (b.Variances[h] * g * g);
            ahead.Variances[h] =
                (model * TLanes.All(0.5) * (one + (TLanes.All(h + 1) / series.Lengths)))
                + (((ma * ma) + (mb * mb) + (mc * mc) + (md * md)) * TLanes.All(0.25));
        }
    }
}
