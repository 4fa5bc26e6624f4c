using Armar.Actors.Journals;
using Armar.Actors.Messages;
using Armar.Studies.Runs;
using Armar.Studies.Runs.Journals;

namespace Armar.Actors.Coordination;

/// <summary>
/// Which of one run's units are still to do, and what has gone wrong with them. Fresh units are a cursor into the plan,
/// so its memory does not grow with those that wait.
/// </summary>
internal sealed class RunLedger(LoadedRun run)
{
    /// <summary>
    /// Any worker may die once by chance. After two deaths a unit runs alone, so that a third shows it to be the cause.
    /// </summary>
    private const int LossesBeforeIsolation = 2;

    private const int MostLosses = 4;
    private const int MostCopies = 2;

    /// <summary>A worker gets no fresh units while this many of its errors await another worker's try.</summary>
    private const int MostErrorsInDoubt = 8;

    /// <summary>The weight that a tick keeps in the rate at each later one.</summary>
    private const double RateDecay = 0.97;

    private readonly Dictionary<string, PendingUnit> _pending = [];
    private readonly LinkedList<PendingUnit> _retries = [];
    private readonly LinkedList<PendingUnit> _copies = [];
    private readonly List<PendingUnit> _suspects = [];
    private readonly LateCode _lateCode = new();
    private readonly string _opening = Guid.NewGuid().ToString("N");
    private readonly FailureTally _failures = new();
    private int _cursor;
    private int _retried;
    private double? _unitSeconds;
    private double _recentUnits;
    private double _recentSeconds;
    private double _unitsPerSecond;

    /// <summary>The id of its results, by which workers know it.</summary>
    public string Id { get; } = RunIds.Results(run.Status.Id);

    public LoadedRun Loaded => run;

    public CodeTerms? Terms => run.CodeStudy is null ? null : new CodeTerms(Id, _opening, run.FirstFits.Stopped);

    public RunStatus Status =>
        run.Status with
        {
            Done = run.Stored.Count,
            Failed = run.Stored.Failed,
            FailedFits = _failures.Count,
            Retried = _retried,
            UnitsPerSecond = _unitsPerSecond,
        };

    /// <summary>The computing time that it has been granted, by which runs take turns.</summary>
    public double Share { get; set; }

    /// <summary>The names of those who wait for it, from whose shares of the threads it is computed.</summary>
    public string[] People { get; set; } = [Owner.Unnamed];

    /// <summary>Whether any of its units has been handed out since it was opened.</summary>
    public bool HasBegun { get; private set; }

    /// <summary>What its recent units took.</summary>
    public double UnitSeconds => _unitSeconds ?? 1;

    public double LongestSeconds { get; private set; }

    /// <summary>The first unit that was given up, and why.</summary>
    public UnitResult? FirstFailure { get; private set; }

    /// <summary>What has lately gone wrong with the fits of users' code.</summary>
    public string? FitWarning => run.FirstFits.Warning ?? _failures.Warning;

    public bool IsStored => run.Stored.Count == run.Plan.Count;

    public bool HasBlocks => run.Blocks is not null;

    public bool HasSuspect => _suspects.Count > 0;

    public bool MayHaveWork => _cursor < run.Plan.Count || _retries.Count > 0 || _copies.Count > 0 || HasSuspect;

    /// <summary>
    /// The unit, unless it is stored or no part of the plan. The caller must give a new one a holder.
    /// </summary>
    public PendingUnit? Find(string name)
    {
        if (_pending.TryGetValue(name, out PendingUnit? unit))
            return unit;
        int index = run.Plan.IndexOf(name);
        return index < 0 || run.Stored.Contains(index) ? null : _pending[name] = new PendingUnit(this, name, index);
    }

    /// <summary>
    /// The next unit for a worker: one to be tried again, a fresh one, or else a copy. Copies come last, so that a unit
    /// which is merely long wastes nobody's time.
    /// </summary>
    public PendingUnit? Take(Func<PendingUnit, bool> suits)
    {
        if (TakeFrom(_retries, suits) is { } retry)
            return retry;
        bool isInDoubt = _retries.Count >= MostErrorsInDoubt;
        return (isInDoubt ? null : TakeFresh()) ?? TakeFrom(_copies, suits);
    }

    /// <summary>How the code behind a result differs from that behind the earlier ones; null if it does not.</summary>
    public string? Mixture(byte[] result) =>
        run.CodeStudy is { } study ? _lateCode.Add(LateCode.In(study, result)) : null;

    /// <summary>The fits in a result that failed in users' code, and so might not on another worker.</summary>
    public Fit[] FailedFits(byte[] result) => [.. run.CodeStudy?.Fits(result).Where(fit => fit.HasFailedInCode) ?? []];

    /// <summary>Takes note of the fits in the result that is to be stored.</summary>
    public void Settle(PendingUnit unit, UnitResult result)
    {
        Receive(unit);
        Fit[] fits = run.CodeStudy?.FitsOf(result) ?? [];
        _failures.Add(fits);
        run.FirstFits.Add(unit.Index, fits);
    }

    public PendingUnit TakeSuspect() => _suspects[0];

    /// <summary>Marks a unit as some worker's, so that it is not handed out.</summary>
    public void Claim(PendingUnit unit)
    {
        HasBegun = true;
        unit.IsWaiting = false;
        _suspects.Remove(unit);
    }

    public void HandBack(PendingUnit unit)
    {
        _retried += unit.IsWaiting ? 0 : 1;
        Claim(unit);
        unit.IsWaiting = true;
        if (unit.Losses >= LossesBeforeIsolation)
            _suspects.Add(unit);
        else
            _retries.AddFirst(unit);
    }

    /// <summary>Null if the unit will be tried again; otherwise why it has failed.</summary>
    public static string? BlameForLoss(Lease lease)
    {
        PendingUnit unit = lease.Unit;
        if (lease.IsAlone || unit.Losses < LossesBeforeIsolation)
            unit.Losses++;
        return unit.Losses < MostLosses
            ? null
            : $"{MostLosses} workers died while they held it, the last two holding nothing else";
    }

    public void OfferCopy(PendingUnit unit)
    {
        if (unit.IsWaiting || unit.Copies++ >= MostCopies)
            return;
        unit.IsWaiting = true;
        _retried++;
        _copies.AddLast(unit);
    }

    /// <summary>
    /// The estimate rises faster than it falls, as a worker must not be left holding many long units.
    /// </summary>
    public void Time(double seconds)
    {
        double weight = seconds > UnitSeconds ? 0.5 : 0.1;
        _unitSeconds = _unitSeconds is { } earlier ? earlier + (weight * (seconds - earlier)) : seconds;
        LongestSeconds = Math.Max(LongestSeconds, seconds);
    }

    /// <summary>Returns the leases of those who computed it, or still do.</summary>
    public IReadOnlyList<Lease> Store(UnitResult result)
    {
        if (Find(result.Unit.Name) is not { } unit)
            return [];
        Receive(unit);
        _pending.Remove(result.Unit.Name);
        run.Stored.Add(unit.Index, result.Failure is not null);
        _recentUnits++;
        if (result.Failure is not null)
            FirstFailure ??= result;
        return unit.Leases;
    }

    /// <summary>No more results are needed for this unit.</summary>
    private void Receive(PendingUnit unit)
    {
        Claim(unit);
        unit.IsReceived = true;
        foreach (Lease lease in unit.Leases)
            lease.Worker.Drop(lease);
    }

    public void Tick(TimeSpan tick)
    {
        // The wait for a first worker says nothing of the time that is left.
        if (_pending.Count == 0 && _recentUnits == 0)
            return;
        _recentSeconds += tick.TotalSeconds;
        _unitsPerSecond = _recentUnits / _recentSeconds;
        _recentUnits *= RateDecay;
        _recentSeconds *= RateDecay;
    }

    private static PendingUnit? TakeFrom(LinkedList<PendingUnit> queue, Func<PendingUnit, bool> suits)
    {
        for (LinkedListNode<PendingUnit>? node = queue.First, next; node is not null; node = next)
        {
            next = node.Next;
            if (node.Value.IsWaiting && !suits(node.Value))
                continue;
            queue.Remove(node);
            if (node.Value.IsWaiting)
                return node.Value;
        }

        return null;
    }

    private PendingUnit? TakeFresh()
    {
        if (!run.FirstFits.IsDecided)
            return run.FirstFits.Indices.Select(TakeAt).FirstOrDefault(unit => unit is not null);
        while (_cursor < run.Plan.Count)
        {
            if (TakeAt(_cursor++) is { } unit)
                return unit;
        }

        return null;
    }

    /// <summary>Null if the unit is stored or under way.</summary>
    private PendingUnit? TakeAt(int index)
    {
        if (run.Stored.Contains(index))
            return null;
        var unit = new PendingUnit(this, run.Plan[index], index);
        return _pending.TryAdd(unit.Id.Name, unit) ? unit : null;
    }
}
