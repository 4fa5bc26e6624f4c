using Akka.Actor;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Messages;

// The conversation between the coordinator and those who want runs done, in its own process.

/// <summary>Starts or resumes a run, and tries its failed units again. Answered by its status, or by a refusal.</summary>
internal sealed record SubmitRun(string Run, byte[] Study)
{
    /// <summary>Whether the run should keep the study that it has, unless it was cancelled: someone else may have asked for more.</summary>
    public Func<IStudy, bool>? YieldsTo { get; init; }
}

/// <summary>Stops a run and keeps what it has finished.</summary>
internal sealed record CancelRun(string Run);

internal sealed record DeleteRun(string Run);

internal sealed record GetRun(string Run);

/// <summary>Answered by the run's status, once it is no longer running.</summary>
internal sealed record AwaitRun(string Run);

internal sealed record GetOverview;

internal sealed record RunRefused(string Reason);

internal sealed record NoSuchRun(string Run);

internal sealed record WorkerStatus(
    string Name,
    int Threads,
    int Holding,
    long Done,
    long Lost,
    long Errors,
    double UnitsPerSecond
);

/// <summary>Done and Retried count units since this coordinator started.</summary>
internal sealed record Overview(RunStatus[] Runs, WorkerStatus[] Workers, long Done, long Retried);

/// <summary>Reads from the journal, between its writes. Answered by the query's value.</summary>
internal sealed record QueryJournal(Func<Journal, object> Query);

/// <summary>Published once a coordinator has read its journal. Stopped completes when it serves no more.</summary>
internal sealed record CoordinatorServing(IActorRef Coordinator, Task Stopped);
