using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>
/// A unit from when it is first handed out until its result is stored. Before that it takes no memory.
/// </summary>
internal sealed class PendingUnit(RunLedger run, string name, int index)
{
    public RunLedger Run => run;

    public UnitId Id => new(run.Id, name);

    /// <summary>Its place in the plan.</summary>
    public int Index => index;

    /// <summary>Once its result is received, these only record who must be told to forget it.</summary>
    public List<Lease> Leases { get; } = [];

    /// <summary>Whether it is queued to be handed out again.</summary>
    public bool IsWaiting { get; set; }

    public bool IsReceived { get; set; }

    public int Losses { get; set; }

    public int Copies { get; set; }

    public IReadOnlyList<UnitError> Errors { get; set; } = [];

    /// <summary>The result with the fewest failed fits so far. It is stored if no worker does better.</summary>
    public (byte[] Bytes, int FailedFits)? Best { get; set; }

    public bool HasFailedOn(WorkerLedger worker) => Errors.Any(error => error.Worker == worker);

    /// <summary>
    /// Whether it was taken back from this worker, which may not know that and still offer its result.
    /// </summary>
    public bool WasRejectedFrom(WorkerLedger worker) => HasFailedOn(worker) && LeaseOf(worker) is null;

    public Lease? LeaseOf(WorkerLedger worker) => Leases.Find(lease => lease.Worker == worker);
}

/// <summary>A worker's try at a unit that did not wholly succeed.</summary>
/// <param name="Worker">Who tried.</param>
/// <param name="Message">What went wrong.</param>
/// <param name="FailedFits">How many fits of users' code failed; null if there was no result at all.</param>
internal sealed record UnitError(WorkerLedger Worker, string Message, int? FailedFits = null);

/// <summary>A worker's hold on a unit. Times are in ticks.</summary>
internal sealed class Lease(PendingUnit unit, WorkerLedger worker)
{
    public PendingUnit Unit => unit;

    public WorkerLedger Worker => worker;

    /// <summary>Whether the worker was given nothing else, to see if this unit kills it.</summary>
    public bool IsAlone { get; set; }

    public int Age { get; set; }

    public int Unrenewed { get; set; }

    public int Running { get; set; }

    public bool IsCopied { get; set; }

    public PartJoiner Result => field ??= new();
}
