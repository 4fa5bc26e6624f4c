using Akka.Actor;
using Akka.Event;
using Armar.Actors.Journals;
using Armar.Actors.Messages;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>
/// Hands units to the workers that ask, and releases them once they are journalled. All its state
/// can be rebuilt from the journal and the workers' reports, so on any error it simply dies.
/// </summary>
internal sealed class Coordinator : ReceiveActor, IWithTimers, IWithUnboundedStash
{
    private readonly Timeouts _timeouts;
    private readonly Ledger _ledger;
    private readonly IActorRef _keeper;
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly OrderedDictionary<string, RunStatus> _runs = [];
    private readonly Dictionary<string, byte[]> _studies = [];
    private readonly Dictionary<string, IActorRef> _workers = [];
    private readonly Dictionary<UnitId, IActorRef> _awaitingRelease = [];
    private readonly List<(string Run, IActorRef Asker)> _awaitingEnd = [];
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _done;

    public Coordinator(Func<Journal> openJournal, Func<byte[], IStudy> openStudy, Timeouts timeouts)
    {
        (_timeouts, _ledger) = (timeouts, new Ledger(timeouts));
        _keeper = Context.ActorOf(
            Props.Create<JournalKeeper>(openJournal, openStudy).WithDispatcher(EngineConfig.OwnThread),
            "journal"
        );
        Receive<Recovered>(Start);
        ReceiveAny(_ => Stash.Stash());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public IStash Stash { get; set; } = null!;

    public static Props For(Func<Journal> openJournal, Func<byte[], IStudy> openStudy, Timeouts timeouts) =>
        Props.Create<Coordinator>(openJournal, openStudy, timeouts);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(0, -1, Decider.From(Directive.Escalate), loggingEnabled: false);

    protected override void PostStop() => _stopped.TrySetResult();

    private void Start(Recovered recovered)
    {
        Array.ForEach(recovered.Idle, run => _runs[run.Id] = run);
        Array.ForEach(recovered.Running, Open);
        Become(() =>
        {
            ServeWorkers();
            ServeRuns();
        });
        Timers.StartSingleTimer(nameof(Tick), new Tick(), _timeouts.Tick);
        Stash.UnstashAll();
        Context.System.EventStream.Publish(new CoordinatorServing(Self, _stopped.Task));
    }

    private void ServeWorkers()
    {
        Receive<ResultPart>(Accept);
        Receive<ResultsStored>(Release);
        Receive<WorkerReport>(Hear);
        Receive<StudyWanted>(wanted =>
        {
            if (_studies.TryGetValue(wanted.Run, out byte[]? study))
            {
                Sender.Tell(
                    new StudyPart(wanted.Run, Part.Of(study, (uint)wanted.Offset < study.Length ? wanted.Offset : 0))
                );
            }
        });
        Receive<WorkerLeaving>(leaving =>
        {
            _log.Info("Worker {Worker} left", leaving.Worker);
            _ledger.Leave(leaving.Worker);
            _workers.Remove(leaving.Worker);
            GrantToAll();
        });
        Receive<Tick>(_ => Expire());
    }

    private void ServeRuns()
    {
        Receive<SubmitRun>(
            submit => _studies.TryGetValue(submit.Run, out byte[]? study) && study.AsSpan().SequenceEqual(submit.Study),
            submit => Sender.Tell(Status(submit.Run))
        );
        Receive<SubmitRun>(_keeper.Forward);
        Receive<RunRefused>(refused => Sender.Tell(refused));
        Receive<LoadedRun>(run =>
        {
            Open(run);
            Sender.Tell(run.Status);
            GrantToAll();
        });
        Receive<CancelRun>(
            cancel => _ledger.Runs.ContainsKey(cancel.Run),
            cancel => End(cancel.Run, RunState.Cancelled, Sender)
        );
        Receive<CancelRun>(cancel => Sender.Tell(Status(cancel.Run)));
        Receive<JournalKeeper.StateStored>(stored => Announce(stored.Status));
        Receive<DeleteRun>(
            delete => _ledger.Runs.ContainsKey(delete.Run),
            _ => Sender.Tell(new RunRefused("The run is still running. Cancel it first."))
        );
        Receive<DeleteRun>(delete =>
        {
            _runs.Remove(delete.Run);
            _keeper.Forward(delete);
        });
        Receive<AwaitRun>(
            wait => Status(wait.Run) is RunStatus { State: RunState.Running },
            wait => _awaitingEnd.Add((wait.Run, Sender))
        );
        Receive<AwaitRun>(wait => Sender.Tell(Status(wait.Run)));
        Receive<GetRun>(get => Sender.Tell(Status(get.Run)));
        Receive<GetOverview>(_ =>
            Sender.Tell(
                new Overview(
                    [.. _runs.Keys.Select(Status).Cast<RunStatus>()],
                    [.. _ledger.Workers.Values.Select(worker => worker.Status(_timeouts.Tick))],
                    _done,
                    _ledger.RetriedInClosedRuns + _ledger.Runs.Values.Sum(run => run.Status.Retried)
                )
            )
        );
        Receive<QueryJournal>(_keeper.Forward);
    }

    private object Status(string run) =>
        (object?)(_ledger.Runs.GetValueOrDefault(run)?.Status ?? _runs.GetValueOrDefault(run)) ?? new NoSuchRun(run);

    private void Open(LoadedRun run)
    {
        string id = run.Status.Id;
        _log.Info("Run {Run} has {Pending} of {Units} units to do", id, run.Pending.Length, run.Status.Units);
        (_runs[id], _studies[id]) = (run.Status, run.Study);
        _ledger.Open(run.Status, run.Pending);
        if (run.Pending.Length == 0)
            End(id, RunState.Finished, ActorRefs.Nobody);
    }

    private void End(string run, RunState state, IActorRef asker)
    {
        _runs[run] = _ledger.Runs[run].Status with { UnitsPerSecond = 0 };
        _keeper.Tell(_runs[run] with { State = state }, asker);
        _ledger.Close(run);
        _studies.Remove(run);
    }

    private void Announce(RunStatus ended)
    {
        Sender.Tell(ended);
        if (_ledger.Runs.ContainsKey(ended.Id) || !_runs.ContainsKey(ended.Id))
            return;
        _log.Info(
            "Run {Run} is {State}, with {Done} of {Units} units done and {Failed} failed",
            ended.Id,
            ended.State.ToString().ToLowerInvariant(),
            ended.Done,
            ended.Units,
            ended.Failed
        );
        _runs[ended.Id] = ended;
        _awaitingEnd.FindAll(waiting => waiting.Run == ended.Id).ForEach(waiting => waiting.Asker.Tell(ended));
        _awaitingEnd.RemoveAll(waiting => waiting.Run == ended.Id);
    }

    private void Hear(WorkerReport report)
    {
        if (report.Numerics != StudyDefinition.NumericsVersion)
        {
            string reason =
                $"its numerics are version {report.Numerics} and the coordinator's are version {StudyDefinition.NumericsVersion}, so their results would differ";
            _log.Warning("Worker {Worker} is refused: {Reason}", report.Worker, reason);
            Sender.Tell(new WorkerRefused(reason));
            return;
        }

        if (!_workers.ContainsKey(report.Worker))
            _log.Info("Worker {Worker} joined with {Threads} threads", report.Worker, report.Threads);
        _workers[report.Worker] = Sender;

        // Sent even when empty, it tells the worker that a coordinator is there.
        Sender.Tell(new WorkReleased(_ledger.Hear(report)));
        Grant(report.Worker);
    }

    private void Accept(ResultPart part)
    {
        if (part.Error is not null)
        {
            _log.Warning(
                "Unit {Unit} of run {Run} raised an error on {Worker}: {Error}",
                part.Unit.Name,
                part.Unit.Run,
                part.Worker,
                part.Error
            );
        }
        if (_ledger.Receive(part) is { } result)
        {
            _keeper.Tell(result);
            _awaitingRelease[result.Unit] = Sender;
        }

        if (_workers.ContainsKey(part.Worker))
            Grant(part.Worker);
    }

    private void Release(ResultsStored stored)
    {
        Array.ForEach(stored.Results, _ledger.Stored);
        _done += stored.Results.Length;
        foreach (
            IGrouping<IActorRef?, UnitId> units in stored.Results.GroupBy(
                result => _awaitingRelease.Remove(result.Unit, out IActorRef? worker) ? worker : null,
                result => result.Unit
            )
        )
        {
            foreach (UnitId[] some in units.Chunk(EngineConfig.MostUnitsInMessage))
                units.Key?.Tell(new WorkReleased(some));
        }

        foreach (RunLedger run in _ledger.Runs.Values.Where(run => run.IsStored).ToList())
            End(run.Status.Id, RunState.Finished, ActorRefs.Nobody);
        GrantToAll();
    }

    private void Expire()
    {
        foreach (UnitResult failed in _ledger.Tick())
        {
            _log.Warning(
                "Unit {Unit} of run {Run} has failed: {Reason}",
                failed.Unit.Name,
                failed.Unit.Run,
                failed.Failure
            );
            _keeper.Tell(failed);
        }

        foreach (string lost in _workers.Keys.Where(worker => !_ledger.Workers.ContainsKey(worker)).ToList())
        {
            _log.Warning("Worker {Worker} has fallen silent; its units go to others", lost);
            _workers.Remove(lost);
        }

        GrantToAll();
        _keeper.Tell(new JournalKeeper.Renew());

        // A repeating timer would make up for a freeze with a burst of ticks.
        Timers.StartSingleTimer(nameof(Tick), new Tick(), _timeouts.Tick);
    }

    private void GrantToAll()
    {
        foreach (string worker in _workers.Keys)
            Grant(worker);
    }

    private void Grant(string worker)
    {
        if (_ledger.Grant(worker) is { Length: > 0 } units)
            _workers[worker].Tell(new WorkGranted(units));
    }

    private sealed record Tick;
}
