using System.Text.Json.Nodes;
using Armar.Actors.Messages;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

// This part chooses a submission's id. The first study with a fingerprint has that as its id, and those that must not
// change it get others.
internal sealed partial class Admissions
{
    /// <summary>The one setting by which a run is extended, and not told from another.</summary>
    private const string Replications = "replications";

    /// <summary>Every id under which the submission's results could be kept.</summary>
    public static string[] PossibleResults(SubmitRun submit) =>
        [submit.Run, RunIds.UnderNumerics(submit.Run, Current), RunIds.Private(submit.Run, Current, submit.Submitter)];

    /// <summary>What tells two studies with one fingerprint apart: how their results are evaluated and shown.</summary>
    private static JsonObject Evaluation(IStudy study)
    {
        JsonObject resolved = study.Definition.Settings();
        resolved.Remove(Replications);
        return resolved;
    }

    private static int ReplicationsOf(IStudy study) => study.Definition.Settings()[Replications]?.GetValue<int>() ?? 0;

    private static string Differences(JsonObject these, JsonObject other)
    {
        IEnumerable<string> keys = these.Concat(other).Select(pair => pair.Key).Distinct();
        string[] differences =
        [
            .. keys.Where(key => !JsonNode.DeepEquals(these[key], other[key]))
                .Select(key =>
                    $"{key} {these[key]?.ToJsonString().Replace("\"", "", StringComparison.Ordinal) ?? "unset"}"
                ),
        ];
        return Figures.Some(differences, 3);
    }

    private (string Id, string Title) Identify(SubmitRun submit, IStudy study, IReadOnlyList<RunRecord> runs)
    {
        Dictionary<string, IReadOnlyList<Owner>> owners = journal.Owners();
        bool HasOtherOwner(RunRecord run) =>
            owners.GetValueOrDefault(run.Id, Owner.Unrecorded).Any(owner => owner.Name != submit.Submitter);

        string results = ResultsId(submit, study, runs, HasOtherOwner);
        (string id, string title) = ByEvaluation(results, study, runs);
        if (ReplicationsOf(study) is not (> 0 and var replications))
            return (id, title);

        // A run's length changes only for its sole owner. Anyone else gets a run of their own on the same results.
        // So does someone who would join an extension, which its owner must stay free to cancel.
        string ofThisLength = RunIds.Variant(results, $"{Evaluation(study).ToJsonString()} {replications}");
        bool wouldChangeOthers =
            runs.Any(run => run.Id == id && HasOtherOwner(run))
            && Stored(id) is var (stored, _)
            && (ReplicationsOf(stored) != replications || journal.FinishedStudy(id) is not null);
        return wouldChangeOthers || runs.Any(run => run.Id == ofThisLength)
            ? (ofThisLength, $"{title} ({Figures.Count(replications, "replication")})")
            : (id, title);
    }

    private static IEnumerable<RunRecord> On(string results, IReadOnlyList<RunRecord> runs) =>
        runs.Where(run => RunIds.Results(run.Id) == results);

    private static bool DiscardsAll(SubmitRun submit, IStudy study) =>
        submit.Redo == Redo.All || study.UntrackedCode.Count > 0;

    /// <summary>A client that only joins a run in progress does not send it back to its beginning.</summary>
    private static bool IsJoining(Redo redo, IEnumerable<RunRecord> sharing) =>
        redo == Redo.Doubtful && sharing.Any(run => run.State == RunState.Running);

    /// <summary>The id of the results that everyone who submits the study has in common.</summary>
    private static string CommonResults(SubmitRun submit, IReadOnlyList<RunRecord> runs)
    {
        string afresh = RunIds.UnderNumerics(submit.Run, Current);
        bool isTaken = On(afresh, runs).Any() || On(submit.Run, runs).Any(run => run.Numerics != Current);
        return isTaken ? afresh : submit.Run;
    }

    /// <summary>Computing a result again begins by deleting it, so it must not be someone else's.</summary>
    private string ResultsId(
        SubmitRun submit,
        IStudy study,
        IReadOnlyList<RunRecord> runs,
        Func<RunRecord, bool> hasOtherOwner
    )
    {
        string common = CommonResults(submit, runs);
        string own = RunIds.Private(submit.Run, Current, submit.Submitter);
        return On(own, runs).Any() || On(common, runs).Where(hasOtherOwner).Any(WouldLoseResults) ? own : common;

        bool WouldLoseResults(RunRecord run) =>
            DiscardsAll(submit, study)
            || run is { State: RunState.Finished, Failed: > 0 }
            || (
                !IsJoining(submit.Redo, On(common, runs))
                && Stored(run.Id) is var (stored, _)
                && StaleResults.In(journal, run.Id, stored, submit.Redo).Count > 0
            );
    }

    /// <summary>Results of one's own begin as a copy of the common ones, unless none of those would be kept.</summary>
    private void BeginOwnResults(string id, SubmitRun submit, IStudy study, IReadOnlyList<RunRecord> runs)
    {
        string common = CommonResults(submit, runs);
        string results = RunIds.Results(id);
        if (results != common && !On(results, runs).Any() && !DiscardsAll(submit, study))
            journal.CopyResults(common, results);
    }

    private (string Id, string Title) ByEvaluation(string results, IStudy study, IReadOnlyList<RunRecord> runs)
    {
        JsonObject evaluation = Evaluation(study);
        string variant = RunIds.Variant(results, evaluation.ToJsonString());
        if (runs.FirstOrDefault(run => run.Id == variant) is { } known)
            return (variant, known.Title);
        if (runs.All(run => run.Id != results))
            return (results, study.Title);
        if (Stored(results) is not var (first, _))
            return (variant, study.Title);
        string differences = Differences(evaluation, Evaluation(first));
        return differences.Length == 0 ? (results, study.Title) : (variant, $"{study.Title} ({differences})");
    }
}
