using Armar.Numerics.Evaluation;
using Armar.Studies.Backtests;

namespace Armar.Studies.Evaluation;

/// <summary>How often a set's intervals held the outcome, and at what width.</summary>
internal static class IntervalScores
{
    /// <summary>A row for each method and level that has an interval to score.</summary>
    public static CoverageRow[] Of(ForecastSet set) =>
        [
            .. from method in Enumerable.Range(0, set.Methods.Length)
            from intervals in set.Intervals[method]
            let places = Array.FindAll(set.Shared(method), t => !double.IsNaN(intervals.Width(t)))
            where places.Length > 0
            select Score(set, method, intervals, places),
        ];

    private static CoverageRow Score(ForecastSet set, int method, PredictionIntervals intervals, int[] places)
    {
        int covered = 0;
        double widths = 0;
        double misses = 0;
        double crps = 0;
        double pinball = 0;
        foreach (int t in places)
        {
            double excess = intervals.Excess(t, set.Forecasts[method][t], set.Actuals[t]);
            covered += excess <= 0 ? 1 : 0;
            widths += intervals.Width(t);
            misses += Math.Max(excess, 0);
            crps += intervals.Crps?[t] ?? double.NaN;
            pinball += set.Pinball[method]?[t] ?? double.NaN;
        }

        int count = places.Length;
        double coverage = (double)covered / count;
        double score = (widths + (200 * misses / (100 - intervals.Level))) / count;
        return new CoverageRow(set.Target, set.Horizon, set.Methods[method], count, coverage, widths / count, score)
        {
            Level = intervals.Level,
            PValue = CoverageTest.PValue(covered, count, intervals.Level / 100, set.Overlap(places)),
            Crps = double.IsNaN(crps) ? null : crps / count,
            Pinball = double.IsNaN(pinball) ? null : pinball / count,
        };
    }
}
