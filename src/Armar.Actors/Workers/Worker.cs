using Akka.Actor;
using Akka.Event;
using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Workers;

/// <summary>Tells a worker to give its units back and stop.</summary>
internal sealed record HandBack;

/// <summary>Answered by the number of threads that are not stuck in a unit which nobody wants any more.</summary>
internal sealed record CountFreeThreads;

/// <summary>
/// Pulls units from the coordinator, computes them on dedicated threads, and keeps each result until released.
/// </summary>
internal sealed class Worker : ReceiveActor, IWithTimers, IDisposable
{
    /// <summary>One unit for a thread to compute, and one to go on with.</summary>
    private const int SlotsPerThread = 2;

    /// <summary>A large result is given time to cross a slow link before it is sent again.</summary>
    private const int BytesPerTick = 500_000;

    /// <summary>A cancelled unit that has not stopped by then is counted as holding its thread.</summary>
    private const int TicksToStop = 3;

    /// <summary>
    /// A refused worker reports this seldom. On a standby it must go on, for the coordinator may change.
    /// </summary>
    private const int TicksAfterRefusal = 30;

    /// <summary>The longest that a result waits for others to travel with.</summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(50);

    private readonly IActorRef _coordinator;
    private readonly WorkerSettings _settings;
    private readonly ComputeThreads _threads;
    private readonly StudyCache _studies;
    private readonly Outbox _outbox;
    private readonly Dictionary<UnitId, Job> _jobs = [];

    /// <summary>Cancelled, and still running.</summary>
    private readonly HashSet<Job> _stopping = [];

    private int _ticksUntilReport;

    public Worker(IActorRef coordinator, WorkerSettings settings)
    {
        IActorRef self = Self;
        _coordinator = coordinator;
        _settings = settings;
        _studies = new StudyCache(settings);
        _outbox = new Outbox(settings.Name, message => coordinator.Tell(message, self));
        _threads = new ComputeThreads(settings, computed => self.Tell(computed));

        Receive<Computed>(Finish);
        Receive<WorkGranted>(Take);
        Receive<WorkReleased>(released =>
        {
            _outbox.SendsBatches = released.TakesBatches;
            Array.ForEach(released.Units, Drop);
        });
        Receive<StudyPart>(part => part.Unit is null, Fetch);
        Receive<StudyPart>(FetchBlock);
        Receive<Flush>(_ => _outbox.Flush());
        Receive<Tick>(_ => Repeat());
        Receive<CountFreeThreads>(_ => Sender.Tell(FreeThreads));
        Receive<WorkerRefused>(refused =>
        {
            Context.GetLogger().Error("The coordinator refuses this worker: {Reason}", refused.Reason);
            Context.System.EventStream.Publish(refused);
            _ticksUntilReport = TicksAfterRefusal;
        });
        Receive<HandBack>(_ =>
        {
            _outbox.Flush();
            _coordinator.Tell(new WorkerLeaving(settings.Name));
            Context.Stop(Self);
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private int FreeThreads => _settings.Threads - _stopping.Count(job => job.Ticks >= TicksToStop);

    private HashSet<string> RunsInUse => [.. _jobs.Values.Concat(_stopping).Select(job => job.Unit.Run)];

    public static Props For(IActorRef coordinator, WorkerSettings settings) =>
        Props.Create<Worker>(coordinator, settings);

    public void Dispose()
    {
        _threads.Dispose();
        _jobs.Keys.ToList().ForEach(Drop);
        _studies.Dispose();
    }

    protected override void PreStart() => Repeat();

    private void Take(WorkGranted granted)
    {
        foreach (StudyWanted wanted in granted.Terms.Select(_studies.Accept).OfType<StudyWanted>())
            _coordinator.Tell(wanted);
        foreach (UnitId unit in granted.Units.Where(unit => !_studies.HasDeclined(unit.Run)))
        {
            if (_jobs.TryGetValue(unit, out Job? job))
            {
                Send(job);
                continue;
            }

            int[] stopped = Array.Find(granted.Terms, terms => terms.Run == unit.Run)?.Stopped ?? [];
            _jobs[unit] = job = new Job(unit, new CancellationTokenSource())
            {
                Stopped = stopped,
                People = granted.People.GetValueOrDefault(unit.Run) is [_, ..] people ? people : [Owner.Unnamed],
                Arriving = granted.RunsWithBlocks.Contains(unit.Run) ? new PartJoiner() : null,
            };
            WantBlock(job);
            Queue(job);
            if (_studies.Want(unit.Run) is { } wanted)
                _coordinator.Tell(wanted);
        }
    }

    private void Queue(Job job)
    {
        if (job.Study is not null || job.Arriving is not null || _studies.Find(job.Unit.Run) is not { } study)
            return;
        job.Study = study;
        _threads.Queue.Add(job);
    }

    private void Fetch(StudyPart part)
    {
        if (_studies.Add(part) is { } next)
            _coordinator.Tell(next);
        else
            _studies.Trim(RunsInUse);
        foreach (Job job in _jobs.Values)
            Queue(job);
    }

    private void WantBlock(Job job)
    {
        if (job.Arriving is null)
            return;
        job.Ticks = 0;
        _coordinator.Tell(new StudyWanted(job.Unit.Run, job.Arriving.Received, job.Unit.Name));
    }

    private void FetchBlock(StudyPart part)
    {
        Job? job = _jobs.GetValueOrDefault(new UnitId(part.Run, part.Unit!));
        if (job?.Arriving is not { } parts || part.Part.Offset != parts.Received)
            return;
        job.Ticks = 0;
        if (parts.Add(part.Part) is not { } block)
            return;
        job.Block = block;
        job.Arriving = null;
        Queue(job);
    }

    private void Finish(Computed computed)
    {
        Job job = computed.Job;
        job.IsRunning = false;
        job.Block = null;
        job.Outcome = computed;
        _studies.NoteUse(job.Unit.Run);
        if (job.Cancellation.IsCancellationRequested)
        {
            _stopping.Remove(job);
            return;
        }

        if (computed.IsDeclined)
        {
            Decline(job.Unit.Run, computed.Error!);
            return;
        }

        // An error is not kept: the coordinator either asks for the unit again or gives it up.
        if (computed.Error is not null)
            _jobs.Remove(job.Unit);
        Send(job);
    }

    private void Decline(string run, string reason)
    {
        Context.GetLogger().Warning("This worker cannot compute run {Run}: {Reason:l}", run, reason);
        _studies.Decline(run, reason);
        _jobs.Keys.Where(unit => unit.Run == run).ToList().ForEach(Drop);
        Report();
    }

    private void Send(Job job)
    {
        if (job.Outcome is not { } outcome)
            return;
        job.Ticks = 0;
        _outbox.Add(outcome);

        // Results are what asks for more work, so they go well before the queue runs dry.
        bool isQueueShort = 2 * _outbox.Count >= _threads.Queue.CountOf(job.Unit.Run);
        if (isQueueShort || outcome.Error is not null)
            _outbox.Flush();
        else if (!Timers.IsTimerActive(nameof(Flush)))
            Timers.StartSingleTimer(nameof(Flush), new Flush(), Linger);
    }

    private void Drop(UnitId unit)
    {
        if (!_jobs.Remove(unit, out Job? job) || job.Outcome is not null)
            return;
        job.Cancel();
        if (job.IsRunning)
            _stopping.Add(job);
    }

    private void Repeat()
    {
        foreach (Job job in _stopping)
            job.Ticks++;
        if (_ticksUntilReport > 0)
            _ticksUntilReport--;
        else
            Report();

        foreach (Job job in _jobs.Values)
        {
            if (job.Arriving is not null && ++job.Ticks >= _settings.Timeouts.Resend)
                WantBlock(job);
            if (job.Outcome is not { } kept)
                continue;
            int ticksToArrive = _settings.Timeouts.Resend + (kept.Bytes.Length / BytesPerTick);
            if (++job.Ticks >= ticksToArrive)
                Send(job);
        }

        foreach (StudyWanted wanted in _studies.Tick(RunsInUse))
            _coordinator.Tell(wanted);
        Timers.StartSingleTimer(nameof(Tick), new Tick(), _settings.Timeouts.Tick);
    }

    private void Report()
    {
        int slots = SlotsPerThread * FreeThreads;
        var report = new WorkerReport(_settings.Name, _settings.Numerics, _settings.Threads, slots, [], [])
        {
            SharesThreads = true,
            AllowsCode = _settings.AllowsCode,
            Memory = _settings.Memory,
            Declined = _studies.Declined,
        };
        foreach (Job[] jobs in _jobs.Values.Chunk(EngineConfig.MostUnitsInMessage).DefaultIfEmpty([]))
        {
            UnitId[] holding = [.. jobs.Select(job => job.Unit)];
            UnitId[] running = [.. jobs.Where(job => job.IsRunning).Select(job => job.Unit)];
            _coordinator.Tell(report with { Holding = holding, Running = running });
        }
    }

    private sealed record Tick;

    private sealed record Flush;
}
