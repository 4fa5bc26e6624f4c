using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>A worker's hold on a unit. Times are in ticks.</summary>
internal sealed class Lease(bool alone)
{
    /// <summary>Whether the worker was given nothing else, to see if this unit kills it.</summary>
    public bool Alone => alone;

    public int Age { get; set; }

    public int Unrenewed { get; set; }

    public int Running { get; set; }

    public bool Copied { get; set; }

    public PartJoiner Result { get; } = new();
}

/// <summary>What the coordinator knows of one worker.</summary>
internal sealed class WorkerLedger(string name)
{
    private long _doneAtLastTick;
    private double _perTick;

    public string Name => name;

    public Dictionary<UnitId, Lease> Leases { get; } = [];

    public int Threads { get; set; }

    public int Slots { get; set; }

    /// <summary>Ticks since its last report.</summary>
    public int Silent { get; set; }

    public long Done { get; set; }

    public long Lost { get; set; }

    public long Errors { get; set; }

    public bool IsTestingSuspect => Leases.Count == 1 && Leases.Values.First().Alone;

    public void Tick()
    {
        Silent++;
        (_perTick, _doneAtLastTick) = ((0.8 * _perTick) + (0.2 * (Done - _doneAtLastTick)), Done);
    }

    public WorkerStatus Status(TimeSpan tick) =>
        new(name, Threads, Leases.Count, Done, Lost, Errors, _perTick / tick.TotalSeconds);
}
