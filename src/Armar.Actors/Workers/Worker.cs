using Akka.Actor;
using Akka.Event;
using Armar.Actors.Coordination;
using Armar.Actors.Messages;
using Armar.Studies.Core;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Workers;

/// <summary>Name must be unique to this life of the worker.</summary>
internal sealed record WorkerSettings(string Name, int Threads, Func<byte[], IStudy> OpenStudy, Timeouts Timeouts)
{
    public int Numerics { get; init; } = StudyDefinition.NumericsVersion;
}

/// <summary>Tells a worker to give its units back and stop.</summary>
internal sealed record HandBack;

/// <summary>Answered by the number of threads that are not held by a unit nobody wants any more.</summary>
internal sealed record CountFreeThreads;

/// <summary>Pulls units from the coordinator, computes them on its own threads, and keeps each result until it is released.</summary>
internal sealed class Worker : ReceiveActor, IWithTimers, IDisposable
{
    /// <summary>Each thread keeps about this much work in hand, so that it never waits for the network.</summary>
    private const double SecondsInHand = 0.1;
    private const int MostInHand = 64;

    /// <summary>A large result is given time to cross a slow link before it is sent again.</summary>
    private const int BytesPerTick = 500_000;

    private readonly IActorRef _coordinator;
    private readonly WorkerSettings _settings;
    private readonly ComputeThreads _threads;
    private readonly StudyCache _studies;
    private readonly Dictionary<UnitId, Job> _jobs = [];

    /// <summary>Released while running. A thread cannot be stopped, so each costs one until it returns.</summary>
    private readonly HashSet<Job> _abandoned = [];
    private double _meanSeconds = SecondsInHand;
    private int _slotsReported;

    public Worker(IActorRef coordinator, WorkerSettings settings)
    {
        IActorRef self = Self;
        (_coordinator, _settings, _studies) = (coordinator, settings, new StudyCache(settings.OpenStudy));
        _threads = new ComputeThreads(settings.Threads, computed => self.Tell(computed));

        Receive<Computed>(Finish);
        Receive<WorkGranted>(granted => Array.ForEach(granted.Units, Take));
        Receive<WorkReleased>(released => Array.ForEach(released.Units, Drop));
        Receive<StudyPart>(Fetch);
        Receive<Tick>(_ => Repeat());
        Receive<CountFreeThreads>(_ => Sender.Tell(FreeThreads));
        Receive<WorkerRefused>(refused =>
        {
            Context.GetLogger().Error("The coordinator refuses this worker: {Reason}", refused.Reason);
            Context.System.EventStream.Publish(refused);
            Context.Stop(Self);
        });
        Receive<HandBack>(_ =>
        {
            _coordinator.Tell(new WorkerLeaving(settings.Name));
            Context.Stop(Self);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private int FreeThreads => Math.Max(0, _settings.Threads - _abandoned.Count);

    private int Slots =>
        Math.Min(
            EngineConfig.MostUnitsInMessage,
            FreeThreads * (int)Math.Clamp(SecondsInHand / _meanSeconds, 2, MostInHand)
        );

    public static Props For(IActorRef coordinator, WorkerSettings settings) =>
        Props.Create<Worker>(coordinator, settings);

    public void Dispose() => _threads.Dispose();

    protected override void PreStart() => Repeat();

    private void Take(UnitId unit)
    {
        if (_jobs.TryGetValue(unit, out Job? job))
        {
            if (job.Outcome is { } outcome)
                Send(outcome);
            return;
        }

        Queue(_jobs[unit] = new Job(unit));
        if (_studies.Want(unit.Run) is { } wanted)
            _coordinator.Tell(wanted);
    }

    private void Queue(Job job)
    {
        if (job.Queued || _studies.Find(job.Unit.Run) is not { } study)
            return;
        job.Queued = true;
        _threads.Add(job, study);
    }

    private void Fetch(StudyPart part)
    {
        if (_studies.Add(part) is { } next)
            _coordinator.Tell(next);
        foreach (Job job in _jobs.Values)
            Queue(job);
    }

    private void Finish(Computed computed)
    {
        Job job = computed.Job;
        (job.Running, job.Outcome) = (false, computed);
        _abandoned.Remove(job);
        if (!job.Dropped)
            Send(computed);

        // An error is not kept: the coordinator either asks for the unit again or gives it up.
        if (computed.Error is not null && !job.Dropped)
            _jobs.Remove(job.Unit);
        else
            _meanSeconds = Math.Max(1e-6, (0.7 * _meanSeconds) + (0.3 * computed.Seconds));
        if (Slots >= 2 * _slotsReported)
            Report();
    }

    private void Send(Computed computed)
    {
        computed.Job.Unreleased = 0;
        foreach (Part part in Part.Split(computed.Bytes))
        {
            _coordinator.Tell(
                new ResultPart(_settings.Name, computed.Job.Unit, part, computed.Seconds, computed.Error)
            );
        }
    }

    private void Drop(UnitId unit)
    {
        if (!_jobs.Remove(unit, out Job? job))
            return;
        job.Dropped = true;
        if (job.Running)
            _abandoned.Add(job);
    }

    private void Repeat()
    {
        Report();
        foreach (Job job in _jobs.Values)
        {
            if (
                job.Outcome is { } outcome
                && ++job.Unreleased >= _settings.Timeouts.Resend + (outcome.Bytes.Length / BytesPerTick)
            )
            {
                Send(outcome);
            }
        }

        _studies.Tick(_jobs.Keys.Select(unit => unit.Run).ToHashSet()).ForEach(wanted => _coordinator.Tell(wanted));
        Timers.StartSingleTimer(nameof(Tick), new Tick(), _settings.Timeouts.Tick);
    }

    private void Report()
    {
        UnitId[] holding =
        [
            .. _jobs
                .Values.OrderBy(job => job.Outcome is not null)
                .Take(EngineConfig.MostUnitsInMessage)
                .Select(job => job.Unit),
        ];
        UnitId[] running = [.. holding.Where(unit => _jobs[unit].Running)];
        _coordinator.Tell(
            new WorkerReport(
                _settings.Name,
                _settings.Numerics,
                _settings.Threads,
                _slotsReported = Slots,
                holding,
                running
            )
        );
    }

    private sealed record Tick;
}
