using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Messages;

// The conversation between a worker and the coordinator. Any message may be lost: reports repeat
// every tick, and whatever they show to be missing is sent again.

/// <summary>The only messages of the engine that travel between nodes.</summary>
internal interface IWorkMessage;

internal interface IToWorker : IWorkMessage;

/// <summary>A worker's whole state, which is also its request for work and the renewal of its leases.</summary>
/// <param name="Worker">Unique to one life of one worker.</param>
/// <param name="Numerics">The version of its numerics.</param>
/// <param name="Threads">How many units it can compute at once.</param>
/// <param name="Slots">How many long units it wants to hold. It is given more of short ones.</param>
/// <param name="Holding">Units queued, running, or finished and not yet released.</param>
/// <param name="Running">Those of them that a thread is computing.</param>
internal sealed record WorkerReport(
    string Worker,
    int Numerics,
    int Threads,
    int Slots,
    UnitId[] Holding,
    UnitId[] Running
) : IWorkMessage
{
    /// <summary>Whether it shares its threads among runs itself. One of release 0.1 takes units as they came.</summary>
    public bool SharesThreads { get; init; }

    public bool AllowsCode { get; init; }

    /// <summary>The bytes that its process may use; 0 if it does not say.</summary>
    public long Memory { get; init; }

    /// <summary>The runs whose studies it cannot open or run, each with the reason.</summary>
    public IReadOnlyDictionary<string, string> Declined { get; init; } = new Dictionary<string, string>();
}

/// <summary>The worker is shutting down in good order, so its units are under no suspicion.</summary>
internal sealed record WorkerLeaving(string Worker) : IWorkMessage;

/// <summary>A piece of a unit's result, or the error that computing it raised.</summary>
internal sealed record ResultPart(string Worker, UnitId Unit, Part Part, double Seconds, string? Error) : IWorkMessage;

/// <summary>Small results travel together, to a coordinator that has said that it takes them so.</summary>
internal sealed record ResultBatch(ResultPart[] Parts) : IWorkMessage;

/// <summary>Asks for one part of a study's definition, or for the rest of a unit's block of data.</summary>
internal sealed record StudyWanted(string Run, int Offset, string? Unit = null) : IWorkMessage;

internal sealed record WorkGranted(UnitId[] Units) : IToWorker
{
    /// <summary>For each of their runs that has users' code.</summary>
    public CodeTerms[] Terms { get; init; } = [];

    /// <summary>Those of their runs in which each unit needs its own block of data.</summary>
    public string[] RunsWithBlocks { get; init; } = [];

    /// <summary>For each of their runs, the names of those who wait for it. Release 0.2 names nobody.</summary>
    public IReadOnlyDictionary<string, string[]> People { get; init; } = new Dictionary<string, string[]>();
}

/// <summary>How a worker is to run the code of a run.</summary>
/// <param name="Run">The id of its results.</param>
/// <param name="Opening">It changes when the run is started again, and the worker then loads the code afresh.</param>
/// <param name="Stopped">The places of the methods that are not to be run any more.</param>
internal sealed record CodeTerms(string Run, string Opening, int[] Stopped);

/// <summary>These units are in the journal, or no longer wanted.</summary>
internal sealed record WorkReleased(UnitId[] Units) : IToWorker
{
    /// <summary>False from a coordinator of release 0.1.</summary>
    public bool TakesBatches { get; init; } = true;
}

/// <summary>A part of a study's definition, or of a unit's block of data.</summary>
internal sealed record StudyPart(string Run, Part Part, string? Unit = null) : IToWorker;

internal sealed record WorkerRefused(string Reason) : IToWorker;
