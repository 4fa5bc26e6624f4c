using Armar.Actors.Messages;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Journals;

/// <summary>Works out from the journal which run a study is, and what is left to do of it.</summary>
internal sealed partial class Admissions(Journal journal, CoordinatorSettings settings)
{
    private const int Current = StudyDefinition.NumericsVersion;

    /// <summary>
    /// It stands in for an equal study in the journal, as opening a large one again takes much memory.
    /// </summary>
    private (IStudy Study, byte[] Bytes)? _submitted;

    public Recovered Recover()
    {
        Dictionary<string, RunDetails> details = settings.IsShared ? journal.Details() : [];
        Dictionary<string, IReadOnlyList<Owner>> owners = journal.Owners();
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
                Owners = owners.GetValueOrDefault(record.Id, Owner.Unrecorded),
            };
            LoadedRun? run = record.State == RunState.Running ? Resume(status) : null;
            if (run is not null && record.Numerics == Current)
                running.Add(run);
            else
                status = AtRest(run?.Status ?? status);
            all.Add(status);
        }

        // Of the runs that share results, the last is computed first.
        return new Recovered([.. all], [.. running.OrderByDescending(run => run.Status.Units)]);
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
        _submitted = (study, submit.Study);
        IReadOnlyList<RunRecord> runs = journal.Runs();
        var status = new RunStatus(submit.Run, study.Title, RunState.Running, 0, 0, 0, 0);
        byte[] bytes = submit.Study;
        if (settings.IsShared)
        {
            (string id, string title) = Identify(submit, study, runs);
            (status, study, bytes) = Share(status with { Id = id, Title = title }, study, bytes);
        }

        if (study.Blocks is { } blocks && journal.MissingBlocks(blocks.Hashes) is [_, ..] missing)
            return new BlocksMissing(missing);

        if (settings.IsShared)
            BeginOwnResults(status.Id, submit, study, runs);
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
        if (known?.State == RunState.Finished && IsExtension(status.Id, study))
            journal.KeepFinishedStudy(status.Id);
        Owner[] owners = OwnersWith(submit.Submitter, known);
        journal.Admit(admitted, bytes, status.Details, run.Blocks, owners);
        return run with
        {
            Status = status with { Numerics = numerics, Owners = owners },
            FirstFits = FirstFits.Of(study, journal, status.Id, submit.Redo),
        };
    }

    /// <summary>
    /// The run as it had finished before it was extended; null unless it had, and still has those results.
    /// </summary>
    public LoadedRun? BeforeExtension(RunStatus status)
    {
        if (journal.FinishedStudy(status.Id) is not { } bytes)
            return null;
        LoadedRun earlier = Load(status, settings.OpenStudy(bytes), bytes, countFailed: true);
        return earlier.Status.Done == earlier.Status.Units ? earlier : null;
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

    private bool IsExtension(string run, IStudy study) =>
        ReplicationsOf(study) > 0 && Stored(run) is var (stored, _) && ReplicationsOf(stored) < ReplicationsOf(study);

    /// <summary>A run that was cancelled for everyone resumes for the submitter alone.</summary>
    private Owner[] OwnersWith(string submitter, RunRecord? known)
    {
        IEnumerable<Owner> others = known is null
            ? []
            : journal.OwnersOf(known.Id).Where(owner => owner.Name != submitter);
        if (known?.State == RunState.Cancelled)
            others = others.Select(owner => owner with { HasCancelled = true });
        return [.. others.Append(new Owner(submitter)).OrderBy(owner => owner.Name, StringComparer.Ordinal)];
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

    private void ForgetStale(string id, IStudy study, Redo redo, IReadOnlyList<RunRecord> runs)
    {
        RunRecord[] sharing = [.. On(RunIds.Results(id), runs)];
        if (!IsJoining(redo, sharing) && sharing.All(run => run.Numerics == Current))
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
            if (journal.Study(run) is not { } bytes)
                return null;
            bool isSubmitted = _submitted is var (_, submitted) && bytes.AsSpan().SequenceEqual(submitted);
            return isSubmitted ? _submitted : (settings.OpenStudy(bytes), bytes);
        }
        catch (InputException)
        {
            // One study that this release cannot open must not keep the coordinator from all the others.
            return null;
        }
    }
}
