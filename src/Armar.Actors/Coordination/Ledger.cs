using Armar.Actors.Journals;
using Armar.Actors.Messages;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>Who holds which unit of which run: all the coordinator's decisions, with no actor, clock or I/O.</summary>
internal sealed class Ledger
{
    /// <summary>
    /// Work is held back while this much waits for the journal. That bounds memory, and keeps the wait shorter than
    /// that after which workers send their results again.
    /// </summary>
    private const long MostUnstoredBytes = 16 << 20;

    /// <summary>About what the coordinator keeps for a result, besides its bytes.</summary>
    private const int BytesPerResult = 1000;

    /// <summary>A unit fails at the first of these counts of errors if no other worker is left to try it.</summary>
    private const int LeastErrors = 3;

    private const int MostErrors = 6;

    /// <summary>
    /// A method's own exception is seldom the worker's fault, and one other worker's try shows whether.
    /// </summary>
    private const int TriesForOwnFailure = 2;

    private readonly OrderedDictionary<string, RunLedger> _runs = [];
    private readonly OrderedDictionary<string, WorkerLedger> _workers = [];
    private readonly Timeouts _timeouts;
    private readonly Placement _placement;
    private long _unstoredBytes;
    private long _retriedInClosedRuns;

    public Ledger(Timeouts timeouts, bool allowsCode = false)
    {
        _timeouts = timeouts;
        _placement = new Placement(_workers.Values, allowsCode);
    }

    /// <summary>By the ids of their results.</summary>
    public IReadOnlyDictionary<string, RunLedger> Runs => _runs;

    public IReadOnlyDictionary<string, WorkerLedger> Workers => _workers;

    public long Retried => _retriedInClosedRuns + _runs.Values.Sum(run => (long)run.Status.Retried);

    public bool IsBacklogged => _unstoredBytes >= MostUnstoredBytes;

    public string? Obstacle(RunLedger run) => _placement.Obstacle(run);

    /// <summary>Takes the place of any run with the same results, and keeps the leases that still apply.</summary>
    public RunLedger Open(LoadedRun loaded)
    {
        var run = new RunLedger(loaded);
        Lease[] earlier = Close(run.Id);

        // Starting level with the others, a new run is not owed the time before it came.
        run.Share = _runs.Count == 0 ? 0 : _runs.Values.Min(other => other.Share);
        _runs[run.Id] = run;
        foreach (Lease lease in earlier)
        {
            if (run.Find(lease.Unit.Id.Name) is { } unit)
                lease.Worker.Hold(unit);
        }

        return run;
    }

    /// <summary>Returns the leases that were out.</summary>
    public Lease[] Close(string results)
    {
        if (!_runs.Remove(results, out RunLedger? run))
            return [];
        _retriedInClosedRuns += run.Status.Retried;
        Lease[] leases = [.. _workers.Values.SelectMany(worker => worker.Leases).Where(lease => lease.Unit.Run == run)];
        foreach (Lease lease in leases)
            lease.Worker.Drop(lease);
        return leases;
    }

    /// <summary>
    /// Renews a worker's leases, and adopts an earlier coordinator's. Returns the units it can forget.
    /// </summary>
    public UnitId[] Hear(WorkerReport report)
    {
        if (!_workers.TryGetValue(report.Worker, out WorkerLedger? worker))
            _workers[report.Worker] = worker = new WorkerLedger(report);
        worker.Hear(report);

        HashSet<UnitId> running = [.. report.Running];
        var unwanted = new List<UnitId>();
        foreach (UnitId id in report.Holding)
        {
            PendingUnit? unit = Find(id);
            if (unit is null || unit.WasRejectedFrom(worker))
                unwanted.Add(id);
            else if (!unit.IsReceived)
                Renew(worker.Hold(unit), running.Contains(id));
        }

        if (report.Declined.Count > 0)
            HandBack(worker.Leases.Where(lease => report.Declined.ContainsKey(lease.Unit.Run.Id)));
        return [.. unwanted];
    }

    /// <param name="name">The worker.</param>
    /// <param name="forIdleThreadsOnly">Leaves the rest to other workers, who may have idle threads too.</param>
    public UnitId[] Grant(string name, bool forIdleThreadsOnly = false)
    {
        WorkerLedger worker = _workers[name];
        if (!worker.WantsWork || IsBacklogged)
            return [];
        RunLedger[] runs =
        [
            .. _runs.Values.Where(run => run.MayHaveWork && _placement.MayServe(worker, run)).OrderBy(run => run.Share),
        ];
        if (Array.Find(runs, run => run.HasSuspect) is { } troubled)
            return GrantSuspect(worker, troubled);

        var granted = new List<UnitId>();
        int IdleThreads() => worker.Report.Threads - worker.Leases.Count;
        foreach ((RunLedger run, double part) in Turns.On(worker, runs))
        {
            int room = worker.Room(run, part);
            Lend(worker, run, forIdleThreadsOnly ? Math.Min(room, IdleThreads()) : room, granted);
        }

        // Runs of a few units each would otherwise leave threads idle.
        foreach (RunLedger run in runs.TakeWhile(_ => worker.Report.SharesThreads && IdleThreads() > 0))
        {
            if (worker.Holds(run) || Turns.Fits(worker, worker.Runs, run))
                Lend(worker, run, Math.Min(IdleThreads(), worker.Room(run, part: 1)), granted);
        }

        return [.. granted];
    }

    /// <summary>What to journal, if this part completes its unit's first result or is its last allowed error.</summary>
    public UnitResult? Receive(ResultPart part)
    {
        if (!_workers.TryGetValue(part.Worker, out WorkerLedger? worker))
            return null;
        if (Find(part.Unit) is not { IsReceived: false } unit)
            return null;
        if (part.Error is null && unit.WasRejectedFrom(worker))
            return null;
        Lease lease = worker.Hold(unit);
        if (part.Error is not null)
            return ReceiveError(lease, part.Error);
        if (lease.Result.Add(part.Part) is not { } bytes)
            return null;
        if (unit.Run.Mixture(bytes) is { } mixture)
            return ReceiveError(lease, $"code that differs from the run's: {mixture}");

        unit.Run.Time(part.Seconds);
        return ReceiveResult(lease, bytes);
    }

    /// <summary>Returns the leases of the workers that can now forget the unit.</summary>
    public IReadOnlyList<Lease> Stored(UnitResult result)
    {
        _unstoredBytes -= Weight(result);
        return _runs.GetValueOrDefault(result.Unit.Run)?.Store(result) ?? [];
    }

    public void Leave(string name)
    {
        if (_workers.Remove(name, out WorkerLedger? worker))
            HandBack(worker.Leases);
    }

    /// <summary>Takes back lost units and offers stuck ones again. Returns those that have failed for good.</summary>
    public List<UnitResult> Tick()
    {
        var failed = new List<UnitResult>();
        foreach (RunLedger run in _runs.Values)
            run.Tick(_timeouts.Tick);
        foreach (WorkerLedger worker in _workers.Values.ToList())
        {
            worker.Tick();
            foreach (Lease lease in worker.Leases.ToList())
            {
                if (Age(lease) is { } failure)
                    failed.Add(Settle(lease.Unit, failure));
            }

            if (worker.Silent > _timeouts.Lease && worker.Leases.Count == 0)
                _workers.Remove(worker.Name);
        }

        return failed;
    }

    private static long Weight(UnitResult result) => result.Bytes.Length + BytesPerResult;

    private static void Renew(Lease lease, bool isRunning)
    {
        lease.Unrenewed = 0;
        if (isRunning)
            lease.Running = Math.Max(1, lease.Running);
    }

    private static void HandBack(IEnumerable<Lease> leases)
    {
        foreach (Lease lease in leases.ToList())
        {
            lease.Worker.Drop(lease);
            lease.Unit.Run.HandBack(lease.Unit);
        }
    }

    private static UnitId[] GrantSuspect(WorkerLedger worker, RunLedger run)
    {
        if (worker.Leases.Count > 0)
            return [];
        Lease lease = worker.Hold(run.TakeSuspect());
        lease.IsAlone = true;
        return [lease.Unit.Id];
    }

    private void Lend(WorkerLedger worker, RunLedger run, int most, List<UnitId> granted)
    {
        for (; most > 0 && run.Take(unit => _placement.Suits(worker, unit)) is { } unit; most--)
        {
            worker.Hold(unit);
            run.Share += run.UnitSeconds;
            granted.Add(unit.Id);
        }
    }

    /// <summary>A result with failed fits is kept in reserve while other workers try the unit.</summary>
    private UnitResult? ReceiveResult(Lease lease, byte[] bytes)
    {
        PendingUnit unit = lease.Unit;
        Fit[] failed = unit.Run.FailedFits(bytes);
        if (unit.Best is not { } best || failed.Length < best.FailedFits)
            unit.Best = (bytes, failed.Length);
        if (failed.Length > 0)
        {
            bool isPassing = Array.Exists(failed, fit => fit.IsPassing);
            string message = $"a fit of {failed[0].Method} that failed, as {failed[0].Cause}";
            lease.Worker.Errors += isPassing ? 1 : 0;
            unit.Errors = [.. unit.Errors, new UnitError(lease.Worker, message, failed.Length)];
            if (unit.Errors.Count < (isPassing ? MostErrors : TriesForOwnFailure) && _placement.HasUntriedWorker(unit))
            {
                HandBack([lease]);
                return null;
            }
        }

        lease.Worker.Done++;
        foreach (UnitError error in unit.Errors.DistinctBy(error => error.Worker))
        {
            bool didWorse = error.FailedFits is { } count
                ? count > unit.Best.Value.FailedFits
                : error.Worker != lease.Worker;
            if (didWorse)
                error.Worker.Blame(error.Message, _timeouts.SetAside);
        }

        return Settle(unit, null);
    }

    private UnitResult? ReceiveError(Lease lease, string error)
    {
        PendingUnit unit = lease.Unit;
        lease.Worker.Errors++;
        unit.Errors = [.. unit.Errors, new UnitError(lease.Worker, error)];
        int allowed = _placement.HasUntriedWorker(unit) ? MostErrors : LeastErrors;
        if (unit.Errors.Count >= allowed)
            return Settle(unit, error);
        HandBack([lease]);
        return null;
    }

    /// <summary>Why the lease's unit has now failed, or null.</summary>
    private string? Age(Lease lease)
    {
        lease.Age++;
        if (++lease.Unrenewed > _timeouts.Lease)
        {
            // If the worker still reports, only the grant was lost, and the unit is not to blame.
            lease.Worker.Lost++;
            string? failure = lease.Worker.IsQuiet ? RunLedger.BlameForLoss(lease) : null;
            if (failure is null)
                HandBack([lease]);
            return failure;
        }

        if (lease.Running > 0 && lease.Running++ > _timeouts.UnitTimeout)
            return $"it ran for more than {(_timeouts.UnitTimeout * _timeouts.Tick).TotalSeconds:0} s";
        double longestTicks = lease.Unit.Run.LongestSeconds / _timeouts.Tick.TotalSeconds;
        if (!lease.IsCopied && lease.Age > Math.Max(_timeouts.Stuck, 20 * longestTicks))
        {
            lease.IsCopied = true;
            lease.Unit.Run.OfferCopy(lease.Unit);
        }

        return null;
    }

    private PendingUnit? Find(UnitId unit) => _runs.GetValueOrDefault(unit.Run)?.Find(unit.Name);

    /// <summary>The failure counts only if no worker gave any result.</summary>
    private UnitResult Settle(PendingUnit unit, string? failure)
    {
        UnitResult result = unit.Best is { } best ? new(unit.Id, best.Bytes, null) : new(unit.Id, [], failure);
        unit.Run.Settle(unit, result);
        _unstoredBytes += Weight(result);
        return result;
    }
}
