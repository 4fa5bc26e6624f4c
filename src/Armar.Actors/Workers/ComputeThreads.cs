using System.Diagnostics;
using System.Security.Cryptography;
using Armar.Studies;
using Armar.Studies.Core;
using Armar.Studies.Runs;

namespace Armar.Actors.Workers;

/// <summary>Threads that only compute, so that no actor or heartbeat ever waits behind a fit.</summary>
internal sealed class ComputeThreads : IDisposable
{
    /// <summary>The block of the unit that is being computed. Threads share a study, and so its source.</summary>
    private static readonly AsyncLocal<byte[]?> Block = new();

    private readonly WorkerSettings _settings;
    private readonly Action<Computed> _finished;

    public ComputeThreads(WorkerSettings settings, Action<Computed> finished)
    {
        _settings = settings;
        _finished = finished;
        for (int i = 0; i < settings.Threads; i++)
            new Thread(Work) { IsBackground = true, Name = $"compute-{i}" }.Start();
    }

    public FairQueue Queue { get; } = new();

    /// <summary>Returns at once; each thread ends after the unit that it is on.</summary>
    public void Dispose() => Queue.Close();

    private static byte[] ReadBlock(DataBlocks blocks, int place) =>
        Block.Value is { } block && Convert.ToHexStringLower(SHA256.HashData(block)) == blocks.Hashes[place]
            ? block
            : throw new InputException(
                "Its data is damaged in the cluster's journal. Delete the runs on this data, and submit it again."
            );

    private void Work()
    {
        while (Queue.Take() is { } job)
        {
            job.IsRunning = true;
            Block.Value = job.Block;
            Computed outcome = Compute(job);
            Block.Value = null;
            Queue.Finish(job, outcome.Seconds);
            _finished(outcome);
        }
    }

    private Computed Compute(Job job)
    {
        IStudy? study = null;
        long started = Stopwatch.GetTimestamp();
        try
        {
            study = job.Study!.Value;
            if (study.Blocks is { } blocks)
                blocks.Source = place => ReadBlock(blocks, place);
            study.Code?.GiveUp(job.Stopped);
            started = Stopwatch.GetTimestamp();
            byte[] bytes = study.Compute(job.Unit.Name, job.Cancellation);
            return new Computed(job, bytes, Stopwatch.GetElapsedTime(started).TotalSeconds, null);
        }
        catch (InputException error) when (study is null)
        {
            return new Computed(job, [], 0, UnitErrors.Shortened(error.Message)) { IsDeclined = true };
        }
        catch (Exception error)
        {
            // Whatever went wrong is this unit's result, and must not take the thread with it.
            double seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
            return new Computed(job, [], seconds, UnitErrors.Describe(error, _settings.Memory, _settings.Threads));
        }
    }
}
