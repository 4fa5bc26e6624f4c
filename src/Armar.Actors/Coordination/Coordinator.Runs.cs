using Akka.Actor;
using Akka.Event;
using Armar.Actors.Journals;
using Armar.Actors.Messages;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

// This part serves clients. The journal's writer puts every change of a run's state in order, and tells the outcome.
internal sealed partial class Coordinator
{
    private readonly List<(string Run, IActorRef Asker)> _awaitingEnd = [];

    private void ServeRuns()
    {
        Receive<SubmitRun>(Submit);
        Receive<StoreBlock>(_journal.Forward);
        Receive<LoadedRun>(run =>
        {
            Open(run);
            Sender.Tell(Status(run.Status.Id));
            GrantToAll();
        });
        Receive<CancelRun>(Cancel);
        Receive<OwnersChanged>(changed => _runs.SetOwners(changed.Run, changed.Owners));
        Receive<RunEnded>(ended => Announce(ended.Status));
        Receive<DeleteRun>(_journal.Forward);
        Receive<RunDeleted>(deleted =>
        {
            _runs.Remove(deleted.Run);
            Sender.Tell(new NoSuchRun(deleted.Run));
        });
        Receive<JournalSpace>(space =>
        {
            _runs.Pause = space.Shortage;
            GrantToAll();
        });
        Receive<AwaitRun>(wait => IsRunning(wait.Run), wait => _awaitingEnd.Add((wait.Run, Sender)));
        Receive<AwaitRun>(wait => Sender.Tell(Status(wait.Run)));
        Receive<GetRun>(get => Sender.Tell(Status(get.Run)));
        Receive<GetOverview>(_ => Sender.Tell(Overview()));
        Receive<QueryJournal>(_journal.Forward);
    }

    private object Status(string run) => (object?)_runs.Find(run) ?? new NoSuchRun(run);

    private bool IsRunning(string run) => _runs.Find(run)?.State == RunState.Running;

    private Overview Overview()
    {
        WorkerStatus[] workers = [.. _ledger.Workers.Values.Select(worker => worker.Status(_timeouts.Tick))];
        return new Overview([.. _runs.All], workers, _done, _ledger.Retried)
        {
            Waiting = Waiting(runsCode: false),
            WaitingForCode = Waiting(runsCode: true),
        };

        long Waiting(bool runsCode) =>
            _ledger
                .Runs.Values.Where(run => run.Loaded.RunsCode == runsCode)
                .Sum(run => (long)run.Status.Units - run.Status.Done);
    }

    private void Submit(SubmitRun submit)
    {
        bool isActive = _runs.Active(submit.Run) is { } run && run.Loaded.Study.AsSpan().SequenceEqual(submit.Study);
        bool isWanted = _runs.Find(submit.Run)?.Owners.Contains(new Owner(submit.Submitter)) == true;
        if (isActive && isWanted && submit.Redo == Redo.Doubtful)
            Sender.Tell(Status(submit.Run));
        else
            _journal.Forward(submit);
    }

    private void Open(LoadedRun loaded)
    {
        RunStatus status = loaded.Status;
        _log.Info(
            "Run {Run} has {Pending} of {Units} units to do",
            status.Id,
            status.Units - status.Done,
            status.Units
        );
        RunLedger run = _runs.Open(loaded);
        if (run.IsStored)
            Finish(run);
    }

    private void Finish(RunLedger run)
    {
        RunStatus status = run.Status;
        _runs.Close(status.Id);
        _journal.Tell(new EndRun(status with { State = RunState.Finished }, run.Loaded), ActorRefs.NoSender);
    }

    private void Cancel(CancelRun cancel)
    {
        string run = cancel.Run;
        if (_runs.Find(run) is not { State: RunState.Running } status)
        {
            Sender.Tell(Status(run));
            return;
        }

        // Only the writer knows whether someone else is joining the run just now.
        if (cancel.Owner is { } owner)
        {
            _journal.Forward(new CancelForOwner(status, owner));
            return;
        }

        Release(_runs.Close(run));
        _journal.Forward(new EndRun(status with { State = RunState.Cancelled }, null));
    }

    private void Announce(RunStatus ended)
    {
        if (IsRunning(ended.Id))
        {
            _log.Info(
                "Run {Run} is {State}, with {Done} of {Units} units done and {Failed} failed",
                ended.Id,
                ended.State.ToString().ToLowerInvariant(),
                ended.Done,
                ended.Units,
                ended.Failed
            );
        }

        // It may have been opened again while its cancellation was on the way to the journal.
        Release(_runs.Close(ended.Id));
        _runs.Set(ended);
        Sender.Tell(Status(ended.Id));
        foreach ((_, IActorRef asker) in _awaitingEnd.Where(waiting => waiting.Run == ended.Id))
            asker.Tell(Status(ended.Id));
        _awaitingEnd.RemoveAll(waiting => waiting.Run == ended.Id);
    }
}
