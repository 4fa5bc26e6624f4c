using System.Diagnostics;

namespace Armar.Actors.Workers;

/// <summary>
/// A worker's queued units. A free thread takes one of the run that has had the least time. Thread-safe.
/// </summary>
internal sealed class FairQueue
{
    /// <summary>A unit of at least this many seconds is long, and so is one of a run that has not been timed.</summary>
    private const double LongSeconds = 1;

    /// <summary>
    /// Before it takes a long unit, a thread waits this long for more of a run that is owed time and has just run dry.
    /// Otherwise each batch of short units could wait behind a long one.
    /// </summary>
    private static readonly TimeSpan Anticipation = TimeSpan.FromMilliseconds(250);

    private static readonly TimeSpan IdleRunsKept = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, Lane> _lanes = [];
    private bool _isClosed;

    public int CountOf(string run)
    {
        lock (_lanes)
            return _lanes.GetValueOrDefault(run)?.Jobs.Count ?? 0;
    }

    public void Add(Job job)
    {
        lock (_lanes)
        {
            if (!_lanes.TryGetValue(job.Unit.Run, out Lane? lane) || lane.IsIdleFor(IdleRunsKept))
                lane = OpenLane(job.Unit.Run);
            lane.Jobs.Enqueue(job);
            Monitor.Pulse(_lanes);
        }
    }

    /// <summary>Waits for a job. Null once the queue is closed.</summary>
    public Job? Take()
    {
        lock (_lanes)
        {
            while (!_isClosed)
            {
                Lane? lane = _lanes.Values.Where(lane => lane.HasJob()).MinBy(lane => lane.Charge);
                if (lane is not null && !AwaitsShorterUnits(lane))
                {
                    lane.Running++;
                    return lane.Jobs.Dequeue();
                }

                Monitor.Wait(_lanes, lane is null ? Timeout.InfiniteTimeSpan : Anticipation / 4);
            }

            return null;
        }
    }

    public void Finish(Job job, double seconds)
    {
        lock (_lanes)
        {
            Lane lane = _lanes[job.Unit.Run];
            lane.Running--;
            lane.Seconds += seconds;
            lane.UnitSeconds = seconds;
            lane.LastActive = Stopwatch.GetTimestamp();
        }
    }

    public void Close()
    {
        lock (_lanes)
        {
            _isClosed = true;
            Monitor.PulseAll(_lanes);
        }
    }

    /// <summary>A new run starts just ahead of those that wait, and is not owed the time before it came.</summary>
    private Lane OpenLane(string run)
    {
        foreach ((string idle, _) in _lanes.Where(pair => pair.Value.IsIdleFor(IdleRunsKept)).ToList())
            _lanes.Remove(idle);
        double level = _lanes.Values.Where(lane => lane.HasJob()).Min(lane => (double?)lane.Seconds)
            ?? _lanes.Values.Max(lane => (double?)lane.Seconds)
            ?? 0;
        return _lanes[run] = new Lane { Seconds = level - LongSeconds };
    }

    private bool AwaitsShorterUnits(Lane next) =>
        next.UnitSeconds >= LongSeconds
        && _lanes.Values.Any(lane =>
            lane.UnitSeconds < LongSeconds
            && lane.Charge < next.Charge
            && Stopwatch.GetElapsedTime(lane.LastActive) < Anticipation
        );

    /// <summary>One run's jobs.</summary>
    private sealed class Lane
    {
        public Queue<Job> Jobs { get; } = [];

        public int Running { get; set; }

        /// <summary>The time that its finished units have taken.</summary>
        public double Seconds { get; set; }

        public double UnitSeconds { get; set; } = LongSeconds;

        public long LastActive { get; set; } = Stopwatch.GetTimestamp();

        public double Charge => Seconds + (Running * UnitSeconds);

        public bool HasJob()
        {
            while (Jobs.TryPeek(out Job? job) && job.Cancellation.IsCancellationRequested)
                Jobs.Dequeue();
            return Jobs.Count > 0;
        }

        public bool IsIdleFor(TimeSpan time) =>
            Running == 0 && !HasJob() && Stopwatch.GetElapsedTime(LastActive) > time;
    }
}
