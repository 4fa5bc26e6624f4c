using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Studies.Runs;

/// <summary>Finds the stored results that a run must not take as they are.</summary>
internal static class StaleResults
{
    private const int ReadTogether = 64;

    public static SettingKey<bool> RetryFailed { get; } =
        Key.Switch("retry-failed", "Compute every failed fit again, and stop no method early");

    /// <param name="reuse">The folders that the user named for reuse.</param>
    /// <param name="retryFailed">Whether they asked for that.</param>
    public static Redo Asked(IReadOnlyList<string>? reuse, bool retryFailed) =>
        reuse is [EarlierRuns.None] ? Redo.All
        : retryFailed ? Redo.Failed
        : Redo.Doubtful;

    public static List<string> In(Journal journal, string run, IStudy study, Redo redo)
    {
        // A shorter simulation may share a longer one's results, so units outside the plan count too.
        if (redo == Redo.All || study.UntrackedCode.Count > 0)
            return [.. journal.Units(run).Keys];
        if (redo == Redo.Doubtful && !study.HasUsersMethods)
            return [];

        List<string> stale = [];
        List<string> stopped = [];
        foreach (UnitResult result in Stored(journal, run, study.Plan()))
        {
            Fit[] fits = [.. study.Fits(result.Bytes)];
            if (Array.Exists(fits, fit => fit.IsStale(redo)) || LateCode.In(study, result.Bytes).Count > 0)
                stale.Add(result.Unit.Name);
            else if (Array.Exists(fits, fit => fit.WasStopped))
                stopped.Add(result.Unit.Name);
        }

        // The failures that stopped a method may be among those that are now tried again.
        return stale.Count > 0 ? [.. stale, .. stopped] : [];
    }

    /// <summary>Why they are computed again, unless the user asked for it.</summary>
    public static string? Notice(IStudy study, Redo redo, int count)
    {
        if (count == 0 || redo != Redo.Doubtful)
            return null;
        string cause =
            study.UntrackedCode.Count > 0
                ? $"Armar cannot tell whether the code of {Figures.Some([.. study.UntrackedCode], 2)} has changed"
                : "a fit had a passing failure or loaded code late";
        return $"Computing {Figures.Count(count, "stored unit")} again, as {cause}.";
    }

    private static IEnumerable<UnitResult> Stored(Journal journal, string run, UnitPlan plan) =>
        journal
            .Units(run, plan.IndexOf, countFailed: false)
            .Indices()
            .Select(index => plan[index])
            .Chunk(ReadTogether)
            .SelectMany(units => journal.Read(run, units));
}
