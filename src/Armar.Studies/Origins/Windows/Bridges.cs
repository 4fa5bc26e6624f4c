using Armar.Studies.Core;

namespace Armar.Studies.Origins.Windows;

/// <summary>What is said of the series that reach the target's dates by a bridge.</summary>
internal static class Bridges
{
    /// <summary>How many series of each frequency there are, and how they enter, in words.</summary>
    public static string Describe(IEnumerable<StudySeries> predictors)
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
