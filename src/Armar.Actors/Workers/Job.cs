using Armar.Actors.Messages;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Workers;

/// <summary>
/// A unit on its way through a worker. The thread that computes it shares only the flag and the token.
/// </summary>
internal sealed class Job(UnitId unit, CancellationTokenSource cancellation)
{
    private volatile bool _isRunning;

    public UnitId Unit => unit;

    public CancellationToken Cancellation => cancellation.Token;

    public bool IsRunning
    {
        get => _isRunning;
        set => _isRunning = value;
    }

    /// <summary>Null until its study and any block of data have arrived, and it is queued.</summary>
    public Lazy<IStudy>? Study { get; set; }

    /// <summary>Its block of data so far, while that is on its way.</summary>
    public PartJoiner? Arriving { get; set; }

    /// <summary>Its block of data, from when that has arrived until the unit is computed.</summary>
    public byte[]? Block { get; set; }

    /// <summary>The users' methods that it is not to run.</summary>
    public int[] Stopped { get; init; } = [];

    /// <summary>The names of those who wait for its run.</summary>
    public string[] People { get; init; } = [Owner.Unnamed];

    /// <summary>The one of them whose share of the threads it uses, once a thread has taken it.</summary>
    public string Payer { get; set; } = Owner.Unnamed;

    public Computed? Outcome { get; set; }

    /// <summary>Ticks since it last asked for or got data, sent its outcome, or was cancelled.</summary>
    public int Ticks { get; set; }

    /// <summary>Returns at once: whatever waits on the token is told on another thread.</summary>
    public void Cancel()
    {
        Ticks = 0;
        _ = cancellation.CancelAsync();
    }
}

internal sealed record Computed(Job Job, byte[] Bytes, double Seconds, string? Error)
{
    /// <summary>Whether the error says that this worker cannot run the study at all.</summary>
    public bool IsDeclined { get; init; }
}
