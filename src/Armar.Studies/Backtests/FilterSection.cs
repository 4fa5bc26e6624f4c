using Armar.Studies.Core;
using Armar.Studies.Documents;

namespace Armar.Studies.Backtests;

/// <summary>The ARMA orders that were chosen for the predictors.</summary>
internal static class FilterSection
{
    private const string Title = "ARMA filters";

    /// <summary>Orders from this one up are rare, and are counted together.</summary>
    private const int HighOrder = 4;

    public static Section Of(IEnumerable<FilterRow> filters)
    {
        int total = 0;
        int[,] counts = new int[HighOrder + 1, HighOrder + 1];
        foreach (FilterRow filter in filters)
        {
            counts[Math.Min(filter.P, HighOrder), Math.Min(filter.Q, HighOrder)]++;
            total++;
        }
        if (total == 0)
            return new Section(Title, []);

        int[] orders = [.. Enumerable.Range(0, HighOrder + 1)];
        int most = orders.Max(p => orders.Max(q => counts[p, q]));
        var table = new Exhibit(
            "The orders chosen, in percent of all filters",
            ["AR order", .. orders.Select(Name)],
            [.. orders.Select(Entry[] (p) => [Name(p), .. orders.Select(q => Share(counts[p, q]))])],
            Note: $"{Figures.Count(total, "filter")}, one for each series and origin. "
                + "Orders 0 and 0 leave a series as it is. filters.csv has each."
        );
        return new Section(Title, [table with { Name = "arma orders", Spans = [("MA order", orders.Length)] }]);

        Entry Share(int count) =>
            new(count == 0 ? Figures.Absent : Figures.Fixed(100.0 * count / total, 1), IsBest: count == most);

        static string Name(int order) => order == HighOrder ? $"{order}+" : $"{order}";
    }
}
