using Akka.Actor;
using Armar.Actors.Messages;
using Armar.Studies;

namespace Armar.Actors.Journals;

internal sealed record LoadedRun(RunStatus Status, byte[] Study, string[] Pending);

internal sealed record Recovered(RunStatus[] Idle, LoadedRun[] Running);

internal sealed record ResultsStored(UnitResult[] Results);

/// <summary>
/// The coordinator's child, and the only user of the journal, on a thread of its own. Results that
/// arrive during one commit share the next. Any journal error is left to stop the coordinator.
/// </summary>
internal sealed class JournalKeeper : ReceiveActor
{
    private readonly Func<Journal> _open;
    private readonly Func<byte[], IStudy> _openStudy;
    private readonly List<UnitResult> _batch = [];
    private Journal? _journal;

    public JournalKeeper(Func<Journal> open, Func<byte[], IStudy> openStudy)
    {
        (_open, _openStudy) = (open, openStudy);
        Receive<UnitResult>(result =>
        {
            if (_batch.Count == 0)
                Self.Tell(new Commit());
            _batch.Add(result);
        });
        Receive<Commit>(_ => Flush());
        Receive<Recover>(_ => Context.Parent.Tell(Load()));
        Receive<SubmitRun>(submit => Context.Parent.Tell(Admit(submit), Sender));
        Receive<RunStatus>(status =>
        {
            Flush().Update(status);
            Context.Parent.Tell(new StateStored(status), Sender);
        });
        Receive<DeleteRun>(delete =>
        {
            Flush().Delete(delete.Run);
            Sender.Tell(new NoSuchRun(delete.Run));
        });
        Receive<QueryJournal>(query => Sender.Tell(query.Query(Flush())));
    }

    protected override void PreStart() => Self.Tell(new Recover());

    protected override void PostStop() => _journal?.Dispose();

    private static LoadedRun Plan(string run, IStudy study, byte[] bytes, Dictionary<string, string?> stored)
    {
        IReadOnlyList<string> plan = study.Plan(stored.Keys.ToHashSet());
        string[] pending = [.. plan.Where(unit => !stored.ContainsKey(unit))];
        int failed = plan.Count(unit => stored.GetValueOrDefault(unit) is not null);
        return new LoadedRun(new RunStatus(run, study.Title, RunState.Running, plan.Count, plan.Count - pending.Length, failed, 0), bytes, pending);
    }

    private Journal Flush()
    {
        _journal ??= _open();
        if (_batch.Count > 0)
        {
            _journal.Store(_batch);
            Context.Parent.Tell(new ResultsStored([.. _batch]));
            _batch.Clear();
        }

        return _journal;
    }

    private Recovered Load()
    {
        Journal journal = Flush();
        (List<RunStatus> idle, List<LoadedRun> running) = ([], []);
        foreach (RunRecord run in journal.Runs())
        {
            // A run begun by other numerics cannot go on; submitting it again says why.
            if (run is { State: RunState.Running, Numerics: StudyDefinition.NumericsVersion } && journal.Study(run.Id) is { } bytes)
                running.Add(Plan(run.Id, _openStudy(bytes), bytes, journal.Units(run.Id)));
            else
                idle.Add(new RunStatus(run.Id, run.Title, run.State == RunState.Finished ? run.State : RunState.Cancelled, run.Units, run.Done, run.Failed, 0));
        }

        return new Recovered([.. idle], [.. running]);
    }

    private object Admit(SubmitRun submit)
    {
        Journal journal = Flush();
        IStudy study = _openStudy(submit.Study);
        LoadedRun run = Plan(submit.Run, study, submit.Study, journal.Units(submit.Run).Where(unit => unit.Value is null).ToDictionary());
        int numerics = run.Status.Done == 0 ? StudyDefinition.NumericsVersion : journal.Runs().First(known => known.Id == submit.Run).Numerics;
        if (numerics != StudyDefinition.NumericsVersion && run.Pending.Length > 0)
        {
            return new RunRefused($"The run was begun with version {numerics} of the numerics, and this is version {StudyDefinition.NumericsVersion}, "
                + "so its results would be a mixture. Finish it with the Armar that began it, or start afresh elsewhere.");
        }

        journal.Admit(new RunRecord(submit.Run, study.Title, numerics, RunState.Running, run.Status.Units, run.Status.Done, 0), submit.Study);
        return run;
    }

    internal sealed record StateStored(RunStatus Status);

    private sealed record Commit;

    private sealed record Recover;
}
