using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// How far back a window may reach. A predictor must cover the whole window, so one that reached to the start of a long
/// quarterly series would leave out the monthly ones that a nowcast is for.
/// </summary>
internal static class WindowStart
{
    /// <summary>The share of the predictors that a window keeps, where that leaves it this many periods.</summary>
    private const double ShareKept = 0.8;
    private const int AmplePeriods = 40;

    /// <summary>The first of the target's rows at which at least half of these predictors have begun.</summary>
    /// <param name="panel">The data.</param>
    /// <param name="known">What is known of it.</param>
    /// <param name="predictors">Those that decide.</param>
    public static int Of(Panel panel, Snapshot known, IEnumerable<int> predictors)
    {
        int[] starts =
        [
            .. from j in predictors
            let series = known.Series[j]
            where series is not null
            let first = panel.Histories[j].Timeline.Start(Array.FindIndex(series.Levels, double.IsFinite))
            orderby first
            select Months.RowOf(panel.Timeline, Months.Of(first)) + 1,
        ];
        if (starts.Length == 0)
            return 0;
        int most = starts[(int)Math.Ceiling(ShareKept * starts.Length) - 1];
        int ample = Months.RowOf(panel.Timeline, known.Month) - AmplePeriods;
        return Math.Max(starts[(starts.Length - 1) / 2], Math.Min(most, ample));
    }
}
