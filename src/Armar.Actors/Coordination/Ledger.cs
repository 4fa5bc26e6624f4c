using Armar.Actors.Messages;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>Who holds which unit of which run: all the coordinator's decisions, with no actor, clock or I/O.</summary>
internal sealed class Ledger(Timeouts timeouts)
{
    /// <summary>Work is held back while this many results wait for the journal, which bounds memory.</summary>
    private const int MostUnstored = 4096;

    /// <summary>A worker that has missed this many reports is probably gone, and gets nothing new.</summary>
    private const int Quiet = 3;

    private readonly OrderedDictionary<string, RunLedger> _runs = [];
    private readonly OrderedDictionary<string, WorkerLedger> _workers = [];
    private int _unstored;

    public IReadOnlyDictionary<string, RunLedger> Runs => _runs;

    public IReadOnlyDictionary<string, WorkerLedger> Workers => _workers;

    /// <summary>The units tried again in runs that have since closed.</summary>
    public long RetriedInClosedRuns { get; private set; }

    public void Open(RunStatus status, IReadOnlyList<string> pending)
    {
        Close(status.Id);

        // Starting level with the others, a new run is not owed the time before it came.
        _runs[status.Id] = new RunLedger(status, pending)
        {
            Share = _runs.Count == 0 ? 0 : _runs.Values.Min(run => run.Share),
        };
    }

    public void Close(string run)
    {
        RetriedInClosedRuns += _runs.Remove(run, out RunLedger? closed) ? closed.Status.Retried : 0;
        foreach (WorkerLedger worker in _workers.Values)
        {
            foreach (UnitId unit in worker.Leases.Keys.Where(unit => unit.Run == run).ToList())
                worker.Leases.Remove(unit);
        }
    }

    /// <summary>Renews a worker's leases, and adopts those from an earlier coordinator. Returns the units that it can forget.</summary>
    public UnitId[] Hear(WorkerReport report)
    {
        if (!_workers.TryGetValue(report.Worker, out WorkerLedger? worker))
            _workers[report.Worker] = worker = new WorkerLedger(report.Worker);
        (worker.Threads, worker.Slots, worker.Silent) = (report.Threads, report.Slots, 0);
        foreach (UnitId unit in report.Holding.Where(NeedsResult))
            Hold(worker, unit).Unrenewed = 0;
        foreach (UnitId unit in report.Running.Where(worker.Leases.ContainsKey))
            worker.Leases[unit].Running = Math.Max(1, worker.Leases[unit].Running);
        return [.. report.Holding.Where(unit => _runs.GetValueOrDefault(unit.Run)?.IsOpen(unit.Name) != true)];
    }

    public UnitId[] Grant(string name)
    {
        WorkerLedger worker = _workers[name];
        if (worker.Slots == 0 || worker.Silent >= Quiet || worker.IsTestingSuspect || _unstored >= MostUnstored)
            return [];
        if (_runs.Values.FirstOrDefault(run => run.HasSuspect) is { } troubled)
        {
            if (worker.Leases.Count > 0)
                return [];
            var suspect = new UnitId(troubled.Status.Id, troubled.TakeSuspect());
            worker.Leases[suspect] = new Lease(alone: true);
            return [suspect];
        }

        var granted = new List<UnitId>();
        while (worker.Leases.Count < worker.Slots && TakeFairly(worker) is { } unit)
        {
            worker.Leases[unit] = new Lease(alone: false);
            granted.Add(unit);
        }

        return [.. granted];
    }

    /// <summary>What to journal, if this part completes the first result for its unit or is its last allowed error.</summary>
    public UnitResult? Receive(ResultPart part)
    {
        if (
            !_workers.TryGetValue(part.Worker, out WorkerLedger? worker)
            || !NeedsResult(part.Unit)
            || Hold(worker, part.Unit).Result.Add(part.Part) is not { } bytes
        )
        {
            return null;
        }
        RunLedger run = _runs[part.Unit.Run];
        if (part.Error is null)
        {
            worker.Done++;
            run.Time(part.Seconds);
            return Settle(new UnitResult(part.Unit, bytes, null));
        }

        worker.Errors++;
        worker.Leases.Remove(part.Unit);
        if (run.BlameForError(part.Unit.Name))
            return Settle(new UnitResult(part.Unit, [], part.Error));
        run.HandBack(part.Unit.Name);
        return null;
    }

    public void Stored(UnitResult result)
    {
        _unstored--;
        _runs.GetValueOrDefault(result.Unit.Run)?.Store(result.Unit.Name, result.Failure is not null);
    }

    public void Leave(string name)
    {
        if (!_workers.Remove(name, out WorkerLedger? worker))
            return;
        foreach (UnitId unit in worker.Leases.Keys.Where(NeedsResult))
            _runs[unit.Run].HandBack(unit.Name);
    }

    /// <summary>Takes back lost units and offers stuck ones again. Returns those that have failed for good.</summary>
    public List<UnitResult> Tick()
    {
        var failed = new List<UnitResult>();
        foreach (RunLedger run in _runs.Values)
            run.Tick(timeouts.Tick);
        foreach (WorkerLedger worker in _workers.Values.ToList())
        {
            worker.Tick();
            foreach ((UnitId unit, Lease lease) in worker.Leases.ToList())
            {
                // A run that was reopened may have granted a unit whose result was on its way to the journal.
                if (!NeedsResult(unit))
                    worker.Leases.Remove(unit);
                else if (Age(worker, unit, lease) is { } failure)
                    failed.Add(Settle(new UnitResult(unit, [], failure)));
            }

            if (worker.Silent > timeouts.Lease && worker.Leases.Count == 0)
                _workers.Remove(worker.Name);
        }

        return failed;
    }

    private string? Age(WorkerLedger worker, UnitId unit, Lease lease)
    {
        RunLedger run = _runs[unit.Run];
        lease.Age++;
        if (++lease.Unrenewed > timeouts.Lease)
        {
            // If the worker still reports, only the grant was lost, and the unit is not to blame.
            worker.Leases.Remove(unit);
            worker.Lost++;
            string? failure = worker.Silent >= Quiet ? run.BlameForLoss(unit.Name, lease.Alone) : null;
            if (failure is null)
                run.HandBack(unit.Name);
            return failure;
        }

        if (lease.Running > 0 && lease.Running++ > timeouts.UnitTimeout)
            return $"it ran for more than {(timeouts.UnitTimeout * timeouts.Tick).TotalSeconds:0} s";
        if (!lease.Copied && lease.Age > Math.Max(timeouts.Stuck, 20 * run.LongestSeconds / timeouts.Tick.TotalSeconds))
        {
            lease.Copied = true;
            run.OfferCopy(unit.Name);
        }

        return null;
    }

    private UnitId? TakeFairly(WorkerLedger worker)
    {
        foreach (
            RunLedger run in _runs.Count == 1 ? _runs.Values : _runs.Values.OrderBy(run => run.Share).AsEnumerable()
        )
        {
            if (run.Take(name => worker.Leases.ContainsKey(new UnitId(run.Status.Id, name))) is not { } unit)
                continue;
            run.Share += run.MeanSeconds;
            return new UnitId(run.Status.Id, unit);
        }

        return null;
    }

    private bool NeedsResult(UnitId unit) =>
        _runs.TryGetValue(unit.Run, out RunLedger? run) && run.NeedsResult(unit.Name);

    private Lease Hold(WorkerLedger worker, UnitId unit)
    {
        if (worker.Leases.TryGetValue(unit, out Lease? lease))
            return lease;
        _runs[unit.Run].Claim(unit.Name);
        return worker.Leases[unit] = new Lease(alone: false);
    }

    private UnitResult Settle(UnitResult result)
    {
        _runs[result.Unit.Run].Receive(result.Unit.Name);
        foreach (WorkerLedger holder in _workers.Values)
            holder.Leases.Remove(result.Unit);
        _unstored++;
        return result;
    }
}
