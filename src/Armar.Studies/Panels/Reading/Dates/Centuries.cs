namespace Armar.Studies.Panels.Reading.Dates;

/// <summary>Gives two-digit years their centuries, so that the column forms one stretch of time.</summary>
internal static class Centuries
{
    // Fixed, not taken from the clock, so that a file always reads the same.
    private const int LatestYear = 2049;
    private const int LongestStep = 10;

    /// <summary>The full year of each date. The dates are in the file's order.</summary>
    public static int[] FullYears(WrittenDate[] dates)
    {
        int[] years = new int[dates.Length];
        for (int at = 0; at < dates.Length; at++)
            years[at] = dates[at].Year;
        return Array.Exists(dates, date => date.Year < 100) ? Complete(years) : years;
    }

    private static int[] Complete(int[] years)
    {
        int[] counted = InOrder(years) ?? AroundLargestGap(years);
        int known = Array.FindIndex(years, year => year >= 100),
            last = counted.Max();
        int shift = known >= 0 ? years[known] - counted[known] : LatestYear - Modulo(LatestYear - last) - last;
        return
        [
            .. years.Select(
                (year, at) =>
                    year >= 100 ? year : Math.Clamp(counted[at] + shift, WrittenDate.FirstYear, WrittenDate.LastYear)
            ),
        ];
    }

    // A sorted column is followed from row to row, and so may span more than a century.
    private static int[]? InOrder(int[] years)
    {
        int[] counted = new int[years.Length];
        counted[0] = years[0] % 100;
        bool rises = false,
            falls = false;
        for (int at = 1; at < years.Length; at++)
        {
            int step = Modulo(years[at] - years[at - 1] + 50) - 50;
            (rises, falls) = (rises || step > 0, falls || step < 0);
            if ((rises && falls) || Math.Abs(step) > LongestStep)
                return null;
            counted[at] = counted[at - 1] + step;
        }

        return counted;
    }

    private static int[] AroundLargestGap(int[] years)
    {
        int[] seen = [.. years.Select(year => year % 100).Distinct().Order()];
        int first = seen.Index()
            .MaxBy(year => Modulo(year.Item - seen[(year.Index + seen.Length - 1) % seen.Length]))
            .Item;
        return [.. years.Select(year => first + Modulo(year - first))];
    }

    private static int Modulo(int years) => ((years % 100) + 100) % 100;
}
