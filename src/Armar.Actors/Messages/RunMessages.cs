using Akka.Actor;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Messages;

// Messages between the coordinator and the API. They never leave the coordinator's process.

/// <summary>
/// Starts or resumes a run, and tries its failed units again. Answered by its status, or by a refusal.
/// </summary>
/// <param name="Run">The study's fingerprint. A shared coordinator may answer with another id.</param>
/// <param name="Study">Its definition's bytes.</param>
/// <param name="Redo">Which of its stored results to compute again.</param>
internal sealed record SubmitRun(string Run, byte[] Study, Redo Redo = Redo.Doubtful)
{
    /// <summary>The name of whoever submits it, who becomes one of the run's owners.</summary>
    public string Submitter { get; init; } = Owner.Unnamed;
}

/// <summary>The answer to a study whose blocks of data at these places must be stored first.</summary>
internal sealed record BlocksMissing(int[] Places);

/// <summary>Answered by <see cref="BlockStored"/>, or by a refusal. Its sender has checked the hash.</summary>
internal sealed record StoreBlock(string Hash, byte[] Content);

internal sealed record BlockStored;

/// <summary>Stops a run and keeps what it has finished.</summary>
/// <param name="Run">Its id.</param>
/// <param name="Owner">If given, the run goes on for any other owner who has not cancelled it.</param>
internal sealed record CancelRun(string Run, string? Owner = null);

/// <param name="Run">Its id.</param>
/// <param name="Owner">If given, the run stays for any other owner.</param>
internal sealed record DeleteRun(string Run, string? Owner = null);

internal sealed record GetRun(string Run);

/// <summary>Answered by the run's status, once it is no longer running.</summary>
internal sealed record AwaitRun(string Run);

internal sealed record GetOverview;

internal sealed record RunRefused(string Reason)
{
    public bool IsForLackOfSpace { get; init; }
}

internal sealed record NoSuchRun(string Run);

internal sealed record WorkerStatus(
    string Name,
    int Threads,
    int Holding,
    long Done,
    long Lost,
    long Errors,
    double UnitsPerSecond
)
{
    public bool AllowsCode { get; init; }

    /// <summary>Why it gets no work for now; null if it does.</summary>
    public string? SetAside { get; init; }
}

/// <summary>Done and Retried count units since this coordinator started.</summary>
internal sealed record Overview(RunStatus[] Runs, WorkerStatus[] Workers, long Done, long Retried)
{
    /// <summary>
    /// Units that are not in the journal yet and that any worker may compute. Shared ones count once.
    /// </summary>
    public long Waiting { get; init; }

    /// <summary>Likewise, those that need a worker which allows code.</summary>
    public long WaitingForCode { get; init; }
}

/// <summary>Reads from the journal, between its writes. Answered by the query's value.</summary>
internal sealed record QueryJournal(Func<Journal, object> Query);

/// <summary>Published once a coordinator has read its journal. Stopped completes when it serves no more.</summary>
internal sealed record CoordinatorServing(IActorRef Coordinator, Task Stopped);
