using Akka.Actor;
using Akka.Event;
using Armar.Actors.Journals;
using Armar.Actors.Messages;
using Armar.Studies.Core;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>
/// Hands units to the workers that ask, and releases them once they are journalled. All its state can be rebuilt from
/// the journal and the workers' reports, so on any error it simply dies. This part serves the workers.
/// </summary>
internal sealed partial class Coordinator : ReceiveActor, IWithTimers, IWithUnboundedStash
{
    private readonly Timeouts _timeouts;
    private readonly Ledger _ledger;
    private readonly RunRegistry _runs;
    private readonly IActorRef _journal;
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private readonly Dictionary<string, IActorRef> _workers = [];
    private readonly TaskCompletionSource _stopped = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private HashSet<string> _warnings = [];
    private long _done;

    public Coordinator(CoordinatorSettings settings)
    {
        _timeouts = settings.Timeouts;
        _ledger = new Ledger(settings.Timeouts, settings.AllowsCode);
        _runs = new RunRegistry(_ledger);
        Props writer = Props.Create<JournalWriter>(settings).WithDispatcher(EngineConfig.DedicatedThread);
        _journal = Context.ActorOf(writer, "journal");
        Receive<Recovered>(Start);
        ReceiveAny(_ => Stash.Stash());
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public IStash Stash { get; set; } = null!;

    public static Props For(CoordinatorSettings settings) => Props.Create<Coordinator>(settings);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(0, -1, Decider.From(Directive.Escalate), loggingEnabled: false);

    protected override void PostStop() => _stopped.TrySetResult();

    private void Start(Recovered recovered)
    {
        Array.ForEach(recovered.All, _runs.Set);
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
        Receive<ResultBatch>(batch => Accept(batch.Parts));
        Receive<ResultPart>(part => Accept([part]));
        Receive<ResultsStored>(Acknowledge);
        Receive<WorkerReport>(report => report.Numerics != StudyDefinition.NumericsVersion, Refuse);
        Receive<WorkerReport>(Hear);
        Receive<StudyWanted>(SendStudy);
        Receive<WorkerLeaving>(leaving =>
        {
            _log.Info("Worker {Worker} left", leaving.Worker);
            _ledger.Leave(leaving.Worker);
            _workers.Remove(leaving.Worker);
            GrantToAll();
        });
        Receive<Tick>(_ => Expire());
    }

    private void Refuse(WorkerReport report)
    {
        string reason =
            $"its numerics are version {report.Numerics} and the coordinator's are version "
            + $"{StudyDefinition.NumericsVersion}, so their results would differ";
        _log.Warning("Worker {Worker} is refused: {Reason}", report.Worker, reason);
        Sender.Tell(new WorkerRefused(reason));
    }

    private void Hear(WorkerReport report)
    {
        if (!_workers.ContainsKey(report.Worker))
            _log.Info("Worker {Worker} joined with {Threads} threads", report.Worker, report.Threads);
        _workers[report.Worker] = Sender;

        // Sent even when empty, it tells the worker that a coordinator is there.
        Sender.Tell(new WorkReleased(_ledger.Hear(report)));
        Grant(report.Worker);
    }

    private void SendStudy(StudyWanted wanted)
    {
        if (_ledger.Runs.GetValueOrDefault(wanted.Run)?.Loaded is not { } run)
            return;
        if (wanted.Unit is null)
            Sender.Tell(new StudyPart(wanted.Run, Part.Of(run.Study, Part.Within(run.Study, wanted.Offset))));
        else if (run.Blocks?.ElementAtOrDefault(run.Plan.IndexOf(wanted.Unit)) is { } hash)
            _journal.Forward(new SendBlock(wanted, hash));
    }

    private void Accept(ResultPart[] parts)
    {
        bool anyError = false;
        foreach (ResultPart part in parts.Where(part => part.Error is not null))
        {
            anyError = true;
            _log.Warning(
                "Unit {Unit} of run {Run} raised an error on {Worker}: {Error}",
                part.Unit.Name,
                part.Unit.Run,
                part.Worker,
                part.Error
            );
        }

        // A result of users' code may go to another worker, or end the wait for a run's first fits.
        bool anyCode = parts.Any(part => _ledger.Runs.GetValueOrDefault(part.Unit.Run)?.Loaded.RunsCode == true);
        Store([.. parts.Select(_ledger.Receive).OfType<UnitResult>()]);
        if (anyError || anyCode)
            GrantToAll();
        else if (parts.Length > 0 && _workers.ContainsKey(parts[0].Worker))
            Grant(parts[0].Worker);
    }

    private void Store(UnitResult[] results)
    {
        if (results.Length > 0)
            _journal.Tell(new StoreResults(results));
    }

    private void Acknowledge(ResultsStored stored)
    {
        bool wasBacklogged = _ledger.IsBacklogged;
        Release([.. stored.Results.SelectMany(_ledger.Stored)]);
        _done += stored.Results.Length;
        foreach (RunLedger run in _ledger.Runs.Values.Where(run => run.IsStored).ToList())
            Finish(run);
        if (wasBacklogged)
            GrantToAll();
    }

    /// <summary>A worker forgets a released unit, and stops it if it is still computing it.</summary>
    private void Release(Lease[] leases)
    {
        foreach (IGrouping<WorkerLedger, UnitId> held in leases.GroupBy(lease => lease.Worker, lease => lease.Unit.Id))
        {
            foreach (UnitId[] units in held.Chunk(EngineConfig.MostUnitsInMessage))
                _workers.GetValueOrDefault(held.Key.Name)?.Tell(new WorkReleased(units));
        }
    }

    private void Expire()
    {
        UnitResult[] failed = [.. _ledger.Tick()];
        foreach ((UnitId unit, _, string? reason) in failed)
            _log.Warning("Unit {Unit} of run {Run} has failed: {Reason}", unit.Name, unit.Run, reason);
        Store(failed);

        foreach (string lost in _workers.Keys.Where(worker => !_ledger.Workers.ContainsKey(worker)).ToList())
        {
            _log.Warning("Worker {Worker} has fallen silent; its units go to others", lost);
            _workers.Remove(lost);
        }

        LogNewWarnings();
        GrantToAll();
        _journal.Tell(new MaintainJournal());

        // A repeating timer would make up for a freeze with a burst of ticks.
        Timers.StartSingleTimer(nameof(Tick), new Tick(), _timeouts.Tick);
    }

    private void LogNewWarnings()
    {
        HashSet<string> warnings = [];
        foreach (WorkerLedger worker in _ledger.Workers.Values.Where(worker => worker.IsSetAside))
            warnings.Add($"Worker {worker.Name} is set aside, as it fails units that others can do");
        foreach (RunLedger run in _ledger.Runs.Values)
        {
            if (_ledger.Obstacle(run) is { } obstacle)
                warnings.Add($"Run {run.Id}: {obstacle}");
        }

        foreach (string warning in warnings.Except(_warnings))
            _log.Warning("{Warning:l}", warning);
        _warnings = warnings;
    }

    private void GrantToAll()
    {
        foreach (string worker in _workers.Keys)
            Grant(worker, forIdleThreadsOnly: true);
        foreach (string worker in _workers.Keys)
            Grant(worker);
    }

    private void Grant(string worker, bool forIdleThreadsOnly = false)
    {
        if (_runs.Pause is not null)
            return;
        foreach (UnitId[] units in _ledger.Grant(worker, forIdleThreadsOnly).Chunk(EngineConfig.MostUnitsInMessage))
        {
            RunLedger[] runs = [.. units.Select(unit => _ledger.Runs[unit.Run]).Distinct()];
            var granted = new WorkGranted(units)
            {
                Terms = [.. runs.Select(run => run.Terms).OfType<CodeTerms>()],
                RunsWithBlocks = [.. runs.Where(run => run.HasBlocks).Select(run => run.Id)],
                People = runs.ToDictionary(run => run.Id, run => run.People),
            };
            _workers[worker].Tell(granted);
        }
    }

    private sealed record Tick;
}
