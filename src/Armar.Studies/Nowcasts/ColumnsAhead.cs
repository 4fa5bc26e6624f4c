using Armar.Studies.Panels;

namespace Armar.Studies.Nowcasts;

/// <summary>
/// Finds the series that were filled in beforehand, such as working days or a budget's plan. The latest value of such
/// a series says nothing of the month in which the data was current.
/// </summary>
/// <param name="series">The panel's.</param>
/// <param name="targets">They are never ahead.</param>
/// <param name="lags">The publication lags that were given.</param>
internal sealed class ColumnsAhead(IReadOnlyList<Series> series, int[] targets, int?[] lags)
{
    /// <summary>A survey can be out this many months before the other series are for the same month.</summary>
    private const int MostMonthsSooner = 2;

    private const int MostDaysInMonth = 31;
    private const int MostMonthsSilent = 12;

    public int[] Find()
    {
        int[] observed = [.. Enumerable.Range(0, series.Count).Where(j => series[j].Through is not null)];
        int[] monthly = Array.FindAll(observed, j => MonthsPerRow(j) == 1);

        // These date the data. Other series bear on the date only if they are targets or are finer.
        int[] dating = monthly.Length > 0 ? monthly : observed;
        int[] witnesses = [.. dating.Union(observed.Where(j => targets.Contains(j) || MonthsPerRow(j) == 0))];

        int[] calendars = Array.FindAll(monthly, j => CanBeAhead(j) && CountsDays(j));
        int[] measured = [.. dating.Except(calendars)];
        int[] projections = Projections(measured, [.. witnesses.Except(calendars)]);

        int[] current = [.. witnesses.Except(calendars).Except(projections)];
        return current.Length == 0 ? [] : [.. projections.Concat(EndingAfter(current.Max(End), calendars)).Order()];
    }

    /// <summary>Those, at most half, that end so late that every other series would be long overdue.</summary>
    private int[] Projections(int[] dating, int[] witnesses)
    {
        foreach (int end in dating.Select(End).Distinct().Order())
        {
            int[] later = EndingAfter(end, dating);
            if (later.Length == 0 || 2 * later.Length > dating.Length || !Array.TrueForAll(later, CanBeAhead))
                continue;

            // A lone target may be as late as it likes, and series that ended long before it were discontinued.
            bool hasEvidence = dating.Except(later).Except(targets).Any(j => !IsDiscontinued(j));
            if (hasEvidence && later.Min(End) > witnesses.Except(later).Max(LatestCredibleMonth))
                return later;
        }

        return [];
    }

    private int[] EndingAfter(int month, int[] among) => Array.FindAll(among, j => End(j) > month);

    /// <summary>The month after a series' latest value.</summary>
    private int End(int j) => Months.Before(series[j].Through!.Value) + 1;

    /// <summary>The last month in which it would be no surprise that a series has no later value.</summary>
    private int LatestCredibleMonth(int j) =>
        End(j) + (Math.Max(1, lags[j] ?? 1) - 1) + (Math.Max(1, MonthsPerRow(j)) - 1) + MostMonthsSooner;

    private bool IsDiscontinued(int j) =>
        targets.Any(target => series[target].Through is not null && End(target) > End(j) + MostMonthsSilent);

    private bool CanBeAhead(int j) => !targets.Contains(j) && series[j].Vintages.Count == 0;

    /// <summary>Whether it could be a count of a month's working days or holidays, or a dummy.</summary>
    private bool CountsDays(int j) =>
        series[j]
            .Levels.All(value =>
                double.IsNaN(value) || (double.IsInteger(value) && value is >= 0 and <= MostDaysInMonth)
            );

    private int MonthsPerRow(int j) => Months.PerRow(series[j].Timeline);
}
