using Armar.Studies.Origins.Keys;
using Armar.Studies.Origins.Windows;
using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// A month in which nowcasts are made. Each row of a window holds what was known of its period at the same point of that
/// period, so the rows that are trained on have the ragged edge that the last one has.
/// </summary>
internal sealed class MonthOrigin(NowcastDesign design, Snapshot known) : Origin
{
    /// <summary>The share of the predictors that a window keeps, where that leaves it this many periods.</summary>
    private const double ShareKept = 0.8;
    private const int AmplePeriods = 40;

    /// <summary>
    /// The first row that a window may have: that at which at least half of the leading predictors have begun. A window
    /// that reached to the start of a long quarterly series would leave out the monthly ones that a nowcast is for.
    /// </summary>
    public int Earliest { get; } = FirstCovered(design, known);

    public override string WhyNoWindow => "the data leaves the method's own window too short for its lags";

    private Timeline Timeline => design.Timeline;

    public override KnownSeries? this[int series] => known.Series[series];

    public override TargetRows? RowsOf(int target, CodedSeries series, MethodSample sample)
    {
        int last = known.Series[target]!.Last;
        int begun = series.Linear.UnbrokenSince(last, design.MaxGap) + series.Transform.Reach;
        int first = Math.Max(last - NowcastDesign.Longest(sample) + 1, Math.Max(Earliest, begun));
        return first <= last && double.IsFinite(series.Linear[last]) ? new TargetRows(first, last, Lag: 0) : null;
    }

    public override int LastPeriod(int date) => date;

    /// <summary>What came after a period says little of it, and would push its values out of their columns.</summary>
    public override int Edge(int series, int period, int lastPeriod)
    {
        DateTime then = Months.Shifted(known.Series[series]!.Cutoff, (period - lastPeriod) * Months.PerRow(Timeline));
        DateTime end = Months.Start(Months.LastOf(Timeline, period) + 1);
        return design.Panel.Series[series].Timeline.LastEndedBy(then < end ? then : end);
    }

    public override string RandomKey(int date) => $"{Months.LastOf(Timeline, date)}|{known.Month}";

    private static int FirstCovered(NowcastDesign design, Snapshot known)
    {
        int[] starts =
        [
            .. from j in design.Finer.Length > 0 ? design.Finer : design.Predictors
            let series = known.Series[j]
            where series is not null
            let first = design.Panel.Series[j].Timeline.Start(series.Levels.First)
            orderby first
            select Months.RowOf(design.Timeline, Months.Of(first)) + 1,
        ];
        if (starts.Length == 0)
            return 0;
        int most = starts[(int)Math.Ceiling(ShareKept * starts.Length) - 1];
        int ample = Months.RowOf(design.Timeline, known.Month) - AmplePeriods;
        return Math.Max(starts[(starts.Length - 1) / 2], Math.Min(most, ample));
    }
}
