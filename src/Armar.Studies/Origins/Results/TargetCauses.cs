using Armar.Studies.Core;
using Armar.Studies.Origins.Designs;
using Armar.Studies.Panels;
using Armar.Studies.Runs;

namespace Armar.Studies.Origins.Results;

/// <summary>Why some of a design's targets have no results.</summary>
internal static class TargetCauses
{
    public static TargetCause NotComputed { get; } = new("not-computed", "not computed so far");

    public static TargetCause Gaps { get; } =
        new("gaps", "with gaps that leave no full window", "Try a shorter --window or a larger --max-gap.");

    /// <param name="design">The study.</param>
    /// <param name="verb">What was done to a target that has results.</param>
    /// <param name="done">The names of those that have.</param>
    /// <param name="failed">The names of those of which some fit failed.</param>
    /// <param name="cause">Why any other, which has values, has none.</param>
    public static TargetTally Tally(
        Design design,
        string verb,
        IEnumerable<string> done,
        IEnumerable<string> failed,
        Func<int, TargetCause> cause
    )
    {
        HashSet<string> withResults = [.. done];
        HashSet<string> withFailures = [.. failed];
        return new TargetTally(verb, [.. design.Targets.Select(target => (design.Series[target].Name, Of(target)))]);

        TargetCause? Of(int target) =>
            withResults.Contains(design.Series[target].Name) ? null
            : withFailures.Contains(design.Series[target].Name) ? TargetCause.Failed
            : design.Series[target].Latest.Levels.IsEmpty ? new TargetCause("no-values", "with no values")
            : cause(target);
    }

    /// <summary>Null if a target spans a window and some further periods.</summary>
    public static TargetCause? TooShort(ForecastDesign design, int target, int further = 0)
    {
        CodedSeries series = design.Series[target].Latest;
        int last = Math.Min(series.Levels.Last, design.LastOrigin + further);
        if (last - series.Levels.First + 1 - series.Transform.Reach >= design.Window + further)
            return null;
        string outcome = further > 0 ? " and an outcome" : "";
        return new TargetCause(
            "too-short",
            $"too short for a window of {Figures.Count(design.Window, "period")}{outcome}",
            "Try a shorter --window."
        );
    }

    /// <summary>For a study that fits at the latest origin.</summary>
    public static TargetCause AtLatestOrigin(LiveDesign design, int target, bool isWhole)
    {
        if (TooShort(design, target) is { } tooShort)
            return tooShort;
        if (design.SkipsOldTargets && design.LatestOrigin(target) < design.FirstOrigin)
            return new TargetCause("ended", "that ended long before the others", "--recent-only leaves them out.");
        return isWhole ? Gaps : NotComputed;
    }
}
