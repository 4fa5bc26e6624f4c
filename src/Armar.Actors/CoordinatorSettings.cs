using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors;

/// <param name="OpenJournal">Called again after every restart.</param>
/// <param name="OpenStudy">Makes a study from its definition's bytes, and runs none of its code.</param>
/// <param name="Timeouts">How long it waits.</param>
internal sealed record CoordinatorSettings(Func<Journal> OpenJournal, Func<byte[], IStudy> OpenStudy, Timeouts Timeouts)
{
    /// <summary>
    /// Whether it serves many clients. It then chooses ids so that none changes another's results, and it waits out a
    /// full disk. A local run's has one run under a given id, and ends on any error of its journal.
    /// </summary>
    public bool IsShared { get; init; }

    /// <summary>Whether it hands out units that run users' code.</summary>
    public bool AllowsCode { get; init; }

    /// <summary>Runs are deleted this long after their end; never if null.</summary>
    public TimeSpan? Retention { get; init; }

    /// <summary>How long blocks of data that no run has claimed are kept, so that their upload can resume.</summary>
    public TimeSpan UploadsKept { get; init; } = TimeSpan.FromDays(1);

    public JournalHealth Health { get; init; } = new();
}

/// <summary>
/// What has gone wrong with a node's journal. It outlasts the coordinator, and any thread may read it.
/// </summary>
internal sealed class JournalHealth
{
    private volatile JournalException? _current;
    private long _errors;

    /// <summary>The last error, until the journal works again.</summary>
    public JournalException? Current => _current;

    public long Errors => Interlocked.Read(ref _errors);

    public void Fail(JournalException error)
    {
        Interlocked.Increment(ref _errors);

        // A server that a full disk has stopped refuses connections, and no longer says why.
        _current =
            _current is { IsFull: true } && !error.IsFull
                ? new JournalException($"{error.Message} Its disk was full when it last answered.", error)
                {
                    IsFull = true,
                }
                : error;
    }

    public void Recover() => _current = null;
}
