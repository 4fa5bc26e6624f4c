using System.Collections.Concurrent;
using System.Diagnostics;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Workers;

/// <summary>A unit on its way through a worker. The flags are shared with the thread that computes it.</summary>
internal sealed class Job(UnitId unit)
{
    private volatile bool _running,
        _dropped;

    public UnitId Unit => unit;

    public bool Running
    {
        get => _running;
        set => _running = value;
    }

    public bool Dropped
    {
        get => _dropped;
        set => _dropped = value;
    }

    public bool Queued { get; set; }

    public Computed? Outcome { get; set; }

    /// <summary>Ticks since its outcome was last sent.</summary>
    public int Unreleased { get; set; }
}

internal sealed record Computed(Job Job, byte[] Bytes, double Seconds, string? Error);

/// <summary>Threads that only compute, so that no actor or heartbeat ever waits behind a fit.</summary>
internal sealed class ComputeThreads : IDisposable
{
    private readonly BlockingCollection<(Job Job, Lazy<IStudy> Study)> _queue = [];
    private readonly Action<Computed> _finished;

    public ComputeThreads(int count, Action<Computed> finished)
    {
        _finished = finished;
        for (int i = 0; i < count; i++)
            new Thread(Work) { IsBackground = true, Name = $"compute-{i}" }.Start();
    }

    public void Add(Job job, Lazy<IStudy> study) => _queue.Add((job, study));

    /// <summary>Returns at once; each thread ends after the unit that it is on.</summary>
    public void Dispose() => _queue.CompleteAdding();

    private void Work()
    {
        foreach ((Job job, Lazy<IStudy> study) in _queue.GetConsumingEnumerable())
        {
            if (job.Dropped || _queue.IsAddingCompleted)
                continue;
            job.Running = true;
            long started = Stopwatch.GetTimestamp();
            try
            {
                byte[] bytes = study.Value.Compute(job.Unit.Name);
                _finished(new Computed(job, bytes, Stopwatch.GetElapsedTime(started).TotalSeconds, null));
            }
            catch (Exception error)
            {
                // Whatever went wrong is this unit's result, and must not take the thread with it.
                _finished(
                    new Computed(
                        job,
                        [],
                        0,
                        $"{error.GetType().Name}: {error.Message[..Math.Min(error.Message.Length, 1000)]}"
                    )
                );
            }
        }
    }
}
