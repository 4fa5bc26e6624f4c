using System.Text.Json.Nodes;
using Armar.Actors.Messages;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

/// <summary>Works out from the journal which run a study is, and what is left to do of it.</summary>
internal sealed class Admissions(Journal journal, CoordinatorSettings settings)
{
    private const int Current = StudyDefinition.NumericsVersion;

    /// <summary>The one setting by which a run is extended, and not told from another.</summary>
    private const string Replications = "replications";

    public Recovered Recover()
    {
        Dictionary<string, RunDetails> details = settings.IsShared ? journal.Details() : [];
        List<RunStatus> all = [];
        List<LoadedRun> running = [];
        foreach (RunRecord record in journal.Runs())
        {
            var status = new RunStatus(
                record.Id,
                record.Title,
                record.State,
                record.Units,
                record.Done,
                record.Failed,
                0
            )
            {
                Numerics = record.Numerics,
                Details = details.GetValueOrDefault(record.Id),
            };
            LoadedRun? run = record.State == RunState.Running ? Resume(status) : null;
            if (run is not null && record.Numerics == Current)
                running.Add(run);
            else
                status = AtRest(run?.Status ?? status);
            all.Add(status);
        }

        return new Recovered([.. all], [.. running]);
    }

    /// <summary>Null if this release cannot open its study.</summary>
    public LoadedRun? Resume(RunStatus status) =>
        Stored(status.Id) is var (study, bytes)
            ? Load(status, study, bytes, countFailed: true) with
            {
                FirstFits = FirstFits.Of(study, journal, status.Id, Redo.Doubtful),
            }
            : null;

    /// <summary>The run as it now stands, the blocks of data that it lacks, or a refusal.</summary>
    public object Admit(SubmitRun submit)
    {
        IStudy study = settings.OpenStudy(submit.Study);
        IReadOnlyList<RunRecord> runs = journal.Runs();
        var status = new RunStatus(submit.Run, study.Title, RunState.Running, 0, 0, 0, 0);
        byte[] bytes = submit.Study;
        if (settings.IsShared)
            (status, study, bytes) = Share(Identify(status, study, runs), study, bytes);
        if (study.Blocks is { } blocks && journal.MissingBlocks(blocks.Hashes) is [_, ..] missing)
            return new BlocksMissing(missing);

        ForgetStale(status.Id, study, submit.Redo, runs);
        LoadedRun run = Load(status, study, bytes, countFailed: false);
        status = run.Status;
        RunRecord? known = runs.FirstOrDefault(record => record.Id == status.Id);
        int numerics = known is not null && status.Done > 0 ? known.Numerics : Current;
        if (numerics != Current && status.Done < status.Units)
        {
            return new RunRefused(
                $"The run was begun with version {numerics} of the numerics, and this is version {Current}, "
                    + "so its results would be a mixture."
            );
        }

        var admitted = new RunRecord(status.Id, status.Title, numerics, RunState.Running, status.Units, status.Done, 0);
        journal.Admit(admitted, bytes, status.Details, run.Blocks);
        return run with
        {
            Status = status with { Numerics = numerics },
            FirstFits = FirstFits.Of(study, journal, status.Id, submit.Redo),
        };
    }

    /// <summary>
    /// A run that this coordinator does not compute. The journal keeps its state, for the release that can.
    /// </summary>
    private static RunStatus AtRest(RunStatus status)
    {
        string? warning = null;
        if (status.Numerics != Current)
        {
            warning =
                $"Its results are from version {status.Numerics} of the numerics, and the cluster now has version "
                + $"{Current}. They stay readable. Submitting its study again computes it afresh, under another id.";
        }
        else if (status.State == RunState.Running)
        {
            warning = "This release cannot open its study. Go back to the one that began it, or delete the run.";
        }

        RunState state = status.State == RunState.Finished ? RunState.Finished : RunState.Cancelled;
        return status with { State = state, Warning = warning };
    }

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

    /// <summary>
    /// The first study with a fingerprint has that as its id. Those that it must not mix with get others.
    /// </summary>
    private RunStatus Identify(RunStatus status, IStudy study, IReadOnlyList<RunRecord> runs)
    {
        string afresh = RunIds.UnderNumerics(status.Id, Current);
        bool isTaken = runs.Any(run =>
            RunIds.Results(run.Id) == afresh || (RunIds.Results(run.Id) == status.Id && run.Numerics != Current)
        );
        string results = isTaken ? afresh : status.Id;

        JsonObject evaluation = Evaluation(study);
        string variant = RunIds.Variant(results, evaluation.ToJsonString());
        if (runs.FirstOrDefault(run => run.Id == variant) is { } known)
            return status with { Id = variant, Title = known.Title };
        if (runs.All(run => run.Id != results))
            return status with { Id = results };
        if (Stored(results) is not var (first, _))
            return status with { Id = variant };
        string differences = Differences(evaluation, Evaluation(first));
        if (differences.Length == 0)
            return status with { Id = results };
        return status with { Id = variant, Title = $"{status.Title} ({differences})" };
    }

    /// <summary>A run keeps the study that it has, unless it is asked for more replications.</summary>
    private (RunStatus, IStudy, byte[]) Share(RunStatus status, IStudy study, byte[] bytes)
    {
        DateTimeOffset submitted = DateTimeOffset.UtcNow;
        if (Stored(status.Id) is { } earlier && ReplicationsOf(earlier.Study) >= ReplicationsOf(study))
        {
            (study, bytes) = earlier;
            submitted = journal.Details().GetValueOrDefault(status.Id)?.Submitted ?? submitted;
        }

        string methods = Figures.Some([.. study.DescribeMethods().Select(method => method.Key)], 12);
        return (status with { Details = new RunDetails(methods, submitted, null) }, study, bytes);
    }

    /// <summary>A client that only joins a run in progress does not send it back to its beginning.</summary>
    private void ForgetStale(string id, IStudy study, Redo redo, IReadOnlyList<RunRecord> runs)
    {
        RunRecord[] sharing = [.. runs.Where(run => RunIds.Results(run.Id) == RunIds.Results(id))];
        bool isJoining = redo == Redo.Doubtful && sharing.Any(run => run.State == RunState.Running);
        if (!isJoining && sharing.All(run => run.Numerics == Current))
            journal.Forget(id, StaleResults.In(journal, id, study, redo));
    }

    private LoadedRun Load(RunStatus status, IStudy study, byte[] bytes, bool countFailed)
    {
        UnitPlan plan = study.Plan();
        StoredUnits stored = journal.Units(status.Id, plan.IndexOf, countFailed);
        RunStatus counted = status with { Units = plan.Count, Done = stored.Count, Failed = stored.Failed };
        return new LoadedRun(counted, bytes, plan, stored)
        {
            RunsCode = study.RunsCode,
            CodeStudy = study.Code is null ? null : study,
            LeastUnitBytes = study.LeastUnitBytes,
            Blocks = study.Blocks?.Hashes,
        };
    }

    private (IStudy Study, byte[] Bytes)? Stored(string run)
    {
        try
        {
            return journal.Study(run) is { } bytes ? (settings.OpenStudy(bytes), bytes) : null;
        }
        catch (InputException)
        {
            // One study that this release cannot open must not keep the coordinator from all the others.
            return null;
        }
    }
}
