using Armar.Studies.Core;
using Armar.Studies.Panels;

namespace Armar.Studies.Origins;

/// <summary>Reads how a study's series reach the target's dates.</summary>
internal static class Bridges
{
    /// <summary>The days of a year.</summary>
    private const int MostColumns = 366;

    /// <summary>A unit-root test needs no more values than this.</summary>
    private const int MostTested = 1000;

    /// <summary>A bridge for each of the panel's series.</summary>
    /// <exception cref="InputException">A rule is not known, or makes too many columns.</exception>
    public static Bridge[] Read(SettingTable table, Panel panel)
    {
        Aggregation[] rules = SeriesChoices.Aggregations(table, panel);
        Bridge[] bridges =
        [
            .. panel.Series.Select(
                (series, j) =>
                    series.IsApart
                        ? new Bridge(
                            series.Name,
                            Bridge.SubperiodsOf(series.History!.Timeline, panel.Timeline),
                            rules[j]
                        )
                        : new Bridge(series.Name, 1, Aggregation.Last)
            ),
        ];
        return Array.Find(bridges, one => one is { Rule: Aggregation.Umidas, Subperiods: > MostColumns }) is { } wide
            ? throw table.Error(
                DesignKeys.Aggregate,
                $"umidas would make {wide.Subperiods} columns of {wide.Name}, and the limit is {MostColumns}. "
                    + $"Give it another rule, as in umidas,{wide.Name}=average."
            )
            : bridges;
    }

    /// <summary>
    /// Chooses a code at the series' own frequency, on the first window. A series that begins later is tested on the
    /// first stretch that it fills, before which nothing uses it.
    /// </summary>
    /// <param name="history">The series.</param>
    /// <param name="released">When the first forecast is made.</param>
    /// <param name="last">The series' latest row that is known then.</param>
    /// <param name="years">The length of that window, less the rows by which a series may begin late.</param>
    public static int ChooseCode(SeriesHistory history, DateTime released, int last, double years)
    {
        Vintage[] published = [.. history.Vintages.Where(vintage => vintage.Levels.Any(double.IsFinite))];
        Vintage? first = Array.FindLast(published, vintage => vintage.Through <= released)
            ?? published.FirstOrDefault();
        double[] levels = first?.Levels ?? history.Levels;
        int count = (int)Math.Clamp(years * history.Timeline.RowsPerYear, 1, MostTested);
        int start = Math.Max(0, Array.FindIndex(levels, double.IsFinite));
        int end = Math.Min(Math.Max(last + 1, start + count), levels.Length);
        return TransformChoice.For(levels.AsSpan(Math.Max(0, end - count)..end)).Code;
    }

    /// <summary>How many series of each frequency there are, and how they enter, in words.</summary>
    public static string Describe(IEnumerable<BridgedSeries> predictors)
    {
        IEnumerable<string> kinds = predictors
            .CountBy(one =>
                $"{one.Timeline.Cadence} by {(one.Bridge.IsFiner ? Words(one.Bridge.Rule) : "the latest value")}"
            )
            .Select(kind => $"{kind.Value} {kind.Key}");
        return string.Join("; ", kinds);
    }

    private static string Words(Aggregation rule) =>
        rule switch
        {
            Aggregation.Growth => "growth weights",
            Aggregation.Umidas => "a column for each sub-period",
            _ => $"the period's {SettingTable.Spell(rule)}",
        };
}
