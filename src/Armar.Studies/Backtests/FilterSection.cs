using Armar.Studies.Core;
using Armar.Studies.Documents;
using Armar.Studies.Origins;

namespace Armar.Studies.Backtests;

/// <summary>The ARMA orders that were chosen for the predictors.</summary>
internal static class FilterSection
{
    /// <summary>Orders from this one up are rare, and are counted together.</summary>
    private const int HighOrder = 4;

    public static Section Of(List<FilterRow> filters)
    {
        int[,] counts = new int[HighOrder + 1, HighOrder + 1];
        foreach (FilterRow filter in filters)
            counts[Math.Min(filter.P, HighOrder), Math.Min(filter.Q, HighOrder)]++;
        int[] orders = [.. Enumerable.Range(0, HighOrder + 1)];
        int most = orders.Max(p => orders.Max(q => counts[p, q]));
        return new Section(
            "ARMA filters",
            filters.Count == 0
                ? []
                :
                [
                    new PageTable(
                        "arma orders",
                        "The orders chosen, in percent of all filters",
                        ["AR order", .. orders.Select(Name)],
                        [
                            .. orders.Select(
                                Entry[] (p) =>
                                    [
                                        Name(p),
                                        .. orders.Select(q => new Entry(
                                            counts[p, q] == 0
                                                ? Figures.Absent
                                                : Figures.Fixed(100.0 * counts[p, q] / filters.Count, 1),
                                            IsBest: counts[p, q] == most
                                        )),
                                    ]
                            ),
                        ]
                    )
                    {
                        Spans = [("MA order", orders.Length)],
                        Note =
                            $"{Figures.Count(filters.Count, "filter")}, one for each series and origin. "
                            + "Orders 0 and 0 leave a series as it is. filters.csv has each.",
                    },
                ]
        );

        static string Name(int order) => order == HighOrder ? $"{order}+" : $"{order}";
    }
}
