using Armar.Actors.Messages;

namespace Armar.Actors.Coordination;

/// <summary>What the coordinator knows of one worker.</summary>
internal sealed class WorkerLedger(WorkerReport first)
{
    /// <summary>A worker that has missed this many reports is probably gone, and gets nothing new.</summary>
    private const int QuietTicks = 3;

    /// <summary>One error may be chance.</summary>
    private const int FaultsBeforeSetAside = 2;

    /// <summary>
    /// Each slot holds about this much work, so that short units travel in batches and no thread waits.
    /// </summary>
    private const double SecondsPerSlot = 0.125;

    private const int MostUnitsPerSlot = 32;

    private readonly HashSet<Lease> _leases = [];
    private readonly Dictionary<RunLedger, int> _held = [];
    private long _doneAtLastTick;
    private double _perTick;
    private int _faults;
    private int _ticksUntilTrusted;
    private string? _lastFault;

    public string Name => Report.Worker;

    /// <summary>Its latest.</summary>
    public WorkerReport Report { get; private set; } = first;

    public IReadOnlyCollection<Lease> Leases => _leases;

    /// <summary>Those of which it holds some unit.</summary>
    public IReadOnlyCollection<RunLedger> Runs => _held.Keys;

    /// <summary>Ticks since its last report.</summary>
    public int Silent { get; private set; }

    public long Done { get; set; }

    public long Lost { get; set; }

    public long Errors { get; set; }

    public bool IsQuiet => Silent >= QuietTicks;

    public bool IsSetAside => _faults >= FaultsBeforeSetAside;

    public bool WantsWork => Report.Slots > 0 && !IsQuiet && !(_leases.Count == 1 && _leases.First().IsAlone);

    public void Hear(WorkerReport report)
    {
        Report = report;
        Silent = 0;
    }

    public bool Holds(RunLedger run) => _held.ContainsKey(run);

    /// <summary>
    /// How many more units it should hold of a run that is due this part of its threads. A worker that shares its
    /// threads holds some of every such run, so that a new one gets the next free thread.
    /// </summary>
    public int Room(RunLedger run, double part)
    {
        if (!Report.SharesThreads)
            return Report.Slots - _leases.Count;

        // However quick a unit with a block of data is, its data and its result are large.
        int most = run.HasBlocks ? 1 : MostUnitsPerSlot;
        int perSlot = (int)Math.Min(most, 1 + (SecondsPerSlot / run.UnitSeconds));
        int window = (int)Math.Ceiling(Report.Slots * perSlot * part);
        return Math.Max(2, window) - _held.GetValueOrDefault(run);
    }

    public Lease Hold(PendingUnit unit)
    {
        if (unit.LeaseOf(this) is { } held)
            return held;
        var lease = new Lease(unit, this);
        unit.Run.Claim(unit);
        unit.Leases.Add(lease);
        _leases.Add(lease);
        _held[unit.Run] = _held.GetValueOrDefault(unit.Run) + 1;
        return lease;
    }

    public void Drop(Lease lease)
    {
        if (!_leases.Remove(lease))
            return;
        if (--_held[lease.Unit.Run] == 0)
            _held.Remove(lease.Unit.Run);
        if (!lease.Unit.IsReceived)
            lease.Unit.Leases.Remove(lease);
    }

    /// <summary>Another worker has computed a unit that raised this error here.</summary>
    public void Blame(string error, int ticks)
    {
        _faults++;
        _lastFault = error;
        _ticksUntilTrusted = ticks;
    }

    public void Tick()
    {
        Silent++;
        _perTick = (0.8 * _perTick) + (0.2 * (Done - _doneAtLastTick));
        _doneAtLastTick = Done;
        if (_ticksUntilTrusted > 0 && --_ticksUntilTrusted == 0)
            _faults = 0;
    }

    public WorkerStatus Status(TimeSpan tick) =>
        new(Name, Report.Threads, _leases.Count, Done, Lost, Errors, _perTick / tick.TotalSeconds)
        {
            AllowsCode = Report.AllowsCode,
            SetAside = IsSetAside
                ? $"It failed {_faults} units that others could do, the last with {_lastFault}"
                : null,
        };
}
