using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins.Designs;

/// <summary>The end of one of the panel's periods. Each row of a window holds what was known at its period's end.</summary>
internal sealed class RowOrigin(ForecastDesign design, int row) : Origin
{
    public int Row => row;

    public override string WhyNoWindow =>
        "the method's own window reaches back before the target's data, or over a long gap";

    public override KnownSeries? this[int series] => design.Publication.At(row, series);

    public override int LastRead(int series) => design.Cutoff(series, row, isToday: false);

    public override bool IsToday(int target) => design.IsToday(target, row);

    public override TargetRows? RowsOf(int target, CodedSeries known, MethodSample sample)
    {
        // In real time, a release may lack the target's latest values.
        bool hasReleases = design.Publication.HasReleases;
        int last = hasReleases ? known.Linear.LatestBy(row) : row - design.Publication.Lags[target];
        int lag = row - last;
        if (double.IsNaN(known.Linear[last]) || (hasReleases && lag > design.MaxGap))
            return null;

        int first = last - sample.Window + 1;
        if (sample.Expanding)
        {
            int start = known.Linear.UnbrokenSince(last, design.MaxGap) + known.Transform.Reach;
            foreach (int predictor in sample.NamesPredictors ? design.OnRows.Except(sample.Excluded) : [])
                start = Math.Max(start, last + 1 - (UnbrokenRows(predictor) ?? last + 1));
            first = Math.Min(first, Math.Max(design.FirstRow - lag, start));
        }
        return new TargetRows(first, last, lag);
    }

    public override int LastPeriod(int date) => row;

    public override int Edge(int series, int period, int lastPeriod) => design.Publication.Edge(series, period);

    public override string RandomKey(int date) => $"{date - row}|{design.Timeline.Start(row).Ticks}";

    /// <summary>How many transformed values a series has had since its last long gap; null if it has no latest value.</summary>
    private int? UnbrokenRows(int series)
    {
        if (this[series] is not { } known)
            return null;
        CodedSeries coded = design.Series[series].At(known);
        return double.IsNaN(coded.Linear[known.Last])
            ? null
            : known.Last + 1 - coded.Linear.UnbrokenSince(known.Last, design.MaxGap) - coded.Transform.Reach;
    }
}
